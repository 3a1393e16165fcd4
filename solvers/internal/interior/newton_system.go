package interior

import (
	"context"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A newtonSystem is the linear system of a step, in the unknowns x, the levels y
// and one more unknown t:
//
//	(J + diag(diagonal)) dx + A dy - extra dt = right
//	           -G' dx + diag(softness) dy     = rightLevels
//	                       endowment . dx     = 0
//
// J is the Jacobian of excess supply, A has the producers' net outputs, and G the
// gradients of their profits. Each phase chooses the two diagonals: an infinite
// entry holds that unknown still. The last row fixes the price level, and dt
// absorbs the equation that Walras' law makes redundant: it adds a multiple of
// some extra demand. In Mehrotra's method that is the consumers' own, so dt is
// the change in demandScale.
type newtonSystem struct {
	linear *linear.System
	// diagonal is by unknown. A producer's softness is the Diagonal of its linear.Pair.
	diagonal []float64
	// right and rightLevels become dx and dy.
	right, rightLevels []float64
	// volumes and sizes are linear's: positive and typical of each row and unknown.
	volumes, sizes []float64
	// gauge is the last row.
	gauge []float64
	// leastSlope is the least that a surplus is taken to rise with its own price,
	// relative to its volume. It holds still a price that no market determines.
	leastSlope float64
}

func (m *Method) layOut(pool *vec.Pool) {
	s, n := m.system, m.system.Size()
	m.diagonal, m.right, m.rightLevels = pool.Take(n), pool.Take(n), pool.Take(len(s.Producers))
	m.volumes, m.sizes = pool.Take(n), pool.Take(n)
	m.linear = linear.NewSystem()
	m.linear.Volumes, m.linear.Sizes, m.gauge = m.volumes, m.sizes, pool.Take(n)
	m.linear.Storage = m.problem.Storage
	for i, held := range s.Endowment {
		if !m.signed[i] { // a bad's price may be 0, or cancel the others
			m.gauge[i] = held
		}
	}
	for range s.Producers {
		m.linear.Pairs = append(m.linear.Pairs, linear.Pair{})
	}
	m.useNets()
	// A slope above the economy's weakest would slow the steps. Along a chain of n
	// markets that is about 1/n^2.
	m.leastSlope = min(1e-10, 1e-4/float64(n)/float64(n))
}

// useNets makes A and G the evaluator's own vectors.
func (m *Method) useNets() {
	for j := range m.linear.Pairs {
		m.linear.Pairs[j].Column, m.linear.Pairs[j].Row = m.ev.Net(j), m.ev.ProfitGradient(j)
	}
}

// assemble sets up the system at the last evaluation.
func (m *Method) assemble(levels []float64, demandScale float64, extra []float64) {
	m.linear.Reset(len(m.diagonal))
	copy(m.linear.Diagonal, m.diagonal)
	m.ev.AddJacobian(&m.linear.Matrix, levels, demandScale)
	m.linear.BorderColumn, m.linear.BorderRow = extra, m.gauge
	if m.spending != nil { // which fixes the price level, and leaves no equation redundant
		m.linear.BorderColumn, m.linear.BorderRow = nil, nil
	}
}

// factor assembles and factors the system, and reports whether it is regular.
func (m *Method) factor(ctx context.Context, levels []float64, demandScale float64, extra []float64) bool {
	m.assemble(levels, demandScale, extra)
	err := m.linear.Factor(ctx)
	m.noteFailure(err)
	return err == nil
}

// solve turns right and rightLevels into dx and dy, and returns dt.
func (m *Method) solve() float64 { return m.linear.Solve(m.right, m.rightLevels) }

// scaleSigned sets the size and volume of an unknown that is free in sign, and
// gives it the least diagonal.
func (m *Method) scaleSigned(i int, sold, bought float64) {
	m.sizes[i] = max(math.Abs(m.ev.X[i]), m.units[i])
	if volume := max(sold, bought); volume > 0 {
		m.volumes[i] = max(volume, leastVolume)
	} else if !(m.volumes[i] > 0) {
		m.volumes[i] = m.units[i]
	}
	m.diagonal[i] = m.leastSlope * m.volumes[i] / m.sizes[i]
	if m.isFund(i) { // the Jacobian has 1 there
		m.sizes[i], m.diagonal[i] = m.volumes[i], 0
	}
}

// leastVolume keeps quotients of volumes within float64's range.
const leastVolume = 1e-280
