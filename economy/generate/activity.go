package generate

import (
	"fmt"

	"github.com/walraslab/walraslab/economy"
)

// activity makes a third of the goods factors, which are owned, and gives each
// other good three activities. Consumers want the last half of the goods.
//
// It has an equilibrium because every activity uses up a factor, which nothing
// makes, so output is bounded; and because every good can be made from factors
// and earlier goods, so some factor has a price, and everybody owns some of it.
func activity(size int, seed uint64) *economy.Economy {
	d := newRand(Activity, size, seed)
	e := &economy.Economy{Goods: numbered("g", size)}
	split := max(1, size/3)
	factors, made := e.Goods[:split], e.Goods[split:]
	for i, good := range made {
		for way := 1; way <= 3; way++ {
			net := economy.Bundle{}
			if d.oneIn(3) {
				d.fill(net, d.pick(made, 1), 100, 800) // a joint product
			}
			d.fill(net, d.pick(factors, 2), -2000, -200)
			d.fill(net, d.pick(made[:i], 2), -500, -50)
			net[good] = d.thousandths(1000, 2000)
			e.Producers = append(e.Producers, economy.Producer{
				Name: fmt.Sprintf("%s-way%d", good, way), Form: economy.Activity, Net: net,
			})
		}
	}

	endowments := []economy.Bundle{{}, {}, {}, {}}
	for _, factor := range factors {
		most := d.integer(200, 1000)
		if d.oneIn(3) {
			most *= 20 // so plentiful that some is likely to be left over
		}
		for _, endowment := range endowments {
			endowment[factor] = d.hundredths(most/4, most)
		}
	}
	for i, name := range numbered("c", len(endowments)) {
		e.Consumers = append(e.Consumers, economy.Consumer{
			Name: name, Form: economy.CobbDouglas, Weights: d.shares(e.Goods[size/2:]), Endowment: endowments[i],
		})
	}
	return e
}
