package start

import "github.com/walraslab/walraslab/solvers/internal/market"

// idleShare is the part of a floored endowment that starts unemployed.
const idleShare = 0.01

// Levels returns positive levels to go with the prices that ev was last given.
// A calibrated producer has its benchmark's. Any other has the level at which
// its cost is the value of a typical endowment.
func Levels(ev *market.Evaluator) []float64 {
	s, owned := ev.System(), 0.0
	for _, held := range s.Endowment {
		if held > 0 {
			owned++
		}
	}
	worth := s.Wealth(ev.Prices) / max(owned, float64(len(s.Producers))/2)
	levels := make([]float64, len(s.Producers))
	for j := range levels {
		switch p, gross := &s.Producers[j], ev.Gross(j); {
		case p.Role == market.Unemployment:
			levels[j] = idleShare * p.Limit
		case p.Calibrated || !(gross > 0):
			levels[j] = 1
		default:
			levels[j] = 2 * worth / gross
		}
	}
	return levels
}
