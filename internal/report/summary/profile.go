package summary

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/walraslab/walraslab/internal/text"
)

// A Profile is a performance profile: for each variant, the share of problems
// on which its cost is within a given ratio of the least.
//
// References:
//   - E. D. Dolan and J. J. Moré, Benchmarking optimization software with
//     performance profiles, Mathematical Programming 91, 2002, pp. 201-213.
type Profile struct {
	Cost     Measure
	Problems int
	Entrants []Entrant
}

// An Entrant is a variant in a profile.
type Entrant struct {
	Variant *Variant
	// Name is its label, which says so if it is asked for less than others are.
	Name string
	// Ratios has one for each problem, in rising order. A failure's is infinite.
	Ratios []float64
}

// Within is the share of all problems that the entrant answers within a ratio.
func (e Entrant) Within(ratio float64) float64 {
	reached := sort.Search(len(e.Ratios), func(i int) bool { return e.Ratios[i] > min(ratio, math.MaxFloat64) })
	return float64(reached) / float64(len(e.Ratios))
}

// Profiles has those that tell the variants apart: of steps where they can be
// compared and else of evaluations, of error where no answer is exact, and of time. Single timings are
// too rough for a profile unless there is nothing else.
func (s *Study) Profiles() (all []Profile) {
	if len(s.Variants) < 2 {
		return nil
	}
	runs := contest(Finest(where(s.Runs, (*Run).tried)))
	if runs == nil {
		return nil
	}
	try := func(cost Measure) {
		p := newProfile(runs, cost)
		differs := func(e Entrant) bool { return !slices.Equal(e.Ratios, p.Entrants[0].Ratios) }
		if p.Problems > 1 && (cost == Seconds || slices.ContainsFunc(p.Entrants, differs)) {
			all = append(all, p)
		}
	}
	if Work(runs) == Steps {
		try(Steps)
	} else if !slices.ContainsFunc(runs, func(r *Run) bool { return r.Answered() && math.IsNaN(r.evaluations) }) {
		try(Evaluations)
	}
	if s.repeated || Work(runs) == Seconds {
		try(Seconds)
	}
	if !slices.ContainsFunc(ByVariant(runs), exact) {
		try(s.Accuracy())
	}
	if all == nil {
		try(Seconds)
	}
	return all
}

// HasExact reports whether some variant's answers are all within the tolerance.
func (s *Study) HasExact() bool { return slices.ContainsFunc(ByVariant(s.Runs), exact) }

func exact(v Group[*Variant, *Run]) bool {
	return slices.ContainsFunc(v.Items, isSolved) && !slices.ContainsFunc(v.Items, isApproximate)
}

// contest picks the variants and problems for a profile. Every variant must
// have been tried on every problem, so of the line-ups that occur it takes the
// one that gives the most comparisons.
func contest(runs []*Run) (best []*Run) {
	problems := GroupBy(runs, problemOf)
	entrants := map[*Problem][]*Variant{}
	for _, p := range problems {
		entrants[p.Key] = each(ByVariant(p.Items), func(g Group[*Variant, *Run]) *Variant { return g.Key })
	}
	most := 0
	for _, lineUp := range GroupBy(problems, func(p Group[*Problem, *Run]) string {
		return fmt.Sprint(each(entrants[p.Key], func(v *Variant) int { return v.Index }))
	}) {
		variants := entrants[lineUp.Items[0].Key]
		met := where(problems, func(p Group[*Problem, *Run]) bool {
			return !slices.ContainsFunc(variants, func(v *Variant) bool { return !slices.Contains(entrants[p.Key], v) })
		})
		if score := (len(met) - 1) * len(variants) * (len(variants) - 1); score > most {
			most, best = score, nil
			for _, p := range met {
				best = append(best, where(p.Items, func(r *Run) bool { return slices.Contains(variants, r.Variant) })...)
			}
		}
	}
	return best
}

func newProfile(runs []*Run, cost Measure) Profile {
	p := Profile{Cost: cost}
	variants := ByVariant(runs)
	tolerance := func(v Group[*Variant, *Run]) float64 { return v.Items[0].option("tolerance") }
	strict := each(where(variants, exact), tolerance)
	for _, v := range variants {
		e := Entrant{Variant: v.Key, Name: v.Key.Label}
		if len(strict) > 0 && slices.ContainsFunc(v.Items, isApproximate) {
			e.Name += " (approximate)"
		} else if len(strict) > 0 && tolerance(v) > slices.Min(strict) {
			e.Name += " (to " + text.Number(tolerance(v), 1) + ")"
		}
		p.Entrants = append(p.Entrants, e)
	}
	for _, problem := range GroupBy(runs, problemOf) {
		costs := each(ByVariant(problem.Items), func(g Group[*Variant, *Run]) float64 { return cost.Median(g.Items) })
		least := slices.Min(costs)
		if math.IsNaN(least) { // an error cannot be measured where prices are not unique
			continue
		}
		p.Problems++
		for i, c := range costs {
			if !math.IsInf(c, 1) {
				c /= least
			}
			p.Entrants[i].Ratios = append(p.Entrants[i].Ratios, c)
		}
	}
	for _, e := range p.Entrants {
		slices.Sort(e.Ratios)
	}
	return p
}

// Repeated reports whether each run was timed several times, alone.
func (s *Study) Repeated() bool { return s.repeated }
