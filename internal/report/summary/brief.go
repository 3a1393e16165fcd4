package summary

import (
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/text"
)

// Brief is the few findings that answer the study's question, the answer
// first. [Study.Conclusions] has them all, with their conditions.
func (s *Study) Brief() []Conclusion {
	all := append(s.expectationConclusions(), each(first(s.Sweeps, 3), Sweep.conclusion)...)
	rivals := s.mainComparison()
	compared := rivals != nil && s.Reprints == nil
	if compared {
		all = append(all, s.leaders(rivals), s.against(rivals, false))
	}
	all = append(all, each(s.Convergences(), Convergence.brief)...)
	all = append(all, s.shortageConclusion(false))
	all = append(all, each(s.Effects(), effectConclusion)...)
	all = append(all, each(s.Growths(), Growth.conclusion)...)
	if !compared && s.Reprints == nil {
		all = append(all, s.approximateConclusion(), s.exactConclusion())
	}
	return stated(append(append(all, s.briefFailures()...), s.skipConclusion()))
}

// mainComparison is the comparisons with the base that has the most.
func (s *Study) mainComparison() (most []Comparison) {
	for _, base := range GroupBy(s.Comparisons, baseOf) {
		if len(base.Items) > len(most) {
			most = base.Items
		}
	}
	return most
}

// brief says what a finer grid buys, where so few methods ran that it fits in a sentence.
func (c Convergence) brief() Conclusion {
	variants := GroupBy(where(c.Curves, func(c Curve) bool { return c.Fit != nil }), func(c Curve) *Variant { return c.Variant })
	if len(variants) == 0 || len(distinct(c.Curves, func(c Curve) *Variant { return c.Variant })) > 3 {
		return Conclusion{}
	}
	gains := each(variants, func(v Group[*Variant, Curve]) string {
		orders := each(v.Items, Curve.order)
		order, caution := median(orders), ""
		if uncertainty(v.Items) > firmFit {
			caution = ", a rough fit: try more grids"
		} else if slices.Max(orders)-slices.Min(orders) > 1 {
			caution = ", but cases differ widely"
		}
		return fmt.Sprintf("%s with %s (order %s%s)", text.Fixed(math.Exp2(order), 1), v.Key.Label, text.Fixed(order, 1), caution)
	})
	return Conclusion{Text: fmt.Sprintf("Doubling the %s typically divides the %s by %s.", c.GridName(), c.Error, text.List(gains, 3))}
}

// briefFailures has a sentence for each way of failing, with its commonest reason.
func (s *Study) briefFailures() []Conclusion {
	if !slices.ContainsFunc(s.Runs, (*Run).Answered) {
		return []Conclusion{s.failureConclusion()}
	}
	statuses := GroupBy(where(s.Runs, (*Run).Failed), func(r *Run) string { return r.Status.String() })
	return each(statuses, func(status Group[string, *Run]) Conclusion {
		counts := each(ByVariant(status.Items), func(v Group[*Variant, *Run]) string {
			return fmt.Sprintf("%s in %s of %s", v.Key.Name, text.Count(len(v.Items)), text.Counted(len(v.Key.Runs), "run"))
		})
		words := "No answer (" + status.Key + ") from " + text.List(counts, 3) + "."
		if reason := text.Clip(troubles(status.Items, message)[0].Message, 200); reason != "" && len(status.Items) > 1 {
			words += " For example: " + reason
		} else if reason != "" {
			words += " The reason: " + reason
		}
		return Conclusion{Text: words}
	})
}
