package summary

import (
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
)

// Ratios within these factors are about the same.
const sameError, sameSteps, sameTime = 2, 1.2, 2

// comparisonConclusions has one for each base.
func (s *Study) comparisonConclusions() []Conclusion {
	return each(first(GroupBy(s.Comparisons, baseOf), 4), func(base Group[*Variant, Comparison]) Conclusion {
		return s.against(base.Items, true)
	})
}

// against sets variants against their one base. In detail, it names the grids.
func (s *Study) against(cs []Comparison, detail bool) Conclusion {
	variants := GroupBy(cs, rivalOf)
	base, grids := cs[0].Base, gridsOf(variants[0].Items)
	var said []remark
	for _, g := range variants {
		verdicts := where([]string{errorVerdict(g.Items, s.Accuracy().String()), s.workVerdict(g.Items)}, func(v string) bool { return v != "" })
		if verdicts == nil {
			continue
		}
		text := strings.Join(verdicts, "; ")
		if own := gridsOf(g.Items); detail && own != grids {
			text += own
		}
		said = append(said, remark{g.Key, text})
	}
	opening := "Against " + base.Label
	if len(cs) < len(s.Comparisons) {
		opening += " on " + text.List(distinct(cs, caseOf), 1)
	}
	if detail {
		opening += grids
	} else if varies(base.Runs, grid) {
		opening += ", on the finest grids"
	}
	if fails(base) || slices.ContainsFunc(said, func(r remark) bool { return fails(r.of) }) {
		opening += ", where both answer"
	}
	return listed(opening, remarks(said))
}

// workVerdict compares steps or, where those differ in kind, times.
func (s *Study) workVerdict(cs []Comparison) string {
	if work := verdict(cs, func(c Comparison) float64 { return c.Steps }, wording{"fewer steps", "more steps", "steps", sameSteps}); work != "" {
		return work
	}
	work := verdict(cs, func(c Comparison) float64 { return c.Seconds }, wording{"faster", "slower", "time", sameTime})
	if work != "" && !s.repeated {
		work += " (timed once)"
	}
	return work
}

// errorVerdict gives ratios of errors or, where one side is exact or nearly so
// and a ratio would mean nothing, the errors themselves.
func errorVerdict(cs []Comparison, accuracy string) string {
	const vast = 1e4
	cs = where(cs, func(c Comparison) bool { return c.errors[0]+c.errors[1] > 0 })
	if !slices.ContainsFunc(cs, func(c Comparison) bool { return !(c.Error < vast && c.Error > 1/vast) }) {
		return verdict(cs, func(c Comparison) float64 { return c.Error }, wording{"less " + accuracy, "more " + accuracy, accuracy, sameError})
	}
	own := each(cs, func(c Comparison) float64 { return c.errors[0] })
	base := each(cs, func(c Comparison) float64 { return c.errors[1] })
	switch {
	case slices.Max(base) == 0:
		return accuracy + " " + between(own)
	case slices.Max(own) == 0:
		return "solved, against " + accuracy + " " + between(base)
	}
	return accuracy + " " + between(own) + ", against " + between(base)
}

func fails(v *Variant) bool { return slices.ContainsFunc(v.Runs, (*Run).Failed) }

func gridsOf(cs []Comparison) string {
	low := slices.Min(each(cs, func(c Comparison) float64 { return c.Coarsest }))
	high := slices.Max(each(cs, func(c Comparison) float64 { return c.Finest }))
	switch low {
	case 0:
		return ""
	case high:
		return ", at grid " + text.Count(int(low))
	}
	return ", at grids " + text.Count(int(low)) + " to " + text.Count(int(high))
}

// A wording names a ratio below 1, one above, and what is measured. Ratios
// within a factor of close are about the same.
type wording struct {
	less, more, noun string
	close            float64
}

// verdict puts ratios into words. Cases that disagree with most are named,
// never averaged in.
func verdict(cs []Comparison, ratio func(Comparison) float64, w wording) string {
	cs = where(cs, func(c Comparison) bool { return !math.IsNaN(ratio(c)) })
	sides := GroupBy(cs, func(c Comparison) string {
		switch r := ratio(c); {
		case r*w.close < 1:
			return w.less
		case r > w.close:
			return w.more
		}
		return ""
	})
	slices.SortStableFunc(sides, func(a, b Group[string, Comparison]) int { return len(b.Items) - len(a.Items) })
	factors := func(cs []Comparison) []float64 {
		return each(cs, func(c Comparison) float64 { return max(ratio(c), 1/ratio(c)) })
	}
	// A modest difference that some cases lack is no disagreement.
	if len(sides) == 2 && (sides[0].Key == "" || sides[1].Key == "") && slices.Max(factors(cs)) < 10 {
		return "up to " + text.Number(slices.Max(factors(cs)), 2) + " times " + sides[0].Key + sides[1].Key
	}
	parts := make([]string, len(sides))
	for i, side := range sides {
		switch {
		case side.Key == "" && i > 0:
			parts[i] = "about the same"
		case side.Key == "":
			parts[i] = "about the same " + w.noun
		default:
			parts[i] = between(factors(side.Items)) + " times " + side.Key
		}
		if i > 0 || len(sides) > 1 && len(sides[1].Items) == len(side.Items) {
			parts[i] += " on " + text.List(each(side.Items, caseOf), 2)
		}
	}
	if len(parts) > 1 {
		return parts[0] + " (but " + strings.Join(parts[1:], ", and ") + ")"
	}
	return strings.Join(parts, "")
}
