package calibrate

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/economy"
)

// A householdBook is a household as it is being built.
type householdBook struct {
	*book
	economy.Consumer
	account int
	// share is its part of all consumption, and outlay its purchases after tax.
	share, outlay float64
	// position is its endowment, less its fixed purchases.
	position economy.Bundle
}

// addHouseholds adds the consumers, and reports whether there is one.
func (b *builder) addHouseholds() bool {
	consumption := 0.0
	for a := range b.each(household) {
		name := b.accounts[a].name
		h := &householdBook{book: b.newBook(name, b.paid[a], false), account: a}
		maps.Copy(h.inputs, h.book.factors)
		if len(h.inputs) == 0 {
			b.notef("dropped %q, in %v, which buys nothing; the others share its income", name, household)
			for good, amount := range h.byProducts {
				b.shared[good] += amount
			}
			continue
		}
		h.Consumer = economy.Consumer{Name: name, Form: economy.Calibrated, Purchases: h.inputs, Elasticity: b.elasticity("consumption", name)}
		h.position, h.outlay = h.byProducts, total(h.inputs)
		b.households, consumption = append(b.households, h), consumption+h.outlay
	}
	if consumption == 0 {
		return false
	}
	for _, h := range b.households {
		h.share = h.outlay / consumption
	}
	b.endow()
	unit := b.lumpSumUnit()
	for _, h := range b.households {
		h.levyPurchases(unit)
	}
	for _, h := range b.households {
		// Saving, direct taxes and transfers are what makes its budget balance.
		if lumpSum := h.outlay - total(h.position) - h.share*b.revenue; math.Abs(lumpSum) > negligible*h.outlay {
			h.position[unit] += lumpSum
		}
		h.Endowment, h.FixedPurchases = economy.Bundle{}, economy.Bundle{}
		for good, amount := range h.position {
			if amount > 0 {
				h.Endowment[good] = amount
			} else if amount < 0 {
				h.FixedPurchases[good] = -amount
			}
		}
	}
	return true
}

// endow gives the households the factors that are used, and the trade deficit.
func (b *builder) endow() {
	needed, gross := economy.Bundle{}, 0.0 // net of what is made
	count := func(bundle economy.Bundle, sign float64) {
		for good, amount := range bundle {
			needed[good] += sign * amount
		}
		gross += bundle[foreignExchange]
	}
	for _, p := range b.economy.Producers {
		count(p.Inputs, 1)
		count(p.Outputs, -1)
		for _, n := range p.Nests {
			count(n.Inputs, 1)
			count(n.Outputs, -1)
		}
	}
	for _, h := range b.households {
		count(h.Purchases, 1)
		count(h.position, -1)
	}
	if deficit := needed[foreignExchange]; math.Abs(deficit) > negligible*gross {
		b.shared[foreignExchange] = deficit
	} else {
		delete(b.shared, foreignExchange)
	}
	owners := map[int][]float64{}
	for good, f := range b.factors {
		if owners[f] == nil {
			owners[f] = b.owners(f)
		}
		for k, h := range b.households {
			h.position[good] += owners[f][k] * needed[good]
		}
	}
	for good, amount := range b.shared {
		for _, h := range b.households {
			h.position[good] += h.share * amount
		}
	}
}

// owners returns each household's share of what a factor or an enterprise pays out:
// directly, through enterprises by their dividends, and otherwise by consumption.
func (b *builder) owners(a int) []float64 {
	shares, sum := make([]float64, len(b.households)), 0.0
	isFactor := b.accounts[a].role == factor
	for _, p := range b.paid[a] {
		k := slices.IndexFunc(b.households, func(h *householdBook) bool { return h.account == p.to })
		if p.amount < 0 || k < 0 && !isFactor {
			continue
		}
		sum += p.amount
		switch {
		case k >= 0:
			shares[k] += p.amount
		case b.accounts[p.to].role == enterprise:
			floats.AddScaled(shares, p.amount, b.owners(p.to))
		default:
			floats.AddScaled(shares, p.amount, b.consumptionShares())
		}
	}
	if sum == 0 {
		return b.consumptionShares()
	}
	floats.Scale(1/sum, shares)
	return shares
}

func (b *builder) consumptionShares() (shares []float64) {
	for _, h := range b.households {
		shares = append(shares, h.share)
	}
	return shares
}

// lumpSumUnit is the good in which the households' lump sums are fixed.
func (b *builder) lumpSumUnit() string {
	for _, name := range []string{governmentGood, investmentGood, foreignExchange} {
		if good := b.goods.names[" "+name]; b.listed[good] {
			return good
		}
	}
	if k := slices.IndexFunc(b.economy.Goods, func(good string) bool { _, ok := b.factors[good]; return ok }); k >= 0 {
		return b.economy.Goods[k]
	}
	return b.economy.Goods[0]
}

// levyPurchases adds the household's taxes. They also fall on its fixed purchases
// of the same goods, so those count in the base. The lump sum's good stays out.
func (h *householdBook) levyPurchases(unit string) {
	base := maps.Clone(h.Purchases)
	if len(base) > 1 {
		delete(base, unit)
	}
	for good := range base {
		base[good] -= min(h.position[good], 0)
	}
	for _, p := range h.taxes {
		h.addTax(economy.Tax{On: economy.OnPurchases, PaidBy: []string{h.Name}}, p, base)
		h.outlay += p.amount
	}
}
