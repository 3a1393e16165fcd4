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
	point, levels, demand := l.mean, make([]float64, len(l.Profits)), 0.0
	clear(point)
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
	if fewer := l.withoutTraces(point, levels, f.Grid); fewer != nil {
		a = tidier(a, l.measure(point, fewer))
	}
	if freed := withFreeGoods(point, f); freed != nil {
		a = tidier(a, l.measure(freed, a.Levels))
	}
	return a, true
}

func (l *priceLabels) measure(point, levels []float64) Answer {
	a := l.Answer(point, levels)
	return Answer{a, l.Grade(a, l.tolerance)}
}

// tidier prefers the answer with exact zeros, unless they are clearly wrong.
func tidier(raw, tidy Answer) Answer {
	if tidy.Global <= 2*raw.Global {
		return tidy
	}
	return raw
}

// withoutTraces shuts down, in the answer just measured, the producers that only the
// grid's error keeps running. That error acts as a trace of every good, of size 1/grid,
// and a producer who lives on it makes the whole demand for some good a shortage.
// It returns nil if there is none.
func (l *priceLabels) withoutTraces(point, levels []float64, grid int) (fewer []float64) {
	least := vec.Dot(l.Sold(), l.units) / math.Sqrt(float64(grid))
	if !l.Plain() {
		l.EvaluateProducers(point)
	}
	for j, level := range levels {
		if level != 0 && level*l.Net(j).AbsDot(l.units) < least {
			if fewer == nil {
				fewer = slices.Clone(levels)
			}
			fewer[j] = 0
		}
	}
	return fewer
}

// withFreeGoods sets to 0 the coordinates that reach 0 somewhere in the final set.
// It returns nil if there is none.
func withFreeGoods(point []float64, f *Final) (freed []float64) {
	for _, v := range f.Vertices {
		for i, k := range v.Point {
			if k > 0 {
				continue
			}
			if freed == nil {
				freed = slices.Clone(point)
			}
			freed[i] = 0
		}
	}
	return freed
}
