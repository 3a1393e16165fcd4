package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/text"
)

// conclusion puts the comparative statics into words.
func (s Sweep) conclusion() Conclusion {
	answered := where(s.Runs, (*Run).Answered)
	from, to := slices.Index(s.Runs, answered[0]), slices.Index(s.Runs, answered[len(answered)-1])
	prices := s.Paths(harness.Price)
	if from == to || len(prices) == 0 {
		return Conclusion{}
	}
	most := slices.MaxFunc(prices, func(a, b Path) int { return cmp.Compare(a.Range(), b.Range()) })
	parts := []string{"no price changes"}
	if most.Range() > 1e-9 {
		parts[0] = "the price of " + most.Name + " moves most, and " + course(most.Values[from:to+1])
	}
	for _, p := range first(s.Paths(harness.Supply), 3) {
		parts = append(parts, "the supply of "+p.Name+" "+course(p.Values[from:to+1]))
	}
	turns := append(s.turns(harness.NetImport, [3]string{"turns to exports", "", "turns to imports"}),
		s.turns(harness.Level, [3]string{"", "shuts down", "starts up"})...)
	slices.SortStableFunc(turns, func(a, b turn) int { return a.at - b.at })
	parts = append(parts, each(turns, func(t turn) string { return t.text })...)
	held := ""
	if len(s.Held) > 0 {
		held = " (with " + s.Held.String() + ")"
	}
	return listed(fmt.Sprintf("In %s%s, as %s goes from %s to %s", s.Case, held, s.Key, s.Place(s.Runs[from]), s.Place(s.Runs[to])), parts)
}

// course tells where a path starts and ends, and of any peak or trough between.
func course(values []float64) string {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(values) == 0 {
		return "is not known"
	}
	start, end, low, high := values[0], values[len(values)-1], slices.Min(values), slices.Max(values)
	number := func(x float64) string { return text.Number(x, 3) }
	if number(low) == number(high) {
		return "stays at " + number(low)
	}
	text := "goes from " + number(start) + " to " + number(end)
	if number(low) != number(min(start, end)) {
		text += ", falling to " + number(low) + " on the way"
	}
	if number(high) != number(max(start, end)) {
		text += ", rising to " + number(high) + " on the way"
	}
	return text
}

// A turn is a change of sign, at a place in a sweep.
type turn struct {
	at   int
	text string
}

// turns tells where values of a kind become negative, 0 or positive, in the
// words given for each. Empty words pass over that change.
func (s Sweep) turns(kind harness.Kind, words [3]string) (all []turn) {
	paths, noise := s.Paths(kind), 0.0
	for _, p := range paths {
		noise = max(noise, 1e-9*p.Range())
	}
	for _, p := range paths {
		before, was := -1, 0
		for i, v := range p.Values {
			if math.IsNaN(v) {
				continue
			}
			now := 1
			if math.Abs(v) > noise {
				now += cmp.Compare(v, 0)
			}
			if before >= 0 && now != was && words[now] != "" {
				all = append(all, turn{i, fmt.Sprintf("%s %s between %s and %s", p.Name, words[now], s.Place(s.Runs[before]), s.Place(s.Runs[i]))})
			}
			before, was = i, now
		}
	}
	return all
}
