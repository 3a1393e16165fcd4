package generate

import (
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// trading is a region that makes a local good and clean water from labour and
// traded raw materials. As in the report, each material belongs to one
// consumer, and each has an export cap. Every other material is plentiful, so
// that trade runs both ways, and some caps bind.
//
// It has an equilibrium because no traded good can be made, and money and the
// caps limit what can be bought, so output is bounded at any world prices.
// Everybody owns labour, which has a price because the local good is wanted
// and its CES producer would take any amount of labour that was free.
func trading(size int, seed uint64) *economy.Economy {
	const labour, local = "labour", "local"
	d := newRand(Trading, size, seed)
	materials := numbered("material", size)
	e := &economy.Economy{
		Goods:       slices.Concat(materials, []string{labour, local}),
		PublicGoods: []string{water},
		Consumers:   d.residents(3),
		World:       &economy.World{Prices: economy.Bundle{}, ExportCaps: economy.Bundle{}},
	}

	inputs := e.Goods[:size+1]
	mill := economy.Bundle{local: 1, labour: d.thousandths(-500, -300), water: d.thousandths(-200, -50)}
	e.Producers = []economy.Producer{
		{Name: "industry", Form: economy.CES, Output: local, Inputs: d.shares(inputs), Scale: 1, Elasticity: d.elasticity(50, 90)},
		{Name: "mill", Form: economy.Activity, Net: d.fill(mill, d.pick(materials, 2), -300, -100)},
		{Name: "treatment", Form: economy.CobbDouglas, Output: water, Inputs: d.shares(inputs), Scale: float64(size)},
	}

	for t := range e.Consumers {
		c := &e.Consumers[t]
		c.Weights = economy.Bundle{local: d.hundredths(50, 80), water: d.hundredths(20, 50)}
		c.Endowment = economy.Bundle{labour: float64(d.integer(15, 30)), water: float64(4 * size)}
		c.Money = float64(size * d.integer(10, 30))
	}
	for i, material := range materials {
		price, worth := d.integer(1, 6), d.integer(20, 80)
		if i%2 == 0 {
			worth = d.integer(250, 450)
		}
		e.World.Prices[material] = float64(price)
		e.World.ExportCaps[material] = float64(worth * d.integer(25, 75) / 100)
		e.Consumers[i%len(e.Consumers)].Endowment[material] = float64(worth / price)
	}
	return e
}
