package interior

import (
	"math"

	"github.com/walraslab/walraslab/internal/market"
	"github.com/walraslab/walraslab/internal/vec"
)

// A linear system gives the Newton step in prices, with levels eliminated:
//
//	(J + diag(own) + A diag(weights) A') dp - Demand dscale = right
//	                                         Endowment . dp = 0
//
// J is the slope of excess supply and A the producers' net outputs. The last
// row fixes the price level. The last unknown scales all demand: it absorbs
// the equation that Walras' law makes redundant, and is 1 at an equilibrium.
type linear struct {
	own     []float64 // by market; infinite holds that price still
	weights []float64 // by producer: the rise in level for a unit of profit
	// right becomes the solution: dp, then dscale.
	right []float64

	matrix *vec.Matrix
	lu     vec.LU
	// rowScales free the choice of pivots from the goods' units.
	rowScales []float64
}

func newLinear(pool *vec.Pool, n, m int) linear {
	return linear{own: pool.Take(n), weights: pool.Take(m), right: pool.Take(n + 1), rowScales: pool.Take(n), matrix: vec.NewMatrix(n+1, n+1)}
}

func (l *linear) factor(pt *market.Point, endowment, levels, volumes []float64, scale float64) bool {
	n := len(l.own)
	l.matrix.Zero()
	pt.AddSlopes(l.matrix, levels, scale)
	pt.AddNetProducts(l.matrix, l.weights)
	for i, own := range l.own {
		row := l.matrix.Row(i)
		if math.IsInf(own, 1) {
			clear(row)
			row[i], l.rowScales[i] = 1e100, 0
			continue
		}
		row[i] += own
		row[n] = -pt.Demand[i]
		l.rowScales[i] = 1 / (math.Abs(row[i])*pt.Prices[i] + volumes[i])
		for k := range row {
			row[k] *= l.rowScales[i]
		}
	}
	vec.Axpy(l.matrix.Row(n), 1/vec.Dot(endowment, pt.Prices), endowment)
	return l.lu.Factor(l.matrix)
}

func (l *linear) solve() (dp []float64, dscale float64) {
	n := len(l.own)
	for i, factor := range l.rowScales {
		l.right[i] *= factor
	}
	l.right[n] = 0
	l.lu.Solve(l.right)
	return l.right[:n], l.right[n]
}

// stiffness is the largest weight, relative to the markets' own slopes, that
// elimination can bear: it costs that many digits of J, and a step gains as many.
const stiffness = 1e8

// maxWeight returns the weight that stands in for an infinite one.
func maxWeight(net market.Sparse, prices, volumes []float64) float64 {
	sum := 0.0
	for k, i := range net.Index {
		sum += net.Value[k] * net.Value[k] * prices[i] / volumes[i]
	}
	if sum == 0 {
		return 0
	}
	return stiffness / sum
}
