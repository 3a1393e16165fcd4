package generate

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/walraslab/walraslab/economy"
)

// The families in this file and chain.go are built round an equilibrium that is
// chosen first. At prices p, a CES agent buys in the proportions x if its weights
// are x p^e. Their elasticities are 0, 1/2, 1 or 2, whose powers every processor rounds alike.

func power(p, elasticity float64) float64 {
	switch elasticity {
	case 0:
		return 1
	case 0.5:
		return math.Sqrt(p)
	case 2:
		return p * p
	}
	return p
}

// logRange is the most by which the logs of prices or amounts differ along a
// horizon or a chain. Their squares then stay far within float64's range.
const logRange = 60

func indexed(prefix string, i int) string { return prefix + strconv.Itoa(i) }

// sumToOne rescales a consumer's weights. That changes no demand, and keeps
// utility within range at an elasticity near 1.
func sumToOne(weights economy.Bundle) {
	goods, sum := slices.Sorted(maps.Keys(weights)), 0.0
	for _, good := range goods {
		sum += weights[good]
	}
	for _, good := range goods {
		weights[good] /= sum
	}
}

// consumer returns one with the given elasticity, and empty tables.
func consumer(name string, elasticity float64) economy.Consumer {
	c := economy.Consumer{Name: name, Form: economy.CES, Elasticity: elasticity, Weights: economy.Bundle{}, Endowment: economy.Bundle{}}
	if elasticity == 1 {
		c.Form, c.Elasticity = economy.CobbDouglas, 0
	}
	return c
}

// growth is Ramsey's model, started in its steady state. With one consumer who
// wants every period's output, the equilibrium is unique.
//
// In each period a firm makes 1 of output from labor and capital's services. A unit
// of capital yields interest + depreciation in services, and what is left of it
// next period. So output, labor and services all have the same price, which falls
// at the rate of interest.
func growth(size int, seed uint64) (*economy.Economy, []float64) {
	d := newRand(Growth, size, seed)
	periods := (size - 1) / 4
	interest := min(d.thousandths(20, 80), logRange/2/float64(periods))
	depreciation, share, substitution := d.hundredths(4, 12), d.hundredths(25, 40), d.elasticity(50, 95)
	elasticity := []float64{0.5, 1, 2}[d.integer(0, 2)]
	rental := interest + depreciation
	capital := share / rental
	consumption := 1 - float64(depreciation*capital)

	e, household := &economy.Economy{}, consumer("household", elasticity)
	household.Endowment["capital1"] = capital
	var prices []float64
	price := 1.0
	for t := 1; t <= periods; t++ {
		output, labor, services := indexed("output", t), indexed("labor", t), indexed("services", t)
		now, next := indexed("capital", t), indexed("capital", t+1)
		e.Goods, prices = append(e.Goods, now, services, labor, output), append(prices, price)
		price /= 1 + interest
		prices = append(prices, price, price, price)
		e.Producers = append(e.Producers,
			economy.Producer{Name: indexed("rent", t), Form: economy.Activity, Net: economy.Bundle{now: -1, services: rental, next: 1 - depreciation}},
			economy.Producer{Name: indexed("firm", t), Form: economy.CES, Elasticity: substitution, Output: output, Inputs: economy.Bundle{services: share, labor: 1 - share}},
			economy.Producer{Name: indexed("invest", t), Form: economy.Activity, Net: economy.Bundle{output: -1, next: 1}})
		household.Endowment[labor], household.Weights[output] = 1-share, consumption*power(price, elasticity)
	}
	bequest := indexed("capital", periods+1)
	e.Goods, prices = append(e.Goods, bequest), append(prices, price)
	household.Weights[bequest] = capital * power(price, elasticity)
	for _, estate := range numbered("estate", size-len(e.Goods)) { // to make up the size
		e.Goods, prices = append(e.Goods, estate), append(prices, 1)
		household.Endowment[estate], household.Weights[estate] = 1, 1
	}
	e.Consumers = []economy.Consumer{household}
	return e, prices
}

// generations is an exchange economy with one good a period, and a generation born
// in each that lives for three. Goods are gross substitutes, so the equilibrium is
// unique. Prices rise or fall steadily, up to tenfold a period. Each generation
// lends in middle age to the next, which repays a period later. Storing a good is
// possible, and never pays.
func generations(size int, seed uint64) (*economy.Economy, []float64) {
	d := newRand(Generations, size, seed)
	drift := 1 + min(d.skewed(), logRange/float64(size))
	if d.oneIn(2) {
		drift = 1 / drift
	}
	e, prices := &economy.Economy{Goods: numbered("good", size)}, []float64{1}
	for t := 1; t < size; t++ {
		prices = append(prices, prices[t-1]*drift)
		if d.oneIn(2) {
			kept := d.hundredths(50, 95) / max(drift, 1)
			e.Producers = append(e.Producers, economy.Producer{
				Name: indexed("store", t), Form: economy.Activity, Net: economy.Bundle{e.Goods[t-1]: -1, e.Goods[t]: kept},
			})
		}
	}
	for born := range size - 2 {
		elasticity := float64(d.integer(1, 2))
		c := consumer(indexed("born", born+1), elasticity)
		for t := born; t < born+3; t++ {
			c.Endowment[e.Goods[t]] = d.hundredths(100, 200)
			c.Weights[e.Goods[t]] = c.Endowment[e.Goods[t]] * power(prices[t]/prices[born], elasticity)
		}
		if born > 0 {
			elder, now, later := e.Consumers[born-1].Endowment, e.Goods[born], e.Goods[born+1]
			loan := d.hundredths(10, 45) * min(prices[born], prices[born+1]) // in value; less than half of either amount
			elder[now], c.Endowment[now] = elder[now]+loan/prices[born], c.Endowment[now]-loan/prices[born]
			elder[later], c.Endowment[later] = elder[later]-loan/prices[born+1], c.Endowment[later]+loan/prices[born+1]
		}
		e.Consumers = append(e.Consumers, c)
	}
	return e, prices
}
