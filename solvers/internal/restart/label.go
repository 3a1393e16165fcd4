package restart

import (
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/simplicial"
	"github.com/walraslab/walraslab/solvers/internal/vec"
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
	// The least size is for a point that is exactly an equilibrium.
	size = max(1e-100, 2*vec.MaxAbs(z))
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
	// mean is the point of the last answer.
	mean []float64
	// tolerance is the one that answers are graded against.
	tolerance float64
	// cautious counts a profit only if it would survive half a step in every
	// price, so that producers who undo one another cannot share a final set.
	cautious bool
}

func (l *priceLabels) demand() int { return len(l.Profits) }

// pricesAt returns a grid point's prices, until the next call.
func (l *priceLabels) pricesAt(point []float64) []float64 {
	prices, units := l.prices[:len(point)], l.units[:len(point)]
	for i, k := range point {
		prices[i] = k * units[i]
	}
	return prices
}

func (l *priceLabels) Label(column, point []float64) (Label, bool) {
	l.EvaluateProducers(l.pricesAt(point))
	source := l.mostProfitable()
	if source == l.demand() {
		l.EvaluateConsumers()
		demand, held, units := l.Demand[:len(column)], l.Endowment[:len(column)], l.units[:len(column)]
		for i := range column {
			column[i] = (demand[i] - held[i]) * units[i]
		}
		l.raiseTinyDemands(column, point)
	} else {
		clear(column)
		net := l.Net(source)
		for k, i := range net.Index {
			column[i] = -net.Value[k] * l.units[i]
		}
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
	grid := 0.0
	for _, k := range point {
		grid += k
	}
	floor := min(visibleSteps/grid, mostFloor) * vec.MaxAbs(excess)
	for i, z := range excess {
		if z < floor && z > 0 && l.Endowment[i] == 0 {
			excess[i] = floor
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
