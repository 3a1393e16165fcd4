package generate

import (
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// water is the public good: the quality of a river, which some producers use
// up and others restore.
const water = "water"

// regional makes a third of the private goods factors. Each other good has a
// smooth technology and a fixed one that pollutes, and each producer uses at
// most five goods, however large the economy.
//
// With a market for each consumer's water, this is an ordinary economy of
// private goods. It has an equilibrium because water is made from factors, and
// each other good from factors, water and earlier goods. So output is bounded,
// and some factor has a price; everybody owns some of it.
func regional(size int, seed uint64) *economy.Economy {
	d := newRand(Regional, size, seed)
	people := min(3, size-2)
	private := size - people
	factors := numbered("factor", max(1, (private+1)/3))
	made := numbered("good", private-len(factors))
	e := &economy.Economy{Goods: slices.Concat(factors, made), PublicGoods: []string{water}}

	for i, good := range made {
		// The factors take turns, so that each has a use.
		inputs := slices.Concat([]string{factors[i%len(factors)]}, d.pick(factors, 1), d.pick(made[:i], 2))
		e.Producers = append(e.Producers, d.smoothProducer(good+"-clean", good, slices.Compact(inputs)))

		net := d.fill(economy.Bundle{}, d.pick(factors, 2), -1000, -200)
		d.fill(net, d.pick(made[:i], 1), -500, -100)
		net[water], net[good] = d.thousandths(-600, -100), d.thousandths(1000, 2000)
		e.Producers = append(e.Producers, economy.Producer{Name: good + "-polluting", Form: economy.Activity, Net: net})
	}
	dam := d.fill(economy.Bundle{water: 1}, d.pick(factors, 3), -1000, -300)
	e.Producers = append(e.Producers,
		economy.Producer{Name: "dam", Form: economy.Activity, Net: dam},
		d.smoothProducer("treatment", water, d.pick(factors, 4)))

	// The river, and its place in tastes, grow with the region.
	river := float64(len(made))
	for t, c := range d.residents(people) {
		c.Endowment = d.fill(economy.Bundle{water: river}, factors, 1000, 10_000)
		c.Weights = economy.Bundle{water: d.hundredths(10*len(made), 30*len(made))}
		for i, good := range made {
			if i%people == t || d.oneIn(2) { // somebody wants each good
				c.Weights[good] = d.thousandths(200, 2000)
			}
		}
		e.Consumers = append(e.Consumers, c)
	}
	return e
}

// residents returns up to three consumers who, as in the report, substitute
// between goods in proportion to price, more than that, and less than that.
func (d *random) residents(count int) []economy.Consumer {
	return []economy.Consumer{
		{Name: "c1", Form: economy.CobbDouglas},
		{Name: "c2", Form: economy.CES, Elasticity: d.elasticity(150, 300)},
		{Name: "c3", Form: economy.CES, Elasticity: d.elasticity(40, 90)},
	}[:count]
}

// smoothProducer returns a CES or a Cobb-Douglas producer whose output costs
// about as much as its inputs, so that it competes with the fixed activities.
func (d *random) smoothProducer(name, output string, inputs []string) economy.Producer {
	p := economy.Producer{Name: name, Output: output, Inputs: d.shares(inputs)}
	if d.oneIn(2) {
		p.Form, p.Elasticity, p.Scale = economy.CES, d.elasticity(30, 200), d.hundredths(60, 120)
	} else {
		// At equal prices the Cobb-Douglas index grows with the number of inputs.
		p.Form, p.Scale = economy.CobbDouglas, d.hundredths(60*len(inputs), 120*len(inputs))
	}
	return p
}
