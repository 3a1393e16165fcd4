package interior

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

const (
	// flat is the slope, relative to a market's volume, below which its price
	// counts as undetermined.
	flat = 1e-7
	// Each probe leaves a move along a line of equilibria as it is, and shrinks
	// any other by flat over its slope.
	probes = 3
	// material is a relative loss or surplus that is no rounding error.
	material = 1e-6
)

// Index returns the index of an equilibrium: the sign of the determinant of the
// bordered Jacobian, on its priced goods and running producers. If prices can
// move without leaving equilibrium, it returns 0 and the market that moves most.
func (m *Method) Index(a market.Answer) (index, loose int) {
	g, pt := &m.guess, m.point
	m.guessFromAnswer(a)
	pt.At(a.Prices)
	m.dropTraces()
	// Softer producers leave the digits that tell flat from nearly flat.
	if !m.factorGuess(flat, 1e-3) {
		return 0, 0
	}
	move := Scatter(a.Prices, 1)
	for range probes {
		for i, dp := range move {
			m.right[i] = flat * m.volumes[i] * dp / g.reference[i]
		}
		dp, _ := m.solve()
		copy(move, dp)
	}
	largest := 0.0
	for i, dp := range move {
		if size := math.Abs(dp) / g.reference[i]; size > largest {
			largest, loose = size, i
		}
	}
	if largest > 1e-4 {
		return 0, loose
	}
	return m.lu.Sign(), 0
}

// dropTraces makes idle the producers that run at a loss, and free the goods in
// surplus. An exact answer can keep such traces, if they are worth next to
// nothing, but they tie no price down.
func (m *Method) dropTraces() {
	g, pt := &m.guess, m.point
	for j, profit := range pt.Profits {
		if -profit > material*pt.Gross(j) {
			g.running[j], g.Levels[j] = false, 0
		}
	}
	sold, bought := pt.Volumes(g.Levels)
	for i := range sold {
		g.free[i] = g.free[i] || bought[i] > 0 && sold[i]-bought[i] > material*sold[i]
	}
	m.setVolumes(sold, bought)
}
