package summary

import (
	"github.com/walraslab/walraslab/economy/generate"
)

// A Growth is how work rises with the size of the economy.
type Growth struct {
	Unit   string // what the size counts
	Work   Measure
	Trends []Trend
}

// A Trend is a variant's runs on one family, by size, on its finest grids.
type Trend struct {
	Family  string
	Variant *Variant
	Sizes   []Group[float64, *Run]
}

// Growths covers the families that come in several sizes. If none does and no
// grid is swept, it sets the study's economies in order of their markets.
func (s *Study) Growths() (all []Growth) {
	runs := Finest(where(s.Runs, (*Run).tried))
	generated := where(runs, func(r *Run) bool { return r.Problem.Family != "" })
	for _, byUnit := range GroupBy(generated, sizeUnit) {
		g := Growth{Unit: byUnit.Key, Work: Work(byUnit.Items)}
		for _, family := range GroupBy(byUnit.Items, func(r *Run) string { return r.Problem.Family }) {
			g.add(family.Key, family.Items, 2, func(r *Run) float64 { return r.Problem.Settings.Get(size).Number })
		}
		if len(g.Trends) > 0 {
			all = append(all, g)
		}
	}
	if len(all) == 0 && !varies(s.Runs, grid) {
		g := Growth{Unit: "markets", Work: Work(runs)}
		if g.add("", runs, 3, func(r *Run) float64 { return float64(r.Problem.Markets) }); len(g.Trends) > 0 {
			all = append(all, g)
		}
	}
	return all
}

func sizeUnit(r *Run) string {
	switch r.Problem.Family {
	case generate.Trading.String():
		return "traded goods"
	case generate.Applied.String():
		return "sectors"
	}
	return "markets"
}

func (g *Growth) add(family string, runs []*Run, fewest int, size func(*Run) float64) {
	for _, v := range ByVariant(runs) {
		if sizes := ascending(v.Items, size); len(sizes) >= fewest {
			g.Trends = append(g.Trends, Trend{family, v.Key, sizes})
		}
	}
}
