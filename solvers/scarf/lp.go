package scarf

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/simplex"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// The least weight that a vertex can have is minus its program's reach. The
// equilibrium often lies further outside the final set than Scarf's 1 allows.
const scarfReach, linearizedReach = 1, 10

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
	vertices [][]float64 // their prices
	reach    float64
	columns  [][]float64 // of x, then of y
	limits   []float64
}

// averageByLP has no answer unless the linear program has a usable one.
func averageByLP(ctx context.Context, system *market.System, final *walk.Outcome, linearized bool) search.Outcome {
	answer, pivots, err := newAveragingProgram(system, final, linearized).solve(ctx)
	if err == nil && math.IsInf(system.Residual(answer), 1) {
		err = errFreeAndWanted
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
// smooth producers' extra use of inputs at each vertex, over the barycenter's.
func newAveragingProgram(system *market.System, final *walk.Outcome, linearized bool) *averagingProgram {
	n, centre := len(system.Markets), barycenter(system, final)
	lp := &averagingProgram{reach: scarfReach}
	if linearized {
		lp.reach = linearizedReach
	}
	atCentre, pt := system.NewPoint(), system.NewPoint()
	atCentre.At(centre.Prices)
	demands, profits := newRows(n, n), newRows(len(system.Producers), n)
	for j := range n {
		lp.vertices = append(lp.vertices, final.Set.Shares(make([]float64, n), j, final.Size))
		pt.At(lp.vertices[j])
		for k, profit := range pt.Profits {
			profits[k][j] = profit
			if linearized && system.Producers[k].Smooth() {
				atCentre.Net(k).AddTo(pt.Demand, centre.Levels[k])
				pt.Net(k).AddTo(pt.Demand, -centre.Levels[k])
			}
		}
		for i, demand := range pt.Demand {
			demands[i][j] = demand
		}
	}

	// Markets' rows are valued at prices that do not depend on units. Profits'
	// rows, which shrink with the grid's step, are scaled to their largest entry.
	units := system.StartPrices()
	lp.columns = make([][]float64, n, n+len(profits))
	for i, row := range demands {
		lp.addRow(lp.stretch(row), system.Endowment[i], units[i])
	}
	for _, row := range profits {
		if floats.Max(lp.stretch(row)) > 0 { // else no x could break it
			lp.addRow(row, 0, 1/floats.Norm(row, math.Inf(1)))
		}
	}
	for k := range system.Producers {
		column := make([]float64, len(lp.limits))
		atCentre.Net(k).AddTo(column, -1)
		floats.Mul(column[:n], units)
		lp.columns = append(lp.columns, column)
	}
	return lp
}

func newRows(count, length int) [][]float64 {
	rows := make([][]float64, count)
	for i := range rows {
		rows[i] = make([]float64, length)
	}
	return rows
}

// span is nK+1.
func (lp *averagingProgram) span() float64 { return float64(len(lp.vertices))*lp.reach + 1 }

// stretch turns a row of D or P into that of D' or P', and returns it.
func (lp *averagingProgram) stretch(row []float64) []float64 {
	floats.AddConst(-lp.reach*floats.Sum(row)/lp.span(), row)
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
	a := market.Answer{Prices: make([]float64, len(x)), Levels: y}
	for j, vertex := range lp.vertices {
		floats.AddScaled(a.Prices, lp.span()*x[j]/value-lp.reach, vertex)
	}
	for i, price := range a.Prices {
		a.Prices[i] = max(price, 0) // weights may be negative
	}
	market.Normalize(a.Prices)
	floats.Scale(lp.span()/value, a.Levels)
	return a, nil
}
