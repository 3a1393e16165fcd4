package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/report/figure"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/text"
)

// The parts of an answer that a sweep follows.
var followed = []struct {
	kind             harness.Kind
	name, axis, what string
}{
	{harness.Price, "prices", "Price", "Prices, whose absolute values sum to 1,"},
	{harness.Allocation, "allocation", "Allocation", "The allocation of money to traded goods (negative for exports)"},
	{harness.Supply, "public-supply", "Supply", "The supply of public goods"},
	{harness.Level, "levels", "Activity level", "Producers' levels"},
	{harness.EquivalentVariation, "gains", "Equivalent variation", "Each consumer's gain, at the benchmark's prices if there is one and else at those without trade,"},
	{harness.LevelChange, "level-changes", "Change in level (%)", "Changes in producers' levels from the benchmark"},
	{harness.TaxRevenue, "tax-revenue", "Revenue", "The revenue of each tax, at prices that sum to 1,"},
	{harness.Unemployment, "unemployment", "Unemployment", "The share left idle at each price floor"},
}

// sweepFigures shows the comparative statics of one swept number.
func sweepFigures(sweep summary.Sweep) (all []exhibit) {
	xs := make([]float64, len(sweep.Runs))
	for i, r := range sweep.Runs {
		xs[i] = sweep.At(r)
	}
	for _, part := range followed {
		e := exhibit{slug("sweep", part.name), fmt.Sprintf("%s against %s in %s, by method %s.", part.what, sweep.Key, sweep.Case, sweep.Runs[0].Name()),
			figure.Chart{X: figure.Axis{Label: sweep.Key, Scale: scaleFor(xs)}, Y: figure.Axis{Label: part.axis}}}
		var idle []string
		paths := sweep.Paths(part.kind)
		if part.kind == harness.Price && inForeignExchange(paths) {
			e.Caption = strings.Replace(e.Caption, part.what, "Prices, in units of foreign exchange,", 1)
		}
		paths = slices.DeleteFunc(paths, func(p summary.Path) bool {
			if part.kind != harness.Level || slices.ContainsFunc(p.Values, func(level float64) bool { return level > 0 }) {
				return false
			}
			idle = append(idle, p.Name)
			return true
		})
		e.note(idle != nil, "Idle throughout: %s.", text.List(idle, 5))
		e.note(len(sweep.Held) > 0, "Held fixed: %s.", sweep.Held)
		e.note(len(paths) > figure.Styles, "Of %d, the %d that move most are drawn.", len(paths), figure.Styles)
		e.noteRuns(sweep.Runs, "these leave gaps")
		for _, p := range liveliest(paths) {
			s := figure.Series{Name: p.Name, Style: figure.Style(p.Index)}
			for i, y := range p.Values {
				s.Points = append(s.Points, figure.Point{X: xs[i], Y: y})
			}
			e.add("", s)
		}
		if len(paths) == 1 { // which needs no legend
			e.Y.Label, e.Panels[0].Series[0].Name = part.axis+" of "+paths[0].Name, ""
		}
		all = append(all, e)
	}
	return all
}

// inForeignExchange restates prices in a calibrated table's own money, if the economy has that good.
func inForeignExchange(prices []summary.Path) bool {
	i := slices.IndexFunc(prices, func(p summary.Path) bool { return p.Name == "foreign-exchange" })
	if i < 0 || slices.Contains(prices[i].Values, 0) {
		return false
	}
	unit := slices.Clone(prices[i].Values)
	for _, p := range prices {
		floats.Div(p.Values, unit)
	}
	return true
}

// liveliest keeps as many paths as there are styles, those that move most. If
// their own places would run out of styles, they get new ones.
func liveliest(paths []summary.Path) []summary.Path {
	slices.SortStableFunc(paths, func(a, b summary.Path) int { return cmp.Compare(b.Range(), a.Range()) })
	paths = paths[:min(len(paths), figure.Styles)]
	slices.SortFunc(paths, func(a, b summary.Path) int { return a.Index - b.Index })
	if len(paths) > 0 && paths[len(paths)-1].Index >= figure.Styles {
		for i := range paths {
			paths[i].Index = i
		}
	}
	return paths
}
