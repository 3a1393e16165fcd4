package market

// Curved marks the markets whose price enters a power, so that demand changes
// fast as it nears 0.
func (s *System) Curved() []bool {
	curved := make([]bool, len(s.Markets))
	for t := range s.Consumers {
		if f := &s.Consumers[t].Tastes; f.E > 0 {
			s.mark(curved, f.Goods)
		}
	}
	for j := range s.Producers {
		if p := &s.Producers[j]; p.Smooth() {
			s.mark(curved, p.Inputs.Goods)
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
			for _, good := range p.Inputs.Goods {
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
				for _, i := range c.Tastes.Goods {
					free[i] = false
				}
			}
		}
	}
}

func (c *Consumer) insatiable(free []bool) bool {
	count := 0
	for _, i := range c.Tastes.Goods {
		if free[i] {
			count++
		}
	}
	earns := false
	for k := 0; count > 0 && !earns && k < len(c.Claims.Index); k++ {
		earns = c.Claims.Value[k] > 0 && !free[c.Claims.Index[k]]
	}
	return c.Tastes.insatiable(count, earns)
}
