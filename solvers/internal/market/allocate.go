package market

import "slices"

// Allocate returns the closed economy that results when each consumer spends
// the given shares of their money on the traded goods; a negative share sells.
//
// A consumer told to sell more than they hold is left with none, and the
// shortfall becomes outside demand. If funded, the seller pays for it.
// Otherwise nobody does, and a [Point] scales all demand to what incomes can buy.
func (s *System) Allocate(shares []float64, funded bool) *System {
	closed := *s
	closed.World, closed.Consumers = nil, slices.Clone(s.Consumers)
	t := NewTally(len(s.Markets))
	shortfalls := make([]Sparse, len(s.Consumers))
	for i := range closed.Consumers {
		c := &closed.Consumers[i]
		t.AddSparse(c.Endowment, 1)
		for g, good := range s.World.Goods {
			t.Add(good.Market, c.Money*shares[g]/good.Price)
		}
		c.Endowment = t.Take()
		for k, amount := range c.Endowment.Value {
			if amount < 0 {
				t.Add(c.Endowment.Index[k], -amount)
				c.Endowment.Value[k] = 0
			}
		}
		shortfalls[i] = t.Take()
	}
	closed.settleIncomes(t)
	if funded {
		for i, debts := range closed.afterTax(t, shortfalls) {
			closed.Consumers[i].Debts = debts
		}
		return &closed
	}
	closed.Outside = make([]float64, len(s.Markets))
	for _, shortfall := range shortfalls {
		shortfall.AddTo(closed.Outside, 1)
	}
	return &closed
}

// Unfunded reports whether the system has the report's closure, in which
// nobody pays for outside demand.
func (s *System) Unfunded() bool { return s.Outside != nil }

// Allocation returns net imports as shares of the region's money, or nil if it has none.
func (s *System) Allocation(netImports []float64) (shares []float64) {
	if money := s.Money(); money > 0 {
		for g, amount := range netImports {
			shares = append(shares, amount*s.World.Goods[g].Price/money)
		}
	}
	return shares
}
