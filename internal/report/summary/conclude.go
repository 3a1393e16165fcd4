package summary

import (
	"slices"

	"github.com/walraslab/walraslab/internal/text"
)

// A Conclusion is a sentence, or the opening of one and the list that ends it.
type Conclusion struct {
	Text  string
	Items []string
}

// Conclusions are the study's findings, the most particular to its design
// first and its failures last.
func (s *Study) Conclusions() []Conclusion {
	all := append(s.expectationConclusions(), each(s.Sweeps, Sweep.conclusion)...)
	if s.Reprints == nil { // which say more than a ratio to an exact answer can
		all = append(all, s.comparisonConclusions()...)
	}
	convergences := s.Convergences()
	all = append(all, each(convergences, Convergence.conclusion)...)
	all = append(all, s.shortageConclusion(true))
	all = append(all, each(s.Effects(), effectConclusion)...)
	all = append(all, each(s.Growths(), Growth.conclusion)...)
	if s.Reprints == nil && (convergences == nil || len(s.Variants) == 1) {
		all = append(all, s.approximateConclusion())
	}
	if convergences == nil {
		all = append(all, s.exactConclusion())
	}
	all = append(all, s.failureConclusion(), s.skipConclusion())
	return stated(all)
}

func stated(all []Conclusion) []Conclusion {
	return where(all, func(c Conclusion) bool { return c.Text != "" })
}

// listed opens a list. With no items there is nothing to conclude.
func listed(opening string, items []string) Conclusion {
	const most = 12
	if len(items) == 0 {
		return Conclusion{}
	}
	if len(items) > most+1 {
		items = append(items[:most:most], "and "+text.Count(len(items)-most)+" more")
	}
	return Conclusion{opening + ":", items}
}

// A remark is something said of a variant.
type remark struct {
	of   *Variant
	text string
}

// remarks writes "a and b: text" for the variants of which the same is said.
// It uses their labels, if these tell them apart.
func remarks(all []remark) []string {
	slices.SortStableFunc(all, func(a, b remark) int { return a.of.Index - b.of.Index })
	name := func(r remark) string { return r.of.Label }
	if len(distinct(all, name)) < len(all) {
		name = func(r remark) string { return r.of.Name }
	}
	groups := GroupBy(all, func(r remark) string { return r.text })
	if len(groups) == 1 && len(all) > 3 {
		return []string{"all " + text.Count(len(all)) + " methods: " + all[0].text}
	}
	return each(groups, func(g Group[string, remark]) string { return text.List(each(g.Items, name), 4) + ": " + g.Key })
}

// between writes the range of some numbers to two digits.
func between(xs []float64) string {
	low, high := text.Number(slices.Min(xs), 2), text.Number(slices.Max(xs), 2)
	if low == high {
		return low
	}
	return low + " to " + high
}
