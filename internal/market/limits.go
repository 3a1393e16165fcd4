package market

import (
	"fmt"
	"math"
)

// Curved marks the markets whose price enters a power, so that demand changes
// fast as it nears 0.
func (s *System) Curved() []bool {
	curved := make([]bool, len(s.Markets))
	for t := range s.Consumers {
		if f := &s.Consumers[t].tastes; f.e > 0 {
			s.mark(curved, f.goods)
		}
	}
	for j := range s.Producers {
		if p := &s.Producers[j]; p.Smooth() {
			s.mark(curved, p.inputs.goods)
		}
	}
	return curved
}

func (s *System) mark(marks []bool, goods []int) {
	for _, good := range goods {
		first, count := s.span(good)
		for i := first; i < first+count; i++ {
			marks[i] = true
		}
	}
}

// KeepPriced unmarks the markets that cannot be free together with the others
// marked, because a consumer or a running producer would have no best choice.
func (s *System) KeepPriced(free, running []bool) {
	isFree := func(good int) bool {
		first, count := s.span(good)
		for _, f := range free[first : first+count] {
			if !f {
				return false
			}
		}
		return true
	}
	for j := range s.Producers {
		if p := &s.Producers[j]; running[j] && p.Smooth() {
			for _, good := range p.inputs.goods {
				if first, count := s.span(good); isFree(good) {
					clear(free[first : first+count])
				}
			}
		}
	}
	// A price kept may give someone an income, and so keep more.
	for changed := true; changed; {
		changed = false
		for t := range s.Consumers {
			if c := &s.Consumers[t]; c.insatiable(free) {
				changed = true
				for _, i := range c.tastes.goods {
					free[i] = false
				}
			}
		}
	}
}

func (c *Consumer) insatiable(free []bool) bool {
	count := 0
	for _, i := range c.tastes.goods {
		if free[i] {
			count++
		}
	}
	earns := false
	for k := 0; count > 0 && !earns && k < len(c.claims.Index); k++ {
		earns = c.claims.Value[k] > 0 && !free[c.claims.Index[k]]
	}
	return c.tastes.insatiable(count, earns)
}

// Doubts explains, if it is so, that an answer has a small residual only
// because a consumer lives on goods whose prices are on their way to 0. At 0
// that consumer would take an unlimited amount, so no equilibrium lies there.
func (s *System) Doubts(a Answer, residual float64) []string {
	material := math.Sqrt(min(max(residual, 1e-10), 0.1))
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
