package diagnose

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// mostTurnover is the most times the region's wealth that one producer turns over
// in an answer that can be trusted.
const mostTurnover = 1e6

// RunawayProducer returns a producer whose level is so high that others must be
// undoing its work. The residuals measure errors against those gross flows, and miss them.
func RunawayProducer(s *market.System, a market.Answer) (producer int, ok bool) {
	limit := mostTurnover * wealth(s, a)
	for j, level := range a.Levels {
		if level > 0 && turnover(s, a, j) > limit {
			return j, true
		}
	}
	return 0, false
}

// ClampLevels returns the answer with no producer turning over more than the region's wealth.
func ClampLevels(s *market.System, a market.Answer) market.Answer {
	limit := wealth(s, a)
	a.Levels = slices.Clone(a.Levels)
	for j := range a.Levels {
		a.Levels[j] /= max(1, turnover(s, a, j)/limit)
	}
	return a
}

// turnover is the gross value of what producer j trades in fixed amounts.
func turnover(s *market.System, a market.Answer, j int) float64 {
	fixed := s.Producers[j].Fixed.Below(len(a.Prices))
	return a.Levels[j] * fixed.AbsDot(a.Prices)
}

// wealth is the value of the endowment and of trade, or 0 if there are no prices.
func wealth(s *market.System, a market.Answer) float64 {
	sum := s.Wealth(a.Prices)
	for g, amount := range a.NetImports {
		sum += math.Abs(amount) * a.Prices[s.World.Goods[g].Market]
	}
	return sum
}
