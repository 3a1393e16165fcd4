package generate

import "github.com/walraslab/walraslab/economy"

// bads has goods made from labor and land, with wastes as by-products. Each waste
// can be treated, some can be put to use, and some can be borne, so its price may
// have either sign. From 12 markets up there is also smoke, a public bad.
//
// It has an equilibrium because all production needs labor, which everyone owns,
// and labor alone can treat any bad at far less than anyone's income.
func bads(size int, seed uint64) *economy.Economy {
	d, e := newRand(Bads, size, seed), &economy.Economy{}
	const consumers, leastForSmoke = 3, 12
	private := size
	if size >= leastForSmoke {
		e.PublicBads, private = []string{"smoke"}, size-consumers
		e.Producers = append(e.Producers, economy.Producer{Name: "filter", Form: economy.Activity, Net: economy.Bundle{"labor": -d.hundredths(20, 100), "smoke": -1}})
	}
	e.Bads = numbered("waste", max(1, private/4))
	products := numbered("product", private-2-len(e.Bads))
	e.Goods = append([]string{"labor", "land"}, products...)
	for i, product := range products {
		emits := d.fill(economy.Bundle{e.Bads[i%len(e.Bads)]: d.hundredths(10, 100)}, d.pick(e.PublicBads, d.integer(0, 1)), 50, 300)
		p := economy.Producer{Name: "make-" + product, Form: economy.CES, Elasticity: d.elasticity(0, 90), Output: product, Emits: emits}
		p.Inputs = d.fill(d.shares([]string{"labor", "land"}), d.pick(products[:i], d.integer(0, 2)), 20, 200)
		e.Producers = append(e.Producers, p)
	}
	for _, waste := range e.Bads {
		e.Producers = append(e.Producers, economy.Producer{Name: "treat-" + waste, Form: economy.Activity, Net: economy.Bundle{"labor": -d.hundredths(10, 100), waste: -1}})
		if d.oneIn(2) {
			net := economy.Bundle{"labor": -d.hundredths(20, 100), waste: -d.hundredths(50, 400), d.pick(products, 1)[0]: 1}
			e.Producers = append(e.Producers, economy.Producer{Name: "reuse-" + waste, Form: economy.Activity, Net: net})
		}
	}
	for _, name := range numbered("c", consumers) {
		c := consumer(name, d.elasticity(50, 200))
		c.Tolerance, c.Weights = economy.Bundle{}, d.fill(economy.Bundle{}, append(products[:len(products):len(products)], "labor"), 200, 2000)
		c.Endowment = economy.Bundle{"labor": float64(size * d.integer(5, 15)), "land": float64(size * d.integer(2, 10))}
		for _, waste := range d.pick(e.Bads, d.integer(0, 2)) {
			c.Weights[waste], c.Tolerance[waste] = d.hundredths(2, 50), float64(d.integer(5, 40))
		}
		d.fill(c.Endowment, d.pick(e.Bads, d.integer(0, 1)), 500, 3000)
		for _, smoke := range e.PublicBads {
			c.Weights[smoke], c.Tolerance[smoke], c.Endowment[smoke] = d.hundredths(10, 100), float64(size*d.integer(3, 6)), float64(size)
		}
		sumToOne(c.Weights)
		e.Consumers = append(e.Consumers, c)
	}
	return e
}
