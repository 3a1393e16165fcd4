package market

import (
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/vec"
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

// Doubts explains, if it is so, that an answer has a small residual only
// because a consumer lives on goods whose prices are on their way to 0. At 0
// that consumer would take an unlimited amount, so no equilibrium lies there.
func (s *System) Doubts(a Answer, residual float64) []string {
	material := math.Sqrt(min(max(residual, 1e-10), 0.1))
	wealth := vec.Dot(s.Endowment, a.Prices)
	if !slices.ContainsFunc(s.Consumers, func(c Consumer) bool { return c.claims.Dot(a.Prices) < material*wealth }) {
		return nil
	}
	pt, trade := s.pointAt(a)
	turnover := pt.countFlows(a.Levels, trade)
	var doubts []string
	for t := range s.Consumers {
		c, b, income := &s.Consumers[t], &pt.buyers[t], pt.Incomes[t]
		if !(income > 0 && income < material*turnover) {
			continue
		}
		glut, fromGluts, bought := -1, 0.0, -1
		for k, i := range c.claims.Index {
			if worth := c.claims.Value[k] * pt.Prices[i]; worth > 0 && pt.sold[i]-pt.bought[i] > material*pt.sold[i] {
				glut, fromGluts = i, fromGluts+worth
			}
		}
		for k, i := range b.form.goods {
			if b.mix[k]*income > material*pt.sold[i] && pt.sold[i]*pt.Prices[i] < material*turnover {
				bought = i
			}
		}
		if fromGluts > income/2 && bought >= 0 {
			doubts = append(doubts, fmt.Sprintf("this economy may have no equilibrium: %s lives on %s, which is in surplus and so should be free, "+
				"but then %s would have no income and would take any amount of %s, which would be free too; give %s some of a good that is scarce",
				c.Name, s.Markets[glut], c.Name, s.Markets[bought], c.Name))
		}
	}
	return doubts
}
