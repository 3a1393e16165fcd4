package generate

import "github.com/walraslab/walraslab/economy"

// chain makes each stage from labor and the stage before, and only the last is
// consumed. Labor is the one factor, so by the nonsubstitution theorem prices are
// unit costs, whatever the demand. Each stage has a dearer backup, which is idle.
// The value of a stage shrinks geometrically up the chain.
func chain(size int, seed uint64) (*economy.Economy, []float64) {
	d := newRand(Chain, size, seed)
	e, prices := &economy.Economy{Goods: append([]string{"labor"}, numbered("stage", size-1)...)}, []float64{1}
	for i := 1; i < size; i++ {
		stage, before, price := e.Goods[i], e.Goods[i-1], d.skewed()
		laborShare := min(d.hundredths(30, 90), logRange/float64(size))
		used := economy.Bundle{"labor": price}
		maker := economy.Producer{Name: indexed("make", i), Form: economy.CES, Output: stage, Inputs: economy.Bundle{"labor": price}}
		if i > 1 {
			used = economy.Bundle{"labor": laborShare * price, before: (1 - laborShare) * price / prices[i-1]}
			maker.Elasticity = []float64{0, 0.5}[d.integer(0, 1)]
			maker.Inputs = economy.Bundle{
				"labor": used["labor"] * power(1/price, maker.Elasticity),
				before:  used[before] * power(prices[i-1]/price, maker.Elasticity),
			}
		}
		backup, markup := economy.Bundle{stage: 1}, d.hundredths(105, 200)
		for good, amount := range used {
			backup[good] = -markup * amount
		}
		e.Producers = append(e.Producers, maker, economy.Producer{Name: indexed("backup", i), Form: economy.Activity, Net: backup})
		prices = append(prices, price)
	}
	household := consumer("household", d.elasticity(30, 200))
	household.Endowment["labor"] = d.skewed()
	household.Weights = d.skewedBundle([]string{"labor", e.Goods[size-1]})
	e.Consumers = []economy.Consumer{household}
	return e, prices
}
