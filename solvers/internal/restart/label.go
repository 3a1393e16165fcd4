package restart

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/simplicial"
)

// A Label stands for the column 1 + z/Size, with a size that keeps it positive.
// With all ones on the right-hand side, a feasible basis then makes a mean of
// the z equal in every row, and by Walras' law that mean is near zero.
type Label struct {
	// Source is at least 0 for a label of the caller's.
	Source int
	Size   float64
}

// The sources of the walks' own labels.
const (
	zeroCoordinate = -1 - iota
	artificial
)

// A Labelling labels the points that have no coordinate of 0.
type Labelling interface {
	// Label writes the column of a point, whose coordinates are in steps of the
	// grid. It reports false to give up the walk.
	Label(column, point []float64) (Label, bool)
	// Describe says what a label is, for a trace.
	Describe(Label) string
}

// Shift turns z into 1 + z/size, and returns the size.
func Shift(z []float64) (size float64) {
	size = 1e-100 // for a point that is exactly an equilibrium
	for _, x := range z {
		size = max(size, 2*math.Abs(x))
	}
	for i, x := range z {
		z[i] = 1 + x/size
	}
	return size
}

// leastMargin is the profit, over revenue plus cost, that is no rounding error.
const leastMargin = 1e-13

// priceLabels label prices with minus the most profitable producer's vector, or
// with excess demand if none makes a profit. The source is the producer's number,
// or the number of producers.
type priceLabels struct {
	*simplicial.Economy
	// units are the prices of one grid step. They also value quantities, so
	// that no label depends on the goods' own units.
	units  []float64
	prices []float64
	// cautious counts a profit only if it would survive half a step in every
	// price, so that producers who undo one another cannot share a final set.
	cautious bool
}

func (l *priceLabels) demand() int { return len(l.Profits) }

// pricesAt returns a grid point's prices, until the next call.
func (l *priceLabels) pricesAt(point []float64) []float64 {
	for i, unit := range l.units {
		l.prices[i] = point[i] * unit
	}
	return l.prices
}

func (l *priceLabels) Label(column, point []float64) (Label, bool) {
	l.Evaluate(l.pricesAt(point))
	source := l.mostProfitable()
	if source == l.demand() {
		for i, held := range l.Endowment {
			column[i] = l.Demand[i] - held
		}
	} else {
		clear(column)
		l.Net(source).AddTo(column, -1)
	}
	for i, unit := range l.units {
		column[i] *= unit
	}
	if source == l.demand() {
		l.raiseTinyDemands(column, point)
	}
	return Label{source, Shift(column)}, true
}

// The least demand that a walk sees is about visibleSteps/grid of the largest excess.
// On coarse grids that is cut to mostFloor, which leaves ordinary demands alone.
const visibleSteps, mostFloor = 100, 0.01

// raiseTinyDemands gives a floor to the demand for each good that nobody owns.
// At a high elasticity that may be 1e-20 of the rest. The walk would take it for 0,
// at which any price below cost clears the market, and wander among those prices.
func (l *priceLabels) raiseTinyDemands(excess, point []float64) {
	if !slices.Contains(l.Endowment, 0) {
		return
	}
	largest, grid := 0.0, 0.0
	for i, z := range excess {
		largest, grid = max(largest, math.Abs(z)), grid+point[i]
	}
	for i, z := range excess {
		if l.Endowment[i] == 0 && z > 0 {
			excess[i] = max(z, min(visibleSteps/grid, mostFloor)*largest)
		}
	}
}

func (l *priceLabels) mostProfitable() int {
	best, most := l.demand(), leastMargin
	for j, profit := range l.Profits {
		if profit > 0 && l.cautious {
			profit -= l.Net(j).AbsDot(l.units) / 2
		}
		if profit <= 0 {
			continue
		}
		if margin := profit / l.Gross(j); margin >= most {
			best, most = j, margin
		}
	}
	return best
}

func (l *priceLabels) Describe(label Label) string {
	if label.Source == l.demand() {
		return "demand"
	}
	return "producer " + l.System.Producers[label.Source].Name
}
