package harness

import "slices"

// A stretch is the runs of one case: for each of its economies, each method's
// distinct combinations of options.
type stretch struct {
	*caseDef
	first   int // the place of its first run in the plan
	methods []variants
	each    int // runs for each economy
}

// variants are the combinations of a method's sweep that differ on a case.
type variants struct {
	*methodDef
	kept []int32
}

// layOut puts the runs in order, and notes the methods that cannot work.
func (r *reader) layOut() {
	reviews := map[*methodDef]*review{}
	for _, m := range r.methods {
		for _, a := range m.sweep {
			a.dropRepeats()
		}
		reviews[m] = newReview(m)
	}
	for _, c := range r.cases {
		s := stretch{caseDef: c, first: r.size}
		samples := newSamples(c.samples)
		for _, m := range r.methods {
			if m.runsOn(c) && len(samples) > 0 {
				kept := reviews[m].distinct(c, samples)
				s.methods, s.each = append(s.methods, variants{m, kept}), s.each+len(kept)
			}
		}
		if s.each > 0 {
			for _, a := range c.sweep {
				a.dropRepeats()
			}
			r.stretches, r.size = append(r.stretches, s), r.size+s.each*int(c.sweep.size())
		} else {
			c.source.Warnf("no method runs on case %q", c.name)
		}
	}
	for _, m := range r.methods {
		if !m.faulty && !slices.ContainsFunc(m.cases, func(c *caseDef) bool { return c.samples == nil }) {
			reviews[m].conclude()
		}
	}
}
