package summary

import (
	"math"
	"slices"
)

// A Comparison sets a variant against the first one on a case, pair by pair:
// the same economy, and the same grids where both have them. Single grids are
// lucky or unlucky, so it takes all from the finest shared grid down to half of it.
type Comparison struct {
	Case          string
	Variant, Base *Variant
	// Pairs is the number in which both gave an answer.
	Pairs int
	// Error, Steps and Seconds are the median ratios of variant to base. Error
	// is NaN if either is exact, and Steps if they have different solvers.
	Error, Steps, Seconds float64
}

func (s *Study) findComparisons() {
	accuracy := s.Accuracy()
	for _, ofCase := range GroupBy(s.Runs, Case) {
		variants := where(ByVariant(ofCase.Items), func(g Group[*Variant, *Run]) bool {
			return slices.ContainsFunc(g.Items, (*Run).Answered)
		})
		for i := 1; i < len(variants); i++ {
			if c := compare(variants[i].Items, variants[0].Items, accuracy); c.Pairs > 0 {
				s.Comparisons = append(s.Comparisons, c)
			}
		}
	}
}

// A pair is a run and the base's runs that match it: several, if it pools options.
type pair struct {
	run  *Run
	base []*Run
}

func pairUp(runs, base []*Run) (pairs []pair, shared []string) {
	for _, option := range []string{grid, allocGrid} {
		values := func(runs []*Run) []float64 { return distinct(runs, func(r *Run) float64 { return r.option(option) }) }
		ofBase := values(base)
		if slices.ContainsFunc(values(runs), func(g float64) bool { return g > 0 && slices.Contains(ofBase, g) }) {
			shared = append(shared, option)
		} else {
			runs, base = finest(runs, option), finest(base, option)
		}
	}
	type place struct {
		*Problem
		grids [2]float64
	}
	placeOf := func(r *Run) place {
		p := place{Problem: r.Problem}
		for i, option := range shared {
			p.grids[i] = r.option(option)
		}
		return p
	}
	matches := map[place][]*Run{}
	for _, r := range where(base, (*Run).Answered) {
		matches[placeOf(r)] = append(matches[placeOf(r)], r)
	}
	for _, r := range where(runs, (*Run).Answered) {
		if found := matches[placeOf(r)]; found != nil {
			pairs = append(pairs, pair{r, found})
		}
	}
	return pairs, shared
}

func compare(runs, base []*Run, accuracy Measure) Comparison {
	c := Comparison{Case: Case(runs[0]), Variant: runs[0].Variant, Base: base[0].Variant}
	pairs, shared := pairUp(runs, base)
	if len(pairs) == 0 {
		return c
	}
	for _, option := range shared {
		gridOf := func(p pair) float64 { return p.run.option(option) }
		most := slices.Max(each(pairs, gridOf))
		pairs = where(pairs, func(p pair) bool { return 2*gridOf(p) >= most })
	}
	c.Pairs, c.Error, c.Steps, c.Seconds = len(pairs), math.NaN(), math.NaN(), ratio(pairs, Seconds)
	errors := [2]float64{
		inexactness(each(pairs, func(p pair) *Run { return p.run }), accuracy),
		inexactness(each(pairs, func(p pair) *Run { return p.base[0] }), accuracy),
	}
	if errors[0] > 0 && errors[1] > 0 {
		c.Error = ratio(pairs, accuracy)
	}
	if Work(slices.Concat(runs, base)) == Steps {
		c.Steps = ratio(pairs, Steps)
	}
	return c
}

// inexactness is the median error. Mere rounding counts as 0, and so does the
// error of a run that was solved to a strict tolerance.
func inexactness(runs []*Run, accuracy Measure) float64 {
	const strict = 1e-10
	return median(each(runs, func(r *Run) float64 {
		if isSolved(r) && r.option("tolerance") <= strict || accuracy.Of(r) <= Rounding {
			return 0
		}
		return accuracy.Of(r)
	}))
}

func ratio(pairs []pair, m Measure) float64 {
	medians := map[*Run]float64{} // by the first of a base's runs
	return ratioMedian(each(pairs, func(p pair) float64 {
		if _, known := medians[p.base[0]]; !known {
			medians[p.base[0]] = m.Median(p.base)
		}
		return m.cost(p.run) / medians[p.base[0]]
	}))
}
