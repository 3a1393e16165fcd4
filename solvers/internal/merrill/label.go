package merrill

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// leastMargin is the profit, over revenue plus cost, that is no rounding error.
const leastMargin = 1e-13

// A source says where a label came from: a producer's index, or one of these.
type source int

const (
	excessDemand source = -1 - iota
	zeroPrice
	artificial
)

// A label stands for the column 1 + z/size, with a size that keeps it positive.
// With all ones on the right-hand side, a feasible basis then makes a mean of
// the z equal in every market, and by Walras' law that mean is near zero.
type label struct {
	source source
	size   float64
}

// A labelling gives the real layer's labels.
type labelling struct {
	system *market.System
	point  *market.Point
	// units are the prices of one grid step. They also value quantities, so
	// that no label depends on the goods' own units.
	units  []float64
	prices []float64
	// cautious counts a profit only if it would survive half a step in every
	// price, so that producers who undo one another cannot share a final set.
	cautious bool
}

func newLabelling(s *market.System) *labelling {
	return &labelling{system: s, point: s.NewPoint(), units: s.StartPrices(), prices: make([]float64, len(s.Markets))}
}

// pricesAt returns a grid point's prices, until the next call.
func (l *labelling) pricesAt(k []int) []float64 {
	for i, unit := range l.units {
		l.prices[i] = float64(k[i]) * unit
	}
	return l.prices
}

// real writes the label of a point with no zero price: z is minus the most
// profitable producer's vector, or excess demand if none makes a profit.
func (l *labelling) real(column []float64, k []int) label {
	l.point.At(l.pricesAt(k))
	from := l.mostProfitable()
	if from == excessDemand {
		for i, held := range l.system.Endowment {
			column[i] = l.point.Demand[i] - held
		}
	} else {
		clear(column)
		l.point.Net(int(from)).AddTo(column, -1)
	}
	for i, unit := range l.units {
		column[i] *= unit
	}
	return label{from, shift(column)}
}

func (l *labelling) mostProfitable() source {
	best, most := excessDemand, leastMargin
	for j, profit := range l.point.Profits {
		if profit > 0 && l.cautious {
			profit -= l.point.Net(j).Gross(l.units) / 2
		}
		if profit > 0 {
			if margin := profit / l.point.Gross(j); margin >= most {
				best, most = source(j), margin
			}
		}
	}
	return best
}

// shift turns z into 1 + z/size, and returns the size.
func shift(z []float64) (size float64) {
	size = 1e-100 // for a point that is exactly an equilibrium
	for _, x := range z {
		size = max(size, 2*math.Abs(x))
	}
	for i, x := range z {
		z[i] = 1 + x/size
	}
	return size
}
