package market

import (
	"math"
	"slices"
)

// Shown is an answer as a user sees it: without hidden markets and producers, and
// with public bads' prices at most 0.
type Shown struct {
	Prices, Levels, TaxFactors []float64
	// Unemployment has a share for each price floor, in the order of the markets.
	Unemployment []float64
}

// AnswerFromShown completes an answer, and normalises its prices. It reports false
// if a length is wrong.
func (s *System) AnswerFromShown(shown Shown) (Answer, bool) {
	a := Answer{Prices: make([]float64, len(s.Markets)), Levels: make([]float64, len(s.Producers)), TaxFactors: shown.TaxFactors}
	ordinary, floors := 0, 0
	for j, p := range s.Producers {
		switch {
		case p.Role == Ordinary:
			ordinary++
		case p.Role == Unemployment:
			if floors < len(shown.Unemployment) {
				a.Levels[j] = shown.Unemployment[floors] * p.Limit
			}
			floors++
		}
	}
	if len(shown.Prices) != s.Shown() || len(shown.Levels) != ordinary || len(shown.TaxFactors) != len(s.Yields) || len(shown.Unemployment) != floors {
		return a, false
	}
	copy(a.Levels, shown.Levels)
	for i, price := range shown.Prices {
		if a.Prices[i] = price; s.Kinds[i] == PublicBad {
			a.Prices[i] = 0 - price
		}
	}
	s.Normalize(a.Prices)
	if slices.Contains(s.Kinds, Room) {
		s.NewEvaluator().chooseWhatIsBorne(a)
	}
	return a, true
}

// chooseWhatIsBorne sets each room's price, and the level that goes with it, to
// the consumer's best choice. Room costs what they would be paid to bear the bad.
// If at that price they want more room than they have, they bear none, and its
// price rises until they want just that much.
func (ev *Evaluator) chooseWhatIsBorne(a Answer) {
	// Each pass moves a price by its excess demand to the power 1/2, a secant's first guess.
	const maxPasses, settled = 200, 1e-15
	s := ev.system
	type guess struct{ logPrice, excess float64 }
	last := make([]guess, len(s.Producers))
	for pass := range maxPasses {
		worst := 0.0
		for j, p := range s.Producers {
			if p.Role != Bearing {
				continue
			}
			room, paid := p.Fixed.Index[1], -a.Prices[p.Market]
			if pass == 0 {
				a.Prices[room], worst = max(paid, s.Wealth(a.Prices)/s.Endowment[room]/2), 1
				continue
			}
			now, slope := guess{math.Log(a.Prices[room]), math.Log(ev.Demand[room] / s.Endowment[room])}, -2.0
			if secant := (now.excess - last[j].excess) / (now.logPrice - last[j].logPrice); pass > 1 && secant < 0 {
				slope = secant
			}
			last[j] = now
			price := max(paid, a.Prices[room]*math.Exp(max(-5, min(-now.excess/slope, 5))))
			worst = max(worst, math.Abs(price/a.Prices[room]-1))
			a.Prices[room], a.Levels[j] = price, 0
			if price == paid {
				a.Levels[j] = max(0, s.Endowment[room]-ev.Demand[room])
			}
		}
		if !(worst > settled) {
			return
		}
		ev.EvaluateAnswer(a)
	}
}
