package interior

import (
	"context"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

const (
	// startGap is the products' first sum, as a share of wealth.
	startGap = 0.5
	// finishGap is the sum at which it is first worth trying to finish.
	finishGap = 1e-3
	// A price that enters a power changes by at most these shares in a step.
	maxFall, maxRise = 0.7, 10
)

// Descend runs the method from positive prices, and reports whether it reached the tolerance.
func (m *Method) Descend(ctx context.Context, prices []float64) bool {
	return m.DescendWithin(ctx, prices, startGap)
}

// DescendWithin is Descend from products that sum to the given share of wealth.
// The less that is, the nearer to the start the method stays.
func (m *Method) DescendWithin(ctx context.Context, prices []float64, gap float64) bool {
	m.begin(prices, gap)
	tryAt, stuck := finishGap, 0
	for it := 0; it < 100 && stuck < 5 && !m.Spent(ctx); it++ {
		residual, gap, violation := m.measure()
		m.count(residual)
		if !m.predict() {
			break
		}
		if e := max(gap, violation); e < tryAt || residual < m.problem.Tolerance {
			if m.tryToFinish(ctx, gap, m.guessFromStep) {
				return true
			}
			tryAt = e / 30
			m.point.At(m.markets.x)
			m.measure()
			if !m.predict() {
				break
			}
		}
		length := m.correct(gap, violation)
		if !(length > 0) {
			break
		}
		if stuck++; length > 0.01 {
			stuck = 0
		}
		m.point.At(m.markets.x)
	}
	return m.bestResidual <= m.problem.Tolerance
}

func (m *Method) size() float64 { return float64(len(m.markets.x) + len(m.producers.x)) }

// begin sets every product to the same share of wealth, which is made 1.
func (m *Method) begin(prices []float64, gap float64) {
	wealth, mu := vec.Dot(prices, m.system.Endowment), gap/m.size()
	for i, p := range prices {
		m.markets.x[i] = p / wealth
		m.markets.slack[i] = mu / m.markets.x[i]
	}
	m.point.At(m.markets.x)
	for j, profit := range m.point.Profits {
		loss := max(-profit, 0.5*m.point.Gross(j))
		if loss == 0 { // a producer that does nothing
			loss = 1
		}
		m.producers.x[j], m.producers.slack[j] = mu/loss, loss
	}
	m.scale = 1 - gap
}

// measure records the point. It returns its residual, the sum of the products,
// and the value of the slacks' errors.
func (m *Method) measure() (residual, gap, violation float64) {
	pt, p, y := m.point, &m.markets, &m.producers
	residual, sold, bought := m.record(y.x)
	for i, price := range p.x {
		m.excess[i] = sold[i] - bought[i] + (1-m.scale)*pt.Demand[i]
		m.volumes[i] = max(sold[i], bought[i], p.slack[i])
		violation += price * math.Abs(m.excess[i]-p.slack[i])
	}
	for j, level := range y.x {
		violation += level * math.Abs(pt.Profits[j]+y.slack[j])
	}
	return residual, vec.Dot(p.x, p.slack) + vec.Dot(y.x, y.slack), violation
}

// predict finds the step that would take every product to 0.
func (m *Method) predict() bool {
	p, y := &m.markets, &m.producers
	for i, price := range p.x {
		m.own[i] = (p.slack[i] + leastSlope*m.volumes[i]) / price
	}
	for j, level := range y.x {
		m.weights[j] = min(level/y.slack[j], m.maxWeight(m.point.Net(j), p.x))
	}
	if !m.factor(m.point, y.x, m.scale, m.point.Demand, m.system.Endowment) {
		return false
	}
	clear(p.target)
	clear(y.target)
	m.direction()
	return true
}

// direction solves for the step towards the targets, and returns the change in scale.
func (m *Method) direction() float64 {
	pt, p, y := m.point, &m.markets, &m.producers
	for i, price := range p.x {
		m.right[i] = p.target[i]/price - m.excess[i]
	}
	for j, level := range y.x {
		y.dx[j] = m.weights[j] * (y.target[j]/level + pt.Profits[j])
	}
	pt.AddNets(m.right, -1, y.dx)
	dp, dscale := m.solve()
	copy(p.dx, dp)
	pt.ValueNets(y.dslack, dp) // for now, the change in profit
	for j, gain := range y.dslack {
		y.dx[j] += m.weights[j] * gain
	}
	p.complete()
	y.complete()
	return dscale
}

// correct turns the predicted step into one that stays inside, takes it, and returns its length.
func (m *Method) correct(gap, violation float64) float64 {
	p, y := &m.markets, &m.producers
	length := m.limit(1)
	ratio := (p.gapAfter(length) + y.gapAfter(length)) / gap
	sigma := min(ratio*ratio*ratio, 1)
	mu := min(max(sigma*gap, 0.01*violation*min(1, violation*10)), max(gap, 0.5)) / m.size()
	p.aim(mu, length)
	y.aim(mu, length)
	dscale := m.direction()
	length = m.limit(max(0.99, 1-max(gap, violation, 1e-6)))
	if dscale < 0 {
		length = min(length, -maxFall*m.scale/dscale)
	}
	p.move(length)
	y.move(length)
	m.scale += length * dscale
	return length
}

// limit returns how much of the step can be taken, going the given part of the way to 0.
func (m *Method) limit(part float64) float64 {
	p := &m.markets
	worst := max(1, p.fall()/part, m.producers.fall()/part)
	for i, curved := range m.curved {
		if curved {
			if change := p.dx[i] / p.x[i]; -change > worst*maxFall {
				worst = -change / maxFall
			} else if change > worst*maxRise {
				worst = change / maxRise
			}
		}
	}
	return 1 / worst
}
