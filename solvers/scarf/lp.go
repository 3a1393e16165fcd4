package scarf

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/simplex"
	"github.com/walraslab/walraslab/solvers/internal/simplicial"
	"github.com/walraslab/walraslab/solvers/internal/vec"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// The least weight that a vertex can have is minus its program's reach. The
// equilibrium often lies further outside the final set than Scarf's 1 allows.
const scarfReach, linearizedReach = 1, 10

// wantedFloor is the least share of its barycenter's price that a good keeps, once
// the program has made a wanted good free. Demand is far from linear below it.
const wantedFloor = 0.25

var errFreeAndWanted = errors.New("the linear program gives price 0 to a good that somebody would then take without limit")

// An averagingProgram is Scarf's linear program (pp. 96-97), which seeks the
// mean of the final vertices that needs the least multiple of the endowment w:
//
//	maximise V = sum x  subject to  D'x - Ay <= w,  P'x <= 0,  x, y >= 0.
//
// D and P are demand and profits at the n vertices, and A is the producers'
// vectors at the barycenter. With reach K, D' is D less K/(nK+1) times the sum
// of its columns, and P' likewise. Vertex j then has weight (nK+1) x[j]/V - K.
type averagingProgram struct {
	economy  *simplicial.Economy
	vertices [][]float64 // their prices
	reach    float64
	columns  [][]float64 // of x, then of y
	limits   []float64
}

// averageByLP has no answer unless the linear program has a usable one.
func averageByLP(ctx context.Context, e *simplicial.Economy, final *walk.Outcome, linearized bool) search.Outcome {
	attempt := func(floor float64) (market.Answer, int64, error) {
		answer, pivots, err := newAveragingProgram(e, final, linearized, floor).solve(ctx)
		if err == nil && math.IsInf(e.System.Residuals(answer).Global, 1) {
			err = errFreeAndWanted
		}
		return answer, pivots, err
	}
	answer, pivots, err := attempt(0)
	if linearized && err == errFreeAndWanted {
		first := pivots
		answer, pivots, err = attempt(wantedFloor)
		pivots += first
	}
	out := search.Outcome{End: search.Averaged, Answer: answer}
	if ctx.Err() != nil {
		out = search.Outcome{End: search.Stopped}
	} else if err != nil {
		out = search.Endf(search.Failed, "the final primitive set on grid %d has no average: %v; try a finer grid, or averaging barycenter", final.Size, err)
	}
	out.Pivots = pivots
	return out
}

// newAveragingProgram sets up the program. If linearized, demand includes the
// smooth producers' extra use of inputs at each vertex, over the barycenter's,
// and each price stays above floor times the barycenter's.
func newAveragingProgram(e *simplicial.Economy, final *walk.Outcome, linearized bool, floor float64) *averagingProgram {
	n, centre := len(e.Names), barycenter(e, final)
	lp := &averagingProgram{economy: e, reach: scarfReach}
	if linearized {
		lp.reach = linearizedReach
	}
	e.Evaluate(final.Set.Barycenter(make([]float64, n)))
	nets := make([]linear.Vector, len(e.Profits))
	for k := range nets {
		nets[k] = linear.Vector{Index: e.Net(k).Index, Value: slices.Clone(e.Net(k).Value)}
	}
	demands, profits := newRows(n, n), newRows(len(nets), n)
	for j := range n {
		lp.vertices = append(lp.vertices, final.Set.Shares(make([]float64, n), j, final.Size))
		e.Evaluate(lp.vertices[j])
		for k, profit := range e.Profits {
			profits[k][j] = profit
			if linearized && e.System.Producers[k].Smooth() {
				nets[k].AddTo(e.Demand, centre.Levels[k])
				e.Net(k).AddTo(e.Demand, -centre.Levels[k])
			}
		}
		for i, demand := range e.Demand {
			demands[i][j] = demand
		}
	}

	// Markets' rows are valued at prices that do not depend on units. Profits'
	// rows, which shrink with the grid's step, are scaled to their largest entry.
	units := e.Units
	lp.columns = make([][]float64, n, n+len(profits))
	for i, row := range demands {
		lp.addRow(lp.stretch(row), e.Endowment[i], units[i])
	}
	if linearized {
		profits = append(profits, lp.floorRows(floor)...)
	}
	for _, row := range profits {
		if floats.Max(lp.stretch(row)) > 0 { // else no x could break it
			lp.addRow(row, 0, 1/vec.MaxAbs(row))
		}
	}
	for _, net := range nets {
		column := make([]float64, len(lp.limits))
		net.AddTo(column, -1)
		floats.Mul(column[:n], units)
		lp.columns = append(lp.columns, column)
	}
	return lp
}

// floorRows has, for each price, how far it is below its floor at each vertex.
// Like a profit, its mean must be at most 0.
func (lp *averagingProgram) floorRows(floor float64) [][]float64 {
	n := len(lp.vertices)
	rows := newRows(n, n)
	for i, row := range rows {
		for j, vertex := range lp.vertices {
			row[j] = -vertex[i]
		}
		floats.AddConst(-floor*floats.Sum(row)/float64(n), row)
	}
	return rows
}

func newRows(count, length int) [][]float64 {
	rows := make([][]float64, count)
	for i := range rows {
		rows[i] = make([]float64, length)
	}
	return rows
}

// total is nK+1.
func (lp *averagingProgram) total() float64 { return float64(len(lp.vertices))*lp.reach + 1 }

// stretch turns a row of D or P into that of D' or P', and returns it.
func (lp *averagingProgram) stretch(row []float64) []float64 {
	floats.AddConst(-lp.reach*floats.Sum(row)/lp.total(), row)
	return row
}

// addRow adds the constraint row·x <= limit, times scale.
func (lp *averagingProgram) addRow(row []float64, limit, scale float64) {
	for j, entry := range row {
		lp.columns[j] = append(lp.columns[j], entry*scale)
	}
	lp.limits = append(lp.limits, limit*scale)
}

func (lp *averagingProgram) solve(ctx context.Context) (a market.Answer, pivots int64, err error) {
	n, program := len(lp.vertices), simplex.New(lp.limits)
	for j, column := range lp.columns {
		gain := 0.0
		if j < n {
			gain = 1
		}
		program.Add(column, gain)
	}
	if err := program.Maximise(ctx); err != nil {
		return a, program.Pivots, err
	}
	solution, err := program.Solution()
	if err == nil {
		a, err = lp.answer(solution[:n], solution[n:])
	}
	return a, program.Pivots, err
}

// answer turns the optimum into prices and levels.
func (lp *averagingProgram) answer(x, y []float64) (market.Answer, error) {
	value := floats.Sum(x)
	if !(value > 0) {
		return market.Answer{}, errors.New("in the linear program no multiple of the endowment meets demand")
	}
	point := make([]float64, len(x))
	for j, vertex := range lp.vertices {
		floats.AddScaled(point, lp.total()*x[j]/value-lp.reach, vertex)
	}
	for i, price := range point {
		// Weights may be negative. A price on its bound of 0 is left with rounding error.
		if price < 1e-13 {
			point[i] = 0
		}
	}
	floats.Scale(lp.total()/value, y)
	return lp.economy.Answer(point, y), nil
}
