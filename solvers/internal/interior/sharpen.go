package interior

import (
	"context"
	"math"
)

const (
	// maxGlut is the relative surplus that a priced good may show in a sharp answer.
	maxGlut         = 1e-10
	maxSharpenSteps = 12
	// maxLogStep limits the change in a log price.
	maxLogStep = 20
)

// hasGlut reports whether a good with a price is in surplus at the point.
func (m *Method) hasGlut(sold, bought []float64) bool {
	for i, price := range m.point.Prices {
		if price > 0 && sold[i]-bought[i] > max(maxGlut, m.problem.Tolerance)*sold[i] {
			return true
		}
	}
	return false
}

// sharpen tries to clear the markets whose value is too small for the residual
// to see, where a price could be wrong by orders of magnitude. Demand there is
// close to a power of the price, so the steps are taken in logs.
func (m *Method) sharpen(ctx context.Context) {
	g, pt := &m.guess, m.point
	m.blunt, g.faint = false, false // one try is enough
	m.guessFromAnswer(m.best)
	for range maxSharpenSteps {
		for j, level := range g.Levels {
			g.Levels[j] = max(level, 0)
		}
		pt.At(g.Prices)
		residual, sold, bought := pt.Measure(g.Levels)
		if residual <= m.problem.Tolerance && !m.hasGlut(sold, bought) {
			m.keep(g.Levels, residual)
			return
		}
		if math.IsInf(residual, 1) || m.Spent(ctx) {
			return
		}
		m.count(residual)
		m.mendGuess(sold, bought)
		for i := range sold {
			if sold[i] > bought[i] && bought[i] > 0 {
				m.right[i] = bought[i] * math.Log(bought[i]/sold[i])
			}
		}
		for i, dp := range m.stepLevels() {
			if price := g.Prices[i]; price > 0 {
				g.Prices[i] *= math.Exp(max(-maxLogStep, min(dp/price, maxLogStep)))
			}
		}
	}
}
