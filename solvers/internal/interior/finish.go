package interior

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A guess says which goods are free and which producers run, at an answer.
type guess struct {
	market.Answer
	free, running []bool
	// reference has a positive price for each good, to measure a free one by.
	reference []float64
	// faint leaves free goods at their tiny reference prices, not at 0. It is for
	// economies that need a smooth producer to turn free goods into free goods,
	// which at 0 has no best way to do it.
	faint bool
}

const (
	maxFinishSteps = 30
	// margin is how far below the tolerance to go if a step can, so that the
	// answer survives being restated and its prices are as good as its residual.
	margin = 1e-2
	// noise is a relative shortage or profit that rounding could explain.
	noise = 1e-14
	// leastVolume keeps quotients of volumes within float64's range.
	leastVolume = 1e-280
)

// tryToFinish finishes from a guess made where the products sum to gap.
func (m *Method) tryToFinish(ctx context.Context, gap float64, guess func()) bool {
	guess()
	if m.finish(ctx, false) {
		return true
	}
	if gap > m.problem.Tolerance {
		return false
	}
	guess()
	return m.finish(ctx, true)
}

// guessFromStep reads the guess off the predicted step: of each pair, the one
// that falls faster is on its way to 0. That test has no units.
func (m *Method) guessFromStep() {
	g, p, y := &m.guess, &m.markets, &m.producers
	for i, price := range p.x {
		g.free[i] = p.dx[i]/price < p.dslack[i]/p.slack[i]
		g.reference[i], g.Prices[i] = price, max(price+p.dx[i], price*(1-maxFall))
	}
	for j, level := range y.x {
		g.running[j] = y.dx[j]/level > y.dslack[j]/y.slack[j]
		g.Levels[j] = level + y.dx[j]
	}
}

// Polish tries to finish from an answer that is nearly right, and reports
// whether it reached the tolerance.
func (m *Method) Polish(ctx context.Context, near market.Answer) bool {
	m.guessFromAnswer(near)
	return m.finish(ctx, false)
}

func (m *Method) guessFromAnswer(near market.Answer) {
	g, wealth := &m.guess, vec.Dot(near.Prices, m.system.Endowment)
	copy(g.Prices, near.Prices)
	copy(g.reference, near.Prices)
	copy(g.Levels, near.Levels)
	if slices.Contains(near.Prices, 0) {
		start := m.system.StartPrices()
		level := wealth / vec.Dot(start, m.system.Endowment)
		for i, price := range near.Prices {
			if price == 0 {
				g.reference[i] = 1e-3 * level * start[i]
			}
		}
	}
	for i, price := range near.Prices {
		g.free[i], m.volumes[i] = price == 0, 1e-6*wealth/g.reference[i]
	}
	for j, level := range near.Levels {
		g.running[j] = level > 0
	}
}

// finish takes Newton steps on the priced goods and running producers, and
// mends the guess where it proves wrong.
func (m *Method) finish(ctx context.Context, faint bool) bool {
	m.guess.faint = faint
	// Giving up early is cheap at first, when the guess is likely to be wrong.
	m.finishes++
	last, setbacks, patience := math.Inf(1), 0, min(1+m.finishes, 8)
	for range maxFinishSteps {
		m.impose()
		residual, sold, bought := m.record(m.guess.Levels)
		stalled := !(residual < last/2)
		if stalled {
			setbacks++
		}
		if residual <= margin*m.problem.Tolerance || residual <= m.problem.Tolerance && stalled || setbacks > patience || math.IsInf(residual, 1) || m.Spent(ctx) {
			break
		}
		last = residual
		m.count(residual)
		if !m.finishStep(sold, bought) {
			break
		}
	}
	return m.bestResidual <= m.problem.Tolerance
}

