package interior

import (
	"context"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

const (
	// startGap is the products' first sum, as a share of wealth. By Walras' law it
	// is the part of spending that is held back, so it must be below 1.
	startGap = 0.5
	// It is first worth trying to finish at an error of finishGap. With fewer products
	// than fewProducts the active set is clear sooner, in proportion.
	finishGap, fewProducts = 1e-3, 100
	// After a failure the error must fall by retryFall, for the active set to be clearer.
	retryFall = 30
	// vanishedGap is a sum of products below which further steps only chase rounding error.
	vanishedGap = 1e-13
	// A price that enters a power changes by at most these shares in a step,
	// beyond which its linearisation is of no use.
	maxFall, maxRise = 0.7, 10
	// A descent that works takes 5 to 30 steps. It has jammed against the
	// boundary if maxShortSteps in a row go less than shortStep of the way.
	maxDescentSteps, maxShortSteps, shortStep = 100, 5, 0.01
	// earlySteps is about as many as most descents take before they finish.
	earlySteps = 10
)

// Descend runs Mehrotra's method from positive prices, and reports whether it reached the tolerance.
func (m *Method) Descend(ctx context.Context, prices []float64) bool {
	return m.DescendWithin(ctx, prices, startGap)
}

// DescendWithin is Descend from products that sum to the given share of wealth.
// The less that is, the nearer to the start the method stays.
func (m *Method) DescendWithin(ctx context.Context, prices []float64, gap float64) bool {
	m.begin(prices, gap)
	tryAt, shortSteps, refined := finishGap*max(1, fewProducts/m.products()), 0, false
	for step := range maxDescentSteps {
		if shortSteps == maxShortSteps || m.Spent(ctx) {
			break
		}
		gap, violation := m.measure()
		// The start may be the answer. The next few iterates are not, and grading them would cost a tenth of the time.
		residuals := market.Infinite
		if step == 0 || step >= earlySteps {
			residuals = m.record(m.producers.x)
		}
		m.count(m.producers.x)
		if !m.predict(ctx) {
			break
		}
		if distance := max(gap, violation); distance < tryAt || residuals.Global < m.problem.Tolerance {
			if m.tryToFinish(ctx, gap, &refined, m.activeSetFromStep) {
				return true
			}
			if gap < vanishedGap*m.problem.Tolerance || m.best.Equations <= m.problem.Tolerance && distance < vanishedGap {
				break
			}
			// The attempt has overwritten the evaluation and the factors.
			tryAt = distance / retryFall
			m.evaluateIterate()
			m.measure()
			if !m.predict(ctx) {
				break
			}
		}
		length := m.correct(gap, violation)
		if !(length > 0) {
			break
		}
		shortSteps++
		if length > shortStep {
			shortSteps = 0
		}
		m.evaluateIterate()
	}
	m.evaluateIterate()
	m.record(m.producers.x)
	return m.Reached()
}

func (m *Method) evaluateIterate() {
	m.ev.EvaluateWithRevenue(m.markets.x, m.producers.x, m.demandScale)
}

// products counts the complementary pairs.
func (m *Method) products() float64 { return float64(len(m.system.Markets) + len(m.producers.x)) }

// begin sets every product to the same share of wealth, which is made 1.
func (m *Method) begin(prices []float64, gap float64) {
	p, y, mu := &m.markets, &m.producers, gap/m.products()
	m.setStart(p.x, prices)
	for i, price := range p.x {
		p.slack[i] = 0
		if !m.signed[i] {
			p.slack[i] = mu / price
		}
	}
	m.ev.Evaluate(p.x)
	for j, profit := range m.ev.Profits {
		// The slack must be well above 0, even for a producer that would profit.
		loss := max(-profit, m.ev.Gross(j)/2)
		if loss == 0 { // it does nothing
			loss = 1
		}
		y.x[j], y.slack[j] = mu/loss, loss
	}
	m.demandScale = 1 - gap
	if m.system.Funds > 0 {
		m.evaluateIterate()
	}
}

// measure sets the Newton system's scales and diagonals at the iterate. It returns the sum of
// the products, and the value of the amounts by which the slacks miss the surpluses and losses.
func (m *Method) measure() (gap, violation float64) {
	ev, p, y := m.ev, &m.markets, &m.producers
	sold, bought := ev.Volumes(market.Answer{Levels: y.x})
	for i, price := range p.x {
		m.excess[i] = sold[i] - bought[i] + (1-m.demandScale)*ev.Demand[i]
		if m.signed[i] {
			m.scaleSigned(i, sold[i], bought[i])
			if i < len(ev.Prices) {
				violation += m.sizes[i] * math.Abs(m.excess[i])
			} else {
				violation += math.Abs(m.excess[i])
			}
			continue
		}
		m.sizes[i], m.volumes[i] = price, max(sold[i], bought[i], p.slack[i])
		m.diagonal[i] = (p.slack[i] + m.leastSlope*m.volumes[i]) / price
		violation += price * math.Abs(m.excess[i]-p.slack[i])
	}
	for j, level := range y.x {
		m.linear.Pairs[j].Diagonal = y.slack[j] / level
		violation += level * math.Abs(ev.Profits[j]+y.slack[j])
	}
	return vec.Dot(p.x, p.slack) + vec.Dot(y.x, y.slack), violation
}

// predict finds the step that would take every product to 0.
func (m *Method) predict(ctx context.Context) bool {
	if !m.factor(ctx, m.producers.x, m.demandScale, m.ev.Demand) {
		return false
	}
	clear(m.markets.target)
	clear(m.producers.target)
	m.direction()
	return true
}

// direction solves for the step towards the targets, and returns the change in demandScale.
func (m *Method) direction() float64 {
	p, y := &m.markets, &m.producers
	for i, price := range p.x {
		p.dx[i] = -m.excess[i]
		if !m.signed[i] {
			p.dx[i] += p.target[i] / price
		}
	}
	for j, level := range y.x {
		y.dx[j] = y.target[j]/level + m.ev.Profits[j]
	}
	change := m.linear.Solve(p.dx, y.dx)
	p.complete()
	y.complete()
	return change
}

// correct turns the predicted step into one that stays inside, takes it, and returns its length.
func (m *Method) correct(gap, violation float64) float64 {
	p, y := &m.markets, &m.producers
	length := m.limit(1)
	// Mehrotra's centring: aim at the gap times the cube of the predicted fall in it.
	ratio := (p.gapAfter(length) + y.gapAfter(length)) / gap
	target := min(ratio*ratio*ratio, 1) * gap
	// Products that vanish before the slacks are right would jam the steps, so they stay
	// above 1% of the violation. Below a violation of 0.1 that floor falls as its square,
	// to keep convergence fast.
	target = max(target, 0.01*violation*min(1, 10*violation))
	// They never rise above where they are, or where they start.
	target = min(target, max(gap, startGap))
	p.aim(target/m.products(), length)
	y.aim(target/m.products(), length)
	change := m.direction()
	// Go 99% of the way to the boundary, and nearer as the errors vanish.
	length = m.limit(max(0.99, 1-max(gap, violation, 1e-6)))
	if change < 0 {
		length = min(length, -maxFall*m.demandScale/change)
	}
	p.move(length)
	y.move(length)
	m.demandScale += length * change
	return length
}

// limit returns how much of the step can be taken, going the given part of the way to 0.
func (m *Method) limit(part float64) float64 {
	p := &m.markets
	worst := max(1, p.fall()/part, m.producers.fall()/part)
	for i, curved := range m.curved {
		if !curved {
			continue
		}
		if change := p.dx[i] / p.x[i]; -change > worst*maxFall {
			worst = -change / maxFall
		} else if change > worst*maxRise {
			worst = change / maxRise
		}
	}
	return 1 / max(worst, m.factorSteps(p.dx))
}

// activeSetFromStep reads the active set off the predicted step: of each pair, the
// one that falls faster is on its way to 0. That test has no units.
func (m *Method) activeSetFromStep() {
	a, p, y := &m.active, &m.markets, &m.producers
	for i, price := range p.x {
		if m.signed[i] {
			a.free[i], a.x[i] = false, price+p.dx[i]
			continue
		}
		a.free[i] = p.dx[i]/price < p.dslack[i]/p.slack[i]
		a.reference[i], a.x[i] = price, max(price+p.dx[i], price*(1-maxFall))
	}
	for j, level := range y.x {
		a.running[j] = y.dx[j]/level > y.dslack[j]/y.slack[j]
		a.levels[j] = level + y.dx[j]
	}
}
