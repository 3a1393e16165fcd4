package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/report/plain"
)

// A Sweep follows the equilibrium as one number in an economy changes. It uses
// the case's most accurate method, and holds any other number at its middle value.
type Sweep struct {
	Case, Key string
	Held      Settings
	// Runs has one for each value of the key, in rising order.
	Runs []*Run

	values map[string][]harness.Value
}

const (
	maxSweeps      = 6
	maxSweepPoints = 200
)

func (s *Study) findSweeps() {
	for _, ofCase := range GroupBy(where(s.Runs, (*Run).tried), Case) {
		for _, key := range ofCase.Items[0].Problem.Settings {
			if key.Name == size || len(s.Sweeps) == maxSweeps {
				continue
			}
			sweep := newSweep(mostAccurate(ofCase.Items, s.Accuracy()), key.Name)
			if len(sweep.Runs) > 1 && slices.ContainsFunc(sweep.Runs, (*Run).Answered) {
				sweep.values = s.values
				s.Sweeps = append(s.Sweeps, sweep)
			}
		}
	}
}

// mostAccurate keeps the runs of the method with the most exact answers, then
// the most answers, then the least error.
func mostAccurate(runs []*Run, accuracy Measure) []*Run {
	type method = Group[*Method, *Run]
	return slices.MaxFunc(GroupBy(runs, func(r *Run) *Method { return r.Method }), func(a, b method) int {
		return cmp.Or(
			len(where(a.Items, isSolved))-len(where(b.Items, isSolved)),
			len(where(a.Items, (*Run).Answered))-len(where(b.Items, (*Run).Answered)),
			cmp.Compare(max(accuracy.Typical(b.Items), Rounding), max(accuracy.Typical(a.Items), Rounding)))
	}).Items
}

func newSweep(runs []*Run, key string) Sweep {
	first := runs[0].Problem
	sweep := Sweep{Case: first.Case, Key: key}
	runs = where(runs, func(r *Run) bool { return r.Problem.Seed == first.Seed })
	for _, other := range first.Settings.filter(func(name string) bool { return name != key }) {
		levels := ascending(runs, func(r *Run) float64 { return r.Problem.Settings.Get(other.Name).Number })
		runs = levels[(len(levels)-1)/2].Items
		sweep.Held = append(sweep.Held, runs[0].Problem.Settings.Get(other.Name))
	}
	if first.Seed.Valid {
		sweep.Held = append(sweep.Held, harness.Setting{Name: "seed", Type: harness.Text, Text: fmt.Sprint(first.Seed.Value)})
	}
	sweep.Runs = Spread(each(ascending(runs, sweep.At), func(g Group[float64, *Run]) *Run { return g.Items[0] }), maxSweepPoints)
	return sweep
}

// Spread keeps at most limit items, evenly spaced from the first to the last.
func Spread[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	kept := make([]T, limit)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/(limit-1)]
	}
	return kept
}

// At is the value of the swept number in a run.
func (s Sweep) At(r *Run) float64 { return r.Problem.Settings.Get(s.Key).Number }

// A Path is one value of the answer along a sweep, and NaN where there is none.
type Path struct {
	Name string
	// Index is its place among the values of its kind. A good has the place of its market.
	Index  int
	Values []float64
}

// Paths follows each value of a kind. Of supplies it takes the public goods'.
func (s Sweep) Paths(kind harness.Kind) (paths []Path) {
	index := map[string]int{}
	for i, r := range s.Runs {
		if !r.Answered() {
			continue
		}
		values := ofKind(s.values[r.ID], kind)
		if kind == harness.Supply {
			values = publicSupply(s.values[r.ID])
		}
		for _, v := range values {
			name := Subject(v)
			if _, seen := index[name]; !seen {
				index[name] = len(paths)
				place := slices.IndexFunc(ofKind(s.values[r.ID], harness.Price), func(p harness.Value) bool { return p.Name == name })
				if place < 0 || v.Name == "" || kind == harness.Supply {
					place = len(paths)
				}
				paths = append(paths, Path{name, place, slices.Repeat([]float64{math.NaN()}, len(s.Runs))})
			}
			paths[index[name]].Values[i] = v.Value
		}
	}
	return paths
}

// Subject names what a value is of: a market, a good, an agent, or a
// consumer's share of a good.
func Subject(v harness.Value) string {
	if v.Name != "" && v.Agent != "" {
		return v.Name + "[" + v.Agent + "]"
	}
	return v.Name + v.Agent
}

func ofKind(values []harness.Value, kind harness.Kind) []harness.Value {
	return where(values, func(v harness.Value) bool { return v.Kind == kind })
}

// publicSupply gives the supply of each public good. Consumers who own
// different amounts of it have different supplies, and the least is what all enjoy.
func publicSupply(values []harness.Value) (supplies []harness.Value) {
	for _, good := range GroupBy(ofKind(values, harness.LindahlTax), func(v harness.Value) string { return v.Name }) {
		markets := each(good.Items, Subject)
		found := where(ofKind(values, harness.Supply), func(v harness.Value) bool { return slices.Contains(markets, v.Name) })
		if len(found) > 0 {
			least := slices.Min(each(found, func(v harness.Value) float64 { return v.Value }))
			supplies = append(supplies, harness.Value{Kind: harness.Supply, Name: good.Key, Value: least})
		}
	}
	return supplies
}

// Range is the path's largest value less its smallest.
func (p Path) Range() float64 {
	known := slices.DeleteFunc(slices.Clone(p.Values), math.IsNaN)
	return slices.Max(known) - slices.Min(known)
}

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
	parts = append(parts, first(s.turns(harness.NetImport, "%s turns to imports", "%s turns to exports", ""), 3)...)
	parts = append(parts, first(s.turns(harness.Level, "%s starts up", "", "%s shuts down"), 4)...)
	held := ""
	if len(s.Held) > 0 {
		held = " (with " + s.Held.String() + ")"
	}
	return listed(fmt.Sprintf("In %s%s, as %s goes from %.4g to %.4g", s.Case, held, s.Key, s.At(s.Runs[from]), s.At(s.Runs[to])), parts)
}

// course tells where a path starts and ends, and of any peak or trough between.
func course(values []float64) string {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(values) == 0 {
		return "is not known"
	}
	start, end, low, high := values[0], values[len(values)-1], slices.Min(values), slices.Max(values)
	number := func(x float64) string { return plain.Number(x, 3) }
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

// turns tells where values of a kind first become positive, negative or 0, in
// the words given. Empty words pass over that change.
func (s Sweep) turns(kind harness.Kind, positive, negative, zero string) (told []string) {
	for _, p := range s.Paths(kind) {
		words := map[int]string{1: positive, -1: negative, 0: zero}
		before, noise := -1, 1e-9*p.Range()
		sign := func(i int) int {
			return min(0, cmp.Compare(p.Values[i], -noise)) + max(0, cmp.Compare(p.Values[i], noise))
		}
		for i, v := range p.Values {
			if math.IsNaN(v) {
				continue
			}
			if now := sign(i); before >= 0 && now != sign(before) && words[now] != "" {
				told = append(told, fmt.Sprintf(words[now]+" between %.4g and %.4g", p.Name, s.At(s.Runs[before]), s.At(s.Runs[i])))
				words[now] = ""
			}
			before = i
		}
	}
	return told
}

func first[T any](items []T, n int) []T { return items[:min(n, len(items))] }
