package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/text"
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
	if r.Problem.Family == generate.Trading.String() {
		return "traded goods"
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

// conclusion gives each variant's growth over the widest range of sizes at
// which it mostly answers. Unrelated economies show no growth, only differences.
func (g Growth) conclusion() Conclusion {
	type rise struct {
		Trend
		from, to, ratio float64
	}
	var rises []rise
	for _, t := range g.Trends {
		sizes := where(t.Sizes, func(s Group[float64, *Run]) bool { return g.Work.Median(s.Items) < math.Inf(1) })
		if t.Family != "" && len(sizes) > 1 {
			first, last := sizes[0], sizes[len(sizes)-1]
			rises = append(rises, rise{t, first.Key, last.Key, g.Work.Median(last.Items) / g.Work.Median(first.Items)})
		}
	}
	var said []remark
	for _, v := range GroupBy(rises, func(r rise) *Variant { return r.Variant }) {
		widest := slices.MaxFunc(v.Items, func(a, b rise) int { return cmp.Compare(a.to/a.from, b.to/b.from) })
		alike := where(v.Items, func(r rise) bool { return r.from == widest.from && r.to == widest.to })
		words := fmt.Sprintf("%s times as much at %g %s as at %g", between(each(alike, func(r rise) float64 { return r.ratio })), widest.to, g.Unit, widest.from)
		if len(alike) < len(v.Items) {
			words += ", on " + text.List(each(alike, func(r rise) string { return r.Family }), 2)
		}
		said = append(said, remark{v.Key, words})
	}
	return listed("Work, in "+g.Work.String()+", as economies grow", remarks(said))
}
