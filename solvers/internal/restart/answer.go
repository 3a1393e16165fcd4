package restart

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// leastDemand is the weight, out of about 1, that the perturbation cannot explain.
const leastDemand = 1e-6

// An Answer is that of one grid.
type Answer struct {
	market.Answer
	market.Residuals
}

// leavesOutDemand reports whether the final basis all but does: its producers
// cancel among themselves, which they can do far from an equilibrium.
func (l *priceLabels) leavesOutDemand(f *Final) bool {
	demand := 0.0
	for _, v := range f.Vertices {
		if v.Source == l.demand() {
			demand += v.Weight
		}
	}
	return demand < leastDemand
}

// read reads an answer off the final basis. Prices are the mean of the
// vertices labelled by demand, where no producer makes a profit, and levels
// are the producers' weights over demand's. Without demand there is no answer.
func (l *priceLabels) read(f *Final) (a Answer, ok bool) {
	point, levels, demand := make([]float64, len(l.units)), make([]float64, len(l.Profits)), 0.0
	for _, v := range f.Vertices {
		if v.Source == l.demand() {
			demand += v.Weight / v.Size
			vec.Axpy(point, v.Weight/v.Size, l.pricesAt(v.Point))
		} else if v.Source >= 0 {
			levels[v.Source] += v.Weight / v.Size
		}
	}
	if !(demand > 0) {
		return a, false
	}
	for j := range levels {
		levels[j] /= demand
	}
	a = l.measure(point, levels)
	a = tidier(a, l.measure(point, l.withoutTraces(point, levels, f.Grid)))
	return tidier(a, l.measure(withFreeGoods(point, f), a.Levels)), true
}

func (l *priceLabels) measure(point, levels []float64) Answer {
	a := l.Answer(point, levels)
	residuals, _ := l.Grade(a)
	return Answer{a, residuals}
}

// tidier prefers the answer with exact zeros, unless they are clearly wrong.
func tidier(raw, tidy Answer) Answer {
	if tidy.Global <= 2*raw.Global {
		return tidy
	}
	return raw
}

// withoutTraces shuts down the producers that only the grid's error keeps
// running. That error acts as a trace of every good, of size 1/grid, and a
// producer who lives on it makes the whole demand for some good a shortage.
func (l *priceLabels) withoutTraces(point, levels []float64, grid int) []float64 {
	_, sold := l.Grade(l.Answer(point, levels))
	least := vec.Dot(sold[:len(l.System.Markets)], l.units) / math.Sqrt(float64(grid))
	if !l.Plain() {
		l.Evaluate(point)
	}
	levels = slices.Clone(levels)
	for j, level := range levels {
		if level*l.Net(j).AbsDot(l.units) < least {
			levels[j] = 0
		}
	}
	return levels
}

// withFreeGoods sets to 0 the coordinates that reach 0 somewhere in the final set.
func withFreeGoods(point []float64, f *Final) []float64 {
	point = slices.Clone(point)
	for _, v := range f.Vertices {
		for i, k := range v.Point {
			if k <= 0 {
				point[i] = 0
			}
		}
	}
	return point
}