// impose sets free prices and idle levels to 0, and evaluates the point there.
func (m *Method) impose() {
	g := &m.guess
	for j, level := range g.Levels {
		// A smooth producer's costs are positive, so a free output cannot cover them.
		pointless := !g.faint && m.system.Producers[j].Smooth() && m.allFree(j, true)
		if g.running[j] = g.running[j] && level > 0 && !pointless; !g.running[j] {
			g.Levels[j] = 0
		}
	}
	if !g.faint {
		m.system.KeepPriced(g.free, g.running)
	}
	for i, free := range g.free {
		if free && g.faint {
			g.Prices[i] = g.reference[i]
		} else if free {
			g.Prices[i] = 0
		} else if !(g.Prices[i] > 0) {
			g.Prices[i] = g.reference[i] * (1 - maxFall)
		}
	}
	m.point.At(g.Prices)
}

// setVolumes updates the volumes at the guess. A market in which nothing
// changes hands keeps its last.
func (m *Method) setVolumes(sold, bought []float64) {
	for i := range sold {
		if volume := max(sold[i], bought[i]); volume > 0 {
			m.volumes[i] = max(volume, leastVolume)
		}
	}
}

func (m *Method) finishStep(sold, bought []float64) bool {
	g := &m.guess
	m.mendGuess(sold, bought)
	dp := m.stepLevels()
	for i, change := range dp {
		if price := g.Prices[i]; !g.free[i] {
			g.free[i], g.Prices[i] = price+change <= noise*price, price+change
		}
	}
	return dp != nil
}

// mendGuess prices the goods that are short and starts the producers that would
// profit. It sets right to the shortages.
func (m *Method) mendGuess(sold, bought []float64) {
	g, pt := &m.guess, m.point
	m.setVolumes(sold, bought)
	for i, price := range g.Prices {
		m.right[i] = bought[i] - sold[i]
		g.free[i] = g.free[i] && m.right[i] <= noise*bought[i]
		if price > 0 {
			g.reference[i] = price
		}
		if sold[i] == 0 && bought[i] > 0 {
			m.startSupplier(i)
		}
	}
	for j, profit := range pt.Profits {
		g.running[j] = g.running[j] || profit > 0 && profit > noise*pt.Gross(j)
	}
}

// factorGuess makes the linear system in which free goods stay free, idle
// producers stay idle, and running ones break even. A price that no market
// determines is held by a slope of own, relative to its market's volume.
func (m *Method) factorGuess(own, firmness float64) bool {
	g, pt := &m.guess, m.point
	for i, free := range g.free {
		if m.own[i] = own * m.volumes[i] / g.reference[i]; free {
			m.own[i] = math.Inf(1)
		}
	}
	for j, running := range g.running {
		if m.weights[j] = 0; running && !m.allFree(j, false) {
			m.weights[j] = firmness * m.maxWeight(pt.Net(j), g.reference)
		}
	}
	return m.factor(pt, g.Levels, 1, pt.Demand, m.system.Endowment)
}

// stepLevels takes the levels' part of the Newton step that makes up the
// shortages in right, and returns the prices' part, or nil if there is no step.
func (m *Method) stepLevels() []float64 {
	if !m.factorGuess(leastSlope, 1) {
		return nil
	}
	pt := m.point
	for j, weight := range m.weights {
		if weight != 0 {
			pt.Net(j).AddTo(m.right, -weight*pt.Profits[j])
		}
	}
	dp, _ := m.solve()
	for j, weight := range m.weights {
		if weight != 0 {
			m.guess.Levels[j] += weight * (pt.Profits[j] + pt.Net(j).Dot(dp))
		}
	}
	return dp
}

// startSupplier starts the producer who would be first to break even if the
// price of good i rose. Demand may be far too small for the steps to find them.
func (m *Method) startSupplier(i int) {
	best, least := -1, math.Inf(1)
	for j, profit := range m.point.Profits {
		if output := m.point.Net(j).At(i); output > 0 && -profit < least*output {
			best, least = j, -profit/output
		}
	}
	if best >= 0 {
		m.guess.running[best] = true
	}
}

// allFree reports whether all of producer j's goods are free, or all its outputs.
func (m *Method) allFree(j int, outputsOnly bool) bool {
	net := m.point.Net(j)
	for k, i := range net.Index {
		if !m.guess.free[i] && (net.Value[k] > 0 || !outputsOnly) {
			return false
		}
	}
	return true
}
