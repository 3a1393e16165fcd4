package alloc

import (
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
)

// allocate returns the closed economy that results when each consumer spends
// the given shares of their money on the traded goods; a negative share sells.
//
// A consumer told to sell more than they hold is left with none, and the
// shortfall becomes outside demand. If funded, the seller pays for it. Otherwise
// nobody does, and all demand is scaled to what incomes can buy.
func allocate(s *market.System, shares []float64, funded bool) *market.System {
	consumers := slices.Clone(s.Consumers)
	sums := linear.NewAccumulator(len(s.Markets))
	for t := range consumers {
		c := &consumers[t]
		sums.AddVector(c.Endowment, 1)
		for g := range s.World.Goods {
			good := &s.World.Goods[g]
			sums.Add(good.Market, c.Money*shares[g]/good.Price)
		}
		c.Endowment = sums.Take()
		for k, amount := range c.Endowment.Value {
			if amount < 0 {
				sums.Add(c.Endowment.Index[k], -amount)
				c.Endowment.Value[k] = 0
			}
		}
		c.Debts = sums.Take()
	}
	closed := s.WithConsumers(consumers, sums)
	closed.World, closed.Allocated = nil, true
	if funded {
		closed.ApplyIncomeTax(sums, func(c *market.Consumer) *linear.Vector { return &c.Debts })
		return closed
	}
	closed.Outside = make([]float64, len(s.Markets))
	for t := range consumers {
		consumers[t].Debts.AddTo(closed.Outside, 1)
		consumers[t].Debts = linear.Vector{}
	}
	return closed
}
