package generate

import (
	"math"
	"slices"
	"strconv"

	"github.com/walraslab/walraslab/economy"
)

// units has the equilibrium of the economy that it measures in other units:
// where a good's quantities are 10^k times as large, its price is 10^k times
// as small. Rounding changes the economy a little, but not its shape, on which
// existence depends.
func units(size int, seed uint64) *economy.Economy {
	e := []func(int, uint64) *economy.Economy{exchange, activity, regional}[seed%3](size, seed)
	d := newRand(Units, size, seed)
	k := decades{}
	for _, good := range slices.Concat(e.Goods, e.PublicGoods) {
		k[good] = d.integer(-3, 3)
	}
	for _, c := range e.Consumers {
		k.rescale(c.Endowment, 100)
		if c.Form == economy.CES {
			k.rescale(c.Weights, 100-percent(c.Elasticity))
		}
	}
	for j := range e.Producers {
		k.rescaleProducer(&e.Producers[j])
	}
	return e
}

// decades gives the power of ten that multiplies each good's quantities.
type decades map[string]int

// rescale multiplies each amount by its good's factor, raised to power/100.
// CES weights take the power 1-e, which leaves each term b·p^(1-e) as it was.
func (k decades) rescale(b economy.Bundle, power int) {
	for good, x := range b {
		b[good] = shift(x, k[good]*power)
	}
}

func (k decades) rescaleProducer(p *economy.Producer) {
	switch p.Form {
	case economy.Activity:
		k.rescale(p.Net, 100)
	case economy.CES:
		k.rescale(p.Inputs, 100-percent(p.Elasticity))
		p.Scale = shift(p.Scale, 100*k[p.Output])
	case economy.CobbDouglas:
		power := 100 * k[p.Output]
		for good, share := range p.Inputs {
			power -= k[good] * percent(share)
		}
		p.Scale = shift(p.Scale, power)
	}
}

func percent(x float64) int { return int(math.Round(float64(100 * x))) }

// shift returns x·10^(power/100) to six digits. It only multiplies, because
// math.Pow differs between processors in the last bit.
func shift(x float64, power int) float64 {
	const step = 1.023292992280754 // 10^(1/100)
	whole := int(math.Floor(float64(power) / 100))
	for range power - 100*whole {
		x *= step
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x*math.Pow10(whole), 'e', 5, 64), 64)
	return x
}
