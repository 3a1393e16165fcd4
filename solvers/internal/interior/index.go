package interior

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/start"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

const (
	// flat is the slope, relative to a market's volume, below which its price may be undetermined.
	flat = 1e-7
	// probeSoftness lets producers give a little. Eliminating rigid ones would
	// leave eight digits of the Jacobian, too few to tell a slope of flat from 0.
	probeSoftness = 1e-5
	// Each inverse iteration leaves a move along a line of equilibria as it is,
	// and shrinks any other by flat over its slope. leastMove is what must remain.
	inverseIterations, leastMove = 3, 1e-4
	// material is a relative loss or surplus that is no rounding error.
	material = 1e-6
	// exact is the residual that a neighbouring equilibrium must reach.
	exact = 1e-12
)

// A Regularity is what the Jacobian says of an equilibrium.
type Regularity struct {
	// Index is the sign of the bordered Jacobian's determinant, on the priced goods
	// and running producers. It is 0 in a continuum, or if the Jacobian is singular.
	Index int
	// Loose is the market whose price moves most along a continuum, or None.
	Loose int
}

// Examine finds the index of an equilibrium of a closed system, and whether
// prices can move without leaving equilibrium.
func Examine(ctx context.Context, s *market.System, a market.Answer) Regularity {
	m := New(search.Problem{System: s, Tolerance: exact}, math.MaxInt64)
	defer m.Release()
	if !m.factorAt(ctx, a, flat, probeSoftness) {
		return Regularity{Loose: market.None}
	}
	move, loose := m.flattestMove(a)
	if loose == market.None {
		return Regularity{m.linear.Sign(), loose}
	}
	// The Jacobian is as flat near a bifurcation, or along a long chain, as in a
	// continuum. Only in a continuum is there an equilibrium wherever a move ends.
	for _, length := range []float64{1e-2, -1e-2, 1e-3, -1e-3} {
		if m.staysAfter(ctx, a, move, length, loose) {
			return Regularity{0, loose}
		}
	}
	if !m.factorAt(ctx, a, m.leastSlope, probeSoftness) {
		return Regularity{Loose: market.None}
	}
	return Regularity{m.linear.Sign(), market.None}
}

// factorAt factors the system of an answer's active set. Producers that run at a
// loss count as idle, and goods in surplus as free: an equilibrium in the limit
// keeps such traces, but they tie no price down.
func (m *Method) factorAt(ctx context.Context, at market.Answer, slope, softness float64) bool {
	a, ev := &m.active, m.ev
	m.activeSetFromAnswer(at)
	ev.EvaluateWithRevenue(a.x, a.levels, 1)
	for j, profit := range ev.Profits {
		if a.running[j] && -profit > material*ev.Gross(j) {
			a.running[j], a.levels[j] = false, 0
		}
	}
	sold, bought := ev.Volumes(market.Answer{Levels: a.levels})
	for i := range at.Prices {
		a.free[i] = a.free[i] || bought[i] > 0 && sold[i]-bought[i] > material*sold[i]
	}
	return m.factorActiveSet(ctx, slope, softness)
}

// flattestMove finds by inverse iteration a move of prices that all but keeps
// the equilibrium, and the market that it moves most: by its size. That is None if there is no such move.
func (m *Method) flattestMove(a market.Answer) (move []float64, loose int) {
	move = start.Scatter(m.sizes[:len(a.Prices)], 1)
	for range inverseIterations {
		clear(m.right)
		clear(m.rightLevels)
		for i, change := range move {
			m.right[i] = flat * m.volumes[i] * (change / m.sizes[i])
		}
		m.solve()
		copy(move, m.right)
	}
	most, loose := leastMove, market.None
	for i, change := range move {
		// The price of a room that nobody fills follows from the rest.
		if size := math.Abs(change) / m.sizes[i]; size > most && m.system.Kinds[i] != market.Room {
			most, loose = size, i
		}
	}
	vec.Scale(move, 1/most)
	return move, loose
}

// staysAfter reports whether there is an equilibrium about where some length of a move ends.
func (m *Method) staysAfter(ctx context.Context, a market.Answer, move []float64, length float64, loose int) bool {
	const slip = 0.1 // of the move, for a continuum that curves
	a.Prices = slices.Clone(a.Prices)
	vec.Axpy(a.Prices, length, move)
	m.Forget()
	if !m.Polish(ctx, a) {
		m.activeSetFromAnswer(a)
		m.finish(ctx, true)
	}
	return m.Reached() && math.Abs(m.best.x[loose]-a.Prices[loose]) <= slip*math.Abs(length*move[loose])
}
