package generate

import "github.com/walraslab/walraslab/economy"

// exchange has an equilibrium because every consumer owns some of every good,
// and so has an income at any prices.
func exchange(size int, seed uint64) *economy.Economy {
	d := newRand(Exchange, size, seed)
	e := &economy.Economy{Goods: numbered("g", size)}
	for _, name := range numbered("c", 5) {
		e.Consumers = append(e.Consumers, economy.Consumer{
			Name:       name,
			Form:       economy.CES,
			Elasticity: d.elasticity(20, 300),
			Weights:    d.skewedBundle(e.Goods),
			Endowment:  d.skewedBundle(e.Goods),
		})
	}
	return e
}

// complements has an equilibrium because income passes round the ring: a
// consumer with an income would take any amount of the next good if it were
// free, so it has a price, and the next consumer, who owns it, has an income.
//
// Income effects outweigh substitution here, as in Scarf's example of 1960 in
// which prices that follow excess demand circle for ever.
func complements(size int, seed uint64) *economy.Economy {
	d := newRand(Complements, size, seed)
	e := &economy.Economy{Goods: numbered("g", size)}
	for i, name := range numbered("c", size) {
		own, next := e.Goods[i], e.Goods[(i+1)%size]
		endowment := d.fill(economy.Bundle{}, append(d.pick(e.Goods, 2), next), 5, 50)
		endowment[own] = d.hundredths(100, 300)
		e.Consumers = append(e.Consumers, economy.Consumer{
			Name:       name,
			Form:       economy.CES,
			Elasticity: d.elasticity(15, 30),
			Weights:    d.fill(economy.Bundle{}, []string{own, next}, 500, 1500),
			Endowment:  endowment,
		})
	}
	return e
}
