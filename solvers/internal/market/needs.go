package market

import (
	"fmt"
	"slices"
)

// Makes reports whether market i is among the producer's outputs.
func (p *Producer) Makes(i int) bool { return p.Fixed.At(i) > 0 }

// SelfSufficient returns the producers that can do without any good that none
// of them makes, and by market whether one of them makes it. Only these could
// run with no endowment to draw on.
func (s *System) SelfSufficient() (producers []int, made []bool) { return s.runnable(nil) }

// Unmet says why demand cannot be met, if a consumer who holds something wants,
// or owes, a good that nobody holds or can make.
func (s *System) Unmet() (reason string, ok bool) {
	_, available := s.runnable(s.Endowment)
	for _, c := range s.Consumers {
		if !slices.ContainsFunc(c.Claims.Value, func(amount float64) bool { return amount > 0 }) {
			continue
		}
		for _, i := range c.Tastes.Goods {
			if !available[i] {
				return fmt.Sprintf("%s wants %s, which nobody holds or can make", c.Name, s.Markets[i]), true
			}
		}
		for _, i := range c.Debts.Index {
			if !available[i] {
				return fmt.Sprintf("%s must sell %s, which nobody has left or can make", c.Name, s.Markets[i]), true
			}
		}
	}
	return "", false
}

// runnable returns the producers that can run on what is held and on what they
// make, and by market whether it is either.
func (s *System) runnable(held []float64) (producers []int, made []bool) {
	producers, made = make([]int, len(s.Producers)), make([]bool, len(s.Markets))
	for j := range producers {
		producers[j] = j
	}
	for {
		clear(made)
		for i, amount := range held {
			made[i] = amount > 0
		}
		for _, j := range producers {
			fixed := s.Producers[j].Fixed
			for k, i := range fixed.Index {
				made[i] = made[i] || fixed.Value[k] > 0
			}
		}
		before := len(producers)
		producers = slices.DeleteFunc(producers, func(j int) bool { return !s.canRun(&s.Producers[j], made) })
		if len(producers) == before {
			return producers, made
		}
	}
}

// canRun reports whether p can produce from the available markets alone.
func (s *System) canRun(p *Producer, available []bool) bool {
	for k, i := range p.Fixed.Index {
		if p.Fixed.Value[k] < 0 && !available[i] {
			return false
		}
	}
	if !p.Smooth() {
		return true
	}
	missing := 0
	for _, good := range p.Inputs.Goods {
		if first, count := s.span(good); slices.Contains(available[first:first+count], false) {
			missing++
		}
	}
	// Only close substitutes can replace an input altogether.
	return missing == 0 || p.Inputs.E > 1 && missing < len(p.Inputs.Goods)
}
