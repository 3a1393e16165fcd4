package summary

import (
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
)

// leaders names the variants that do best in some comparisons with one base.
func (s *Study) leaders(cs []Comparison) Conclusion {
	variants := append([]*Variant{cs[0].Base}, distinct(cs, rivalOf)...)
	work := title{"fewest steps", func(c Comparison) float64 { return c.Steps }, sameSteps}
	if slices.ContainsFunc(cs, func(c Comparison) bool { return math.IsNaN(c.Steps) }) {
		work = title{"fastest", func(c Comparison) float64 { return c.Seconds }, sameTime}
		if !s.repeated {
			work.name += " (timed once)"
		}
	}
	var awards []award
	for _, t := range []title{{"most accurate", Comparison.relativeError, sameError}, work} {
		if a := t.award(variants, cs); a.winners != "" {
			awards = append(awards, a)
		}
	}
	sentences := reliable(variants)
	for _, won := range GroupBy(awards, func(a award) string { return a.winners }) {
		words := strings.Join(each(won.Items, func(a award) string { return a.title }), " and ")
		if cases := distinct(cs, caseOf); len(cases) < len(distinct(s.Runs, Case)) {
			words += " on " + text.List(cases, 1)
		} else if len(cases) > 1 {
			words += " on every case"
		}
		if slices.ContainsFunc(won.Items, func(a award) bool { return a.tied }) {
			words += ", or tied for it"
		}
		sentences = append(sentences, strings.ToUpper(words[:1])+words[1:]+": "+won.Key+".")
	}
	return Conclusion{Text: strings.Join(sentences, " ")}
}

// reliable names the variants that never fail, where one run in twenty does.
func reliable(variants []*Variant) []string {
	sound := where(variants, func(v *Variant) bool { return !fails(v) })
	if runs := slices.Concat(each(variants, func(v *Variant) []*Run { return v.Runs })...); sound == nil || share(runs, (*Run).Failed) < 0.05 {
		return nil
	}
	return []string{"An answer in every run: " + text.List(each(sound, func(v *Variant) string { return v.Label }), 3) + "."}
}

// relativeError is Error, or 0, 1 or infinity where either side is exact.
func (c Comparison) relativeError() float64 {
	switch {
	case !math.IsNaN(c.Error):
		return c.Error
	case c.errors == [2]float64{}:
		return 1
	}
	return c.errors[0] / c.errors[1]
}

// A title goes to the variants whose cost is, on every case, within a factor of
// close of the least.
type title struct {
	name  string
	cost  func(Comparison) float64 // as a multiple of the base's
	close float64
}

// An award has no winners if no variant earns the title, or if all do.
type award struct {
	title, winners string
	tied           bool // on some case another variant does about as well
}

func (t title) award(variants []*Variant, cs []Comparison) award {
	var best [][]*Variant // on each case where the cost is known
	for _, ofCase := range GroupBy(where(cs, func(c Comparison) bool { return !math.IsNaN(t.cost(c)) }), caseOf) {
		least := min(1, slices.Min(each(ofCase.Items, t.cost)))
		near := each(where(ofCase.Items, func(c Comparison) bool { return t.cost(c) <= least*t.close }), rivalOf)
		if 1 <= least*t.close {
			near = append(near, variants[0])
		}
		best = append(best, near)
	}
	winners := where(variants, func(v *Variant) bool {
		return !slices.ContainsFunc(best, func(near []*Variant) bool { return !slices.Contains(near, v) })
	})
	if len(winners) == len(variants) {
		return award{}
	}
	tied := slices.ContainsFunc(best, func(near []*Variant) bool { return len(near) > len(winners) })
	return award{t.name, text.List(each(winners, func(v *Variant) string { return v.Label }), 3), tied}
}
