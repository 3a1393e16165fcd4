package interior

import (
	"math"
	"sync"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A linear system gives the Newton step in prices, with levels eliminated:
//
//	(J + diag(own) + A diag(weights) A') dp - extra dx = right
//	                                       gauge . dp = 0
//
// J is the slope of excess supply and A the producers' net outputs. The last
// row fixes the price level. The last unknown adds a multiple of some extra
// demand, which absorbs the equation that Walras' law makes redundant.
type linear struct {
	own     []float64 // by market; infinite holds that price still
	weights []float64 // by producer: the rise in level for a unit of profit
	// right becomes the solution: dp, then dx.
	right []float64
	// volumes are positive amounts that show the size of each market.
	volumes []float64

	*square
	// reduced says that matrix is the small system of lowRank.
	reduced bool
	// rowScales free the choice of pivots from the goods' units.
	rowScales []float64
}

// A square is the part of the workspace that grows as the square of the markets.
type square struct {
	matrix  vec.Matrix
	lu      vec.LU
	lowRank lowRank
}

// squares carry their storage, but no numbers, from one search to the next.
var squares = sync.Pool{New: func() any { return new(square) }}

// Release ends the workspace's use, and leaves its storage for the next search.
func (l *linear) Release() {
	squares.Put(l.square)
	l.square = nil
}

func newLinear(pool *vec.Pool, n, m int) linear {
	s := squares.Get().(*square)
	return linear{own: pool.Take(n), weights: pool.Take(m), right: pool.Take(n + 1), volumes: pool.Take(n), rowScales: pool.Take(n), square: s}
}

func (l *linear) factor(pt *market.Point, levels []float64, scale float64, extra, gauge []float64) bool {
	if l.reduced = l.reduce(pt, scale, extra, gauge); !l.reduced {
		l.assemble(pt, levels, scale, extra, gauge)
	}
	return l.lu.Factor(&l.matrix)
}

// assemble sets l.matrix to the full system.
func (l *linear) assemble(pt *market.Point, levels []float64, scale float64, extra, gauge []float64) {
	n := len(l.own)
	l.matrix.Reshape(n+1, n+1)
	clear(l.matrix.Data)
	pt.AddSlopes(&l.matrix, levels, scale)
	pt.AddNetProducts(&l.matrix, l.weights)
	for i, own := range l.own {
		row := l.matrix.Row(i)
		if math.IsInf(own, 1) {
			clear(row)
			row[i], l.rowScales[i] = 1e100, 0
			continue
		}
		row[i] += own + ridge*math.Abs(row[i])
		row[n] = -extra[i]
		l.rowScales[i] = 1 / (math.Abs(row[i])*pt.Prices[i] + l.volumes[i])
		vec.Scale(row, l.rowScales[i])
	}
	vec.Axpy(l.matrix.Row(n), 1/vec.Dot(gauge, pt.Prices), gauge)
}

func (l *linear) solve() (dp []float64, dx float64) {
	n := len(l.own)
	if l.reduced {
		return l.right[:n], l.lowRank.solve(&l.lu, l.right)
	}
	multiply(l.right, l.rowScales)
	l.right[n] = 0
	l.lu.Solve(l.right)
	return l.right[:n], l.right[n]
}

// ridge is the least addition to the diagonal that survives rounding. It keeps
// the system regular where prices are not unique.
const ridge = 2e-15

// leastSlope is the least that a market's surplus is taken to rise with its price,
// relative to its volume.
const leastSlope = 1e-10

// stiffness is the largest weight, relative to the markets' own slopes, that
// elimination can bear: it costs that many digits of J, and a step gains as many.
const stiffness = 1e8

// maxWeight returns the weight that stands in for an infinite one.
func (l *linear) maxWeight(net *market.Sparse, prices []float64) float64 {
	sum := 0.0
	for k, i := range net.Index {
		sum += net.Value[k] * net.Value[k] * prices[i] / l.volumes[i]
	}
	if sum == 0 {
		return 0
	}
	return stiffness / sum
}
