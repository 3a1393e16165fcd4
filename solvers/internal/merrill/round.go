package merrill

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// leastDemand is the weight, out of about 1, that the perturbation cannot explain.
const leastDemand = 1e-6

// pricesIn returns the prices of the vertex in a slot, until the next call.
func (w *sandwich) pricesIn(slot int) []float64 {
	return w.pricesAt(w.set.Vertex(w.vertex, w.vertexIn[slot]))
}

// centroid is the final vertices' weighted mean, where the next round starts.
func (w *sandwich) centroid() []float64 {
	prices := make([]float64, w.n)
	for slot, weight := range w.weights {
		vec.Axpy(prices, weight, w.pricesIn(slot))
	}
	return prices
}

// idles reports whether the final basis all but leaves demand out: its producers
// cancel among themselves, which they can do far from an equilibrium.
func (w *sandwich) idles() bool {
	demand := 0.0
	for slot, l := range w.labelIn {
		if l.source == excessDemand {
			demand += w.weights[slot]
		}
	}
	return demand < leastDemand
}

// round reads an answer off the final basis. Prices are the mean of the
// vertices labelled by demand, where no producer makes a profit, and levels
// are the producers' weights over demand's. Without demand there is no answer.
func (w *sandwich) round() (r Round, ok bool) {
	r.Prices, r.Levels = make([]float64, w.n), make([]float64, len(w.system.Producers))
	demand := 0.0
	for slot, l := range w.labelIn {
		if l.source == excessDemand {
			demand += w.weights[slot] / l.size
			vec.Axpy(r.Prices, w.weights[slot]/l.size, w.pricesIn(slot))
		} else if l.source >= 0 {
			r.Levels[l.source] += w.weights[slot] / l.size
		}
	}
	if !(demand > 0) {
		return r, false
	}
	for j := range r.Levels {
		r.Levels[j] /= demand
	}
	r = w.measure(r.Prices, r.Levels)
	r = tidier(r, w.measure(r.Prices, w.withoutTraces(r.Levels)))
	return tidier(r, w.measure(w.withFreeGoods(r.Prices), r.Levels)), true
}

// measure leaves the point at the prices.
func (w *sandwich) measure(prices, levels []float64) Round {
	prices = slices.Clone(prices)
	market.Normalize(prices)
	w.point.At(prices)
	return Round{market.Answer{Prices: prices, Levels: levels}, w.point.Residual(levels)}
}

// tidier prefers the answer with exact zeros, unless they are clearly wrong.
func tidier(raw, tidy Round) Round {
	if tidy.Residual <= 2*raw.Residual {
		return tidy
	}
	return raw
}

// withoutTraces shuts down the producers that only the grid's error keeps
// running. That error acts as a trace of every good, of size 1/grid, and a
// producer who lives on it makes the whole demand for some good a shortage.
func (w *sandwich) withoutTraces(levels []float64) []float64 {
	sold, _ := w.point.Volumes(levels)
	least := vec.Dot(sold, w.units) / math.Sqrt(float64(w.grid))
	levels = slices.Clone(levels)
	for j, level := range levels {
		net, volume := w.point.Net(j), 0.0
		for k, i := range net.Index {
			volume += level * math.Abs(net.Value[k]) * w.units[i]
		}
		if volume < least {
			levels[j] = 0
		}
	}
	return levels
}

// withFreeGoods sets to 0 the prices that are 0 somewhere in the final set.
func (w *sandwich) withFreeGoods(prices []float64) []float64 {
	prices = slices.Clone(prices)
	for i := range prices {
		if w.set.Low(i) == 0 {
			prices[i] = 0
		}
	}
	return prices
}
