package market

import (
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// Worst says in economic terms what is most wrong with a failed answer.
func (s *System) Worst(a Answer) string {
	if a.Prices == nil {
		return "demand was unlimited, or too large to compute, at every price tried"
	}
	pt, trade := s.pointAt(a)
	pt.countFlows(a.Levels, trade)
	worst, fault := 0.0, "a good in surplus still had a price, or a producer ran at a loss"
	for i, bought := range pt.bought {
		if short := 1 - pt.sold[i]/bought; short > worst {
			worst, fault = short, fmt.Sprintf("the supply of %s fell short of demand", s.Markets[i])
		}
	}
	for j, profit := range pt.Profits {
		if margin := profit / pt.Gross(j); margin > worst {
			worst, fault = margin, fmt.Sprintf("%s could still make a profit", s.Producers[j].Name)
		}
	}
	return fmt.Sprintf("at the best prices found, with residual %.3g, %s", s.Residual(a), fault)
}

// Doubts explains, if it is so, why an answer may be no equilibrium however
// small its residual.
func (s *System) Doubts(a Answer, residual float64) []string {
	doubts := s.vanishingIncomes(a, residual)
	if j, ok := s.Churner(a); ok {
		doubts = append(doubts, fmt.Sprintf("this answer may be no equilibrium: %s turns over a million times all that is owned, "+
			"which hides any shortage from the residual", s.Producers[j].Name))
	}
	return doubts
}

// vanishingIncomes names the consumers whose incomes are on their way to 0 with
// the price of a good that they want. At 0 they would take an unlimited amount,
// so no equilibrium lies there.
func (s *System) vanishingIncomes(a Answer, residual float64) []string {
	// The rougher the answer, the larger a surplus or a value may be by mere error.
	material := math.Sqrt(min(max(residual, 1e-10), 0.1))
	little := min(material, 0.05) * vec.Dot(s.Endowment, a.Prices)
	if !slices.ContainsFunc(s.Consumers, func(c Consumer) bool { return c.Claims.Dot(a.Prices) < little }) {
		return nil
	}
	pt, trade := s.pointAt(a)
	pt.countFlows(a.Levels, trade)
	glut := func(i int) bool { return pt.Prices[i] > 0 && pt.sold[i]-pt.bought[i] > material*pt.sold[i] }
	var doubts []string
	for t, c := range s.Consumers {
		income, fromGluts, cause := pt.Incomes[t], 0.0, "has no income"
		for k, i := range c.Claims.Index {
			if worth := c.Claims.Value[k] * pt.Prices[i]; worth > 0 && glut(i) {
				fromGluts += worth
				cause = fmt.Sprintf("lives on %s, which is in surplus and so should be free", s.Markets[i])
			}
		}
		if income > little || fromGluts < income/2 {
			continue
		}
		free := slices.DeleteFunc(slices.Clone(c.Tastes.Goods), func(i int) bool {
			return !glut(i) && (income <= 0 || pt.Prices[i]*pt.sold[i] > little)
		})
		if c.Tastes.insatiable(len(free), false) {
			doubts = append(doubts, fmt.Sprintf("this economy may have no equilibrium: %s %s, and would take any amount of %s, "+
				"whose price is on its way to 0; give %[1]s some of a good that is scarce", c.Name, cause, s.Markets[free[0]]))
		}
	}
	return doubts
}
