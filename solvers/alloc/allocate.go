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
	consumers, shortfalls := slices.Clone(s.Consumers), make([]linear.Vector, len(s.Consumers))
	sums := linear.NewAccumulator(len(s.Markets))
	for t := range consumers {
		c := &consumers[t]
		sums.AddVector(c.Endowment, 1)
		for g, good := range s.World.Goods {
			sums.Add(good.Market, c.Money*shares[g]/good.Price)
		}
		c.Endowment = sums.Take()
		for k, amount := range c.Endowment.Value {
			if amount < 0 {
				sums.Add(c.Endowment.Index[k], -amount)
				c.Endowment.Value[k] = 0
			}
		}
		shortfalls[t] = sums.Take()
	}
	closed := s.WithConsumers(consumers)
	closed.World, closed.Allocated = nil, true
	if funded {
		for t, debts := range closed.AfterIncomeTax(sums, shortfalls) {
			closed.Consumers[t].Debts = debts
		}
		return closed
	}
	closed.Outside = make([]float64, len(s.Markets))
	for _, shortfall := range shortfalls {
		shortfall.AddTo(closed.Outside, 1)
	}
	return closed
}
