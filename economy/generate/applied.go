package generate

import "github.com/walraslab/walraslab/economy"

// mostSuppliers is the number of goods that a sector of the applied family buys.
const mostSuppliers = 12

// An inputOutput is a balanced benchmark at prices of 1, as it is being built.
type inputOutput struct {
	*economy.Economy
	*random
	sectors []string
	// final is final demand, by sector.
	final                 []float64
	labor, capital, taxes float64
}

// applied has nested producers with joint products, three households and a
// government, in a benchmark that balances. The rates of tax are then changed by up
// to threefold, and one sector gets a subsidy. A seed that leaves 1 or 3 when
// divided by 4 adds equal yield, and 2 or 3 a floor on the real wage.
//
// The taxes are far too small to bankrupt anyone, a tax on all consumption can
// raise almost any yield, and the floor is no higher than the benchmark's wage.
func applied(size int, seed uint64) *economy.Economy {
	b := &inputOutput{Economy: &economy.Economy{}, random: newRand(Applied, size, seed), sectors: numbered("sector", size)}
	b.Goods = append([]string{"labor", "capital"}, b.sectors...)
	b.addSectors()
	b.addConsumers(seed%2 == 1)
	b.Taxes = append(b.Taxes, economy.Tax{
		Name: "subsidy", On: economy.OnOutputs, PaidBy: b.pick(b.sectors, 1), Rate: -b.hundredths(2, 15),
		Revenue: map[string]float64{"household1": 1, "household2": 1, "household3": 1},
	})
	if seed%4 >= 2 {
		b.PriceFloors = map[string]economy.Bundle{"labor": b.shares(b.pick(b.sectors, 5))}
	}
	return b.Economy
}

// shock returns a tax whose rate is from 0 to 3 times its benchmark rate.
func (b *inputOutput) shock(t economy.Tax) economy.Tax {
	t.Rate = t.BenchmarkRate * float64(b.integer(0, 12)) / 4
	return t
}

func (b *inputOutput) addSectors() {
	n, payroll := len(b.sectors), b.hundredths(5, 20)
	b.Taxes = append(b.Taxes, b.shock(economy.Tax{Name: "payroll", On: economy.OnInputs, Goods: []string{"labor"}, BenchmarkRate: payroll}))
	inputs, costs, used := make([]economy.Bundle, n), make([]float64, n), economy.Bundle{}
	for j := range inputs {
		inputs[j] = economy.Bundle{}
		for _, good := range b.pick(b.sectors, b.integer(2, mostSuppliers)) {
			amount := float64(b.integer(1, 100))
			inputs[j][good], costs[j], used[good] = amount, costs[j]+amount, used[good]+amount
		}
	}
	byProduct := 0.0 // of the sector before
	for j, sector := range b.sectors {
		// Final demand is ample, so that value added is above 0 after tax.
		b.final = append(b.final, byProduct+2*costs[j]+float64(b.integer(10, 1000)))
		outputs := economy.Bundle{sector: used[sector] + b.final[j] - byProduct}
		byProduct = 0
		if j+1 < n && b.oneIn(3) {
			byProduct = float64(b.integer(1, 50))
			outputs[b.sectors[j+1]] = byProduct
		}
		sales, rate := outputs[sector]+byProduct, b.hundredths(0, 8)
		added := float64(sales*(1-rate)) - costs[j]
		wages := float64(added * b.hundredths(35, 65))
		factors := economy.Bundle{"labor": wages / (1 + payroll), "capital": added - wages}
		b.labor, b.capital = b.labor+factors["labor"], b.capital+factors["capital"]
		b.taxes += float64(sales*rate) + float64(factors["labor"]*payroll)
		b.Producers = append(b.Producers, economy.Producer{
			Name: sector, Form: economy.Calibrated, Outputs: outputs, Transformation: b.hundredths(0, 300), Elasticity: float64(b.integer(0, 2)) / 4,
			Nests: []economy.Nest{
				{Name: "materials", Inputs: inputs[j], Elasticity: float64(b.integer(0, 3)) / 4},
				{Name: "value-added", Inputs: factors, Elasticity: b.hundredths(50, 150)},
			},
		})
		b.Taxes = append(b.Taxes, b.shock(economy.Tax{Name: "on-" + sector, On: economy.OnOutputs, PaidBy: []string{sector}, BenchmarkRate: rate}))
	}
}

func (b *inputOutput) addConsumers(equalYield bool) {
	total, rate, households := 0.0, b.hundredths(5, 20), numbered("household", 3)
	for _, amount := range b.final {
		total += amount
	}
	// basket is the part of final demand, over some sectors, that an outlay before tax buys.
	basket := func(outlay float64, first, last int) economy.Bundle {
		bundle := economy.Bundle{}
		for j := first; j < last; j++ {
			bundle[b.sectors[j]] = b.final[j] * outlay / total
		}
		return bundle
	}
	laborShares, capitalShares, n := b.shares(households), b.shares(households), len(b.sectors)
	for _, name := range households {
		owned := economy.Bundle{"labor": float64(b.labor * laborShares[name]), "capital": float64(b.capital * capitalShares[name])}
		outlay, split := (owned["labor"]+owned["capital"])/(1+rate), b.integer(1, n-1)
		b.Consumers = append(b.Consumers, economy.Consumer{
			Name: name, Form: economy.Calibrated, Endowment: owned, Purchases: basket(outlay, 0, split), Elasticity: b.hundredths(40, 150),
			Nests: []economy.Nest{{Name: "luxuries", Purchases: basket(outlay, split, n), Elasticity: b.hundredths(100, 400)}},
		})
	}
	revenue := (b.taxes + float64(rate*total)) / (1 + rate)
	b.Consumers = append(b.Consumers, economy.Consumer{Name: "government", Form: economy.Calibrated, Purchases: basket(revenue, 0, n)})
	consumption := b.shock(economy.Tax{Name: "consumption", On: economy.OnPurchases, PaidBy: households, BenchmarkRate: rate})
	if equalYield {
		consumption.Rate, consumption.AdjustsFor = 1, "government"
	}
	b.Taxes = append(b.Taxes, consumption)
}
