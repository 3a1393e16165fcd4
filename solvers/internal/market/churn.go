package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// mostChurn is the most times the region's wealth that one producer turns over
// in an answer that can be trusted.
const mostChurn = 1e6

// Churner returns a producer whose level is so high that others must be undoing
// its work. The residual measures errors against those gross flows, and misses them.
func (s *System) Churner(a Answer) (producer int, ok bool) {
	limit := mostChurn * s.wealth(a)
	for j, level := range a.Levels {
		if level > 0 && s.turnover(a, j) > limit {
			return j, true
		}
	}
	return 0, false
}

// Calmed returns the answer with no producer turning over more than the region's wealth.
func (s *System) Calmed(a Answer) Answer {
	wealth := s.wealth(a)
	a.Levels = slices.Clone(a.Levels)
	for j := range a.Levels {
		a.Levels[j] /= max(1, s.turnover(a, j)/wealth)
	}
	return a
}

func (s *System) turnover(a Answer, j int) float64 {
	return a.Levels[j] * s.Producers[j].Fixed.Gross(a.Prices)
}

// wealth is the value of the endowment and of trade, or 0 if there are no prices.
func (s *System) wealth(a Answer) float64 {
	wealth := vec.Dot(a.Prices, s.Endowment)
	for g, amount := range a.NetImports {
		wealth += math.Abs(amount) * a.Prices[s.World.Goods[g].Market]
	}
	return wealth
}
