package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/walraslab/walraslab/harness"
)

// A Sweep follows the equilibrium as one number in an economy changes. It uses
// the case's most accurate method, and holds any other number at its middle value.
type Sweep struct {
	Case, Key string
	Held      Settings
	// Runs has one for each value of the key, in rising order.
	Runs []*Run

	digits int
	values map[string][]harness.Value
}

const (
	maxSweeps      = 6
	maxSweepPoints = 200
	maxSingles     = 12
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

func (s *Study) findSingles() {
	for _, ofCase := range GroupBy(where(s.Runs, (*Run).Answered), Case) {
		if len(s.Singles) < maxSingles && len(distinct(ofCase.Items, problemOf)) == 1 {
			s.Singles = append(s.Singles, mostAccurate(ofCase.Items, s.Accuracy())[0])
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
	sweep.chooseDigits()
	return sweep
}

// At is the value of the swept number in a run.
func (s Sweep) At(r *Run) float64 { return r.Problem.Settings.Get(s.Key).Number }

// Place writes that value with just enough digits to tell it from its neighbours.
func (s Sweep) Place(r *Run) string { return strconv.FormatFloat(s.At(r), 'g', s.digits, 64) }

func (s *Sweep) chooseDigits() {
	for s.digits = 4; s.digits < 17 && len(distinct(s.Runs, s.Place)) < len(s.Runs); {
		s.digits++
	}
}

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
