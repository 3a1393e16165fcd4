package interior

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A homotopy is the curve, over mu > 0, of solutions to
//
//	p_i (surplus_i + walrasSlack * basket_i) = mu     in each market,
//	y_j (loss_j + mu^2 damping_j * y_j)      = mu     for each producer,
//	row_i + mu (x_i - start_i) / unit_i^2    = 0      for each bad and tax factor,
//	basket . p = 1.
//
// For large mu there is one solution, near the start. Unless something can be
// made from nothing the curve stays bounded, so it leads to mu = 0, where the
// Walras slack is 0 and the point is an equilibrium. On the way mu may rise again,
// which is what defeats a plain descent; so the curve is followed by its length,
// with Euler predictors and Newton correctors.
//
// A place on it is a vector of the logs of prices, levels and mu, then the Walras
// slack. An unknown that is free in sign has (x - start)/unit for its log.
type homotopy struct {
	*Method
	basket, damping, start []float64
	// newton is the step back to the curve at fixed mu, and tangent its direction.
	newton, tangent []float64
}

const (
	// At startMu the barrier outweighs the economy, whose wealth is 1. Below leastMu,
	// what is left is for the steps in logarithms.
	startMu, leastMu = 100, 1e-40
	// maxPathSteps is about ten times what a hard economy takes.
	maxPathSteps = 3000
	// Strides and errors are the largest change in any log.
	maxStride, minStride, onPath = 3, 1e-7, 1e-3
	// A stride is halved if it needs more than maxCorrections, and grows by
	// strideGrowth if it needs at most half as many.
	maxCorrections, strideGrowth = 6, 1.6
	// minCosine rejects a stride over which the curve turns by 45 degrees.
	minCosine = 0.7
	// contraction is the most that one correction may be of the last.
	contraction = 0.7
)

// TraceHomotopy follows the curve from positive prices to an equilibrium, and reports
// whether it reached the tolerance. It is slower than Descend and much surer.
func (m *Method) TraceHomotopy(ctx context.Context, prices []float64) bool {
	c, here := m.newHomotopy(prices)
	if !c.settle(ctx, here, math.Inf(1)) {
		return false
	}
	// The determinant's sign flips just where mu turns round.
	downhill := -float64(m.linear.Sign())
	heading, trial := make([]float64, len(here)), make([]float64, len(here))
	orient := func() { vec.Scale(c.tangent, downhill*float64(m.linear.Sign())/c.largest(c.tangent)) }
	orient()
	copy(heading, c.tangent)
	stride, tryAt, last := 1.0, finishGap, m.steps+maxPathSteps
	refined := false
	for stride > minStride && c.mu(here) > leastMu && m.steps < last && !m.Spent(ctx) {
		copy(trial, here)
		vec.Axpy(trial, stride, heading)
		before := m.steps
		settled := c.settle(ctx, trial, stride/2+10*onPath)
		if settled {
			orient()
		}
		if !settled || c.dot(heading, c.tangent) < minCosine*math.Sqrt(c.dot(heading, heading)*c.dot(c.tangent, c.tangent)) {
			stride /= 2
			continue
		}
		copy(here, trial)
		copy(heading, c.tangent)
		if m.steps-before <= maxCorrections/2 {
			stride = min(strideGrowth*stride, maxStride)
		}
		if gap := c.mu(here) * m.products(); gap < tryAt && heading[len(here)-2] < 0 {
			if m.tryToFinish(ctx, gap, &refined, func() { c.activeSetFrom(heading) }) {
				return true
			}
			if m.best.Equations <= m.problem.Tolerance && gap < vanishedGap { // it leads to a bankruptcy
				break
			}
			tryAt = gap / 10
		}
	}
	return m.Reached()
}

// newHomotopy returns the curve from the given prices, and a place near its start.
func (m *Method) newHomotopy(prices []float64) (*homotopy, []float64) {
	m.begin(prices, startGap)
	n, k := len(m.markets.x), len(m.producers.x)
	c := &homotopy{
		Method: m, basket: make([]float64, n), damping: make([]float64, k), start: slices.Clone(m.markets.x),
		newton: make([]float64, n+k+2), tangent: make([]float64, n+k+2),
	}
	place := slices.Concat(m.markets.x, m.producers.x, []float64{startMu})
	vec.Log(place, place)
	priced := 0.0
	for i, p := range m.markets.x {
		if m.signed[i] {
			place[i] = 0
		} else {
			c.basket[i], priced = 1/p, priced+1
		}
	}
	vec.Scale(c.basket, 1/priced)
	for j, y := range m.producers.x {
		c.damping[j] = 1 / (startMu * y * y)
	}
	return c, append(place, startMu*priced)
}

func (c *homotopy) mu(place []float64) float64 { return math.Exp(place[len(place)-2]) }

// dot and largest measure the logs, and leave out the Walras slack, which follows them.
func (c *homotopy) dot(a, b []float64) float64 { return vec.Dot(a[:len(a)-1], b) }

func (c *homotopy) largest(v []float64) float64 { return vec.MaxAbs(v[:len(v)-1]) }

// settle moves a place onto the curve by the shortest Newton steps. It gives
// up if the first is longer than reach, or if they do not shrink.
func (c *homotopy) settle(ctx context.Context, place []float64, reach float64) bool {
	for range maxCorrections {
		if c.Spent(ctx) || !c.linearize(ctx, place) {
			return false
		}
		vec.Axpy(c.newton, -c.dot(c.newton, c.tangent)/c.dot(c.tangent, c.tangent), c.tangent)
		length := c.largest(c.newton)
		if !(length < reach) {
			return false
		}
		vec.Axpy(place, 1, c.newton)
		if length < onPath {
			return true
		}
		reach = contraction * length
	}
	return false
}

// moveTo sets the iterate to a place.
func (c *homotopy) moveTo(place []float64) {
	x, levels := c.markets.x, c.producers.x
	vec.Exp(x, place[:len(x)])
	vec.Exp(levels, place[len(x):][:len(levels)])
	for i, signed := range c.signed {
		if signed {
			x[i] = 0
		}
	}
	vec.Scale(x, 1/vec.Dot(x, c.basket))
	for i, signed := range c.signed {
		if signed {
			x[i] = c.start[i] + place[i]*c.units[i]
		}
	}
}

// linearize evaluates the economy at a place, and finds newton and tangent there.
// The slacks hold what each surplus and loss should be, and the dslacks their
// derivatives by log mu.
func (c *homotopy) linearize(ctx context.Context, place []float64) bool {
	ev, p, y := c.ev, &c.markets, &c.producers
	mu, walrasSlack := c.mu(place), place[len(place)-1]
	c.moveTo(place)
	ev.EvaluateWithRevenue(p.x, y.x, 1)
	c.record(y.x)
	c.count(y.x)
	sold, bought := ev.LastVolumes()
	for i, price := range p.x {
		c.excess[i] = sold[i] - bought[i] + walrasSlack*c.basket[i]
		if !c.signed[i] {
			p.slack[i] = mu / price
			c.sizes[i], c.volumes[i], c.diagonal[i] = price, max(sold[i], bought[i], p.slack[i]), p.slack[i]/price
			continue
		}
		c.scaleSigned(i, sold[i], bought[i])
		p.slack[i] = 0
		if !c.isFund(i) {
			p.slack[i] = -mu * place[i] / c.units[i]
			c.diagonal[i] += mu / (c.units[i] * c.units[i])
		}
	}
	for j, level := range y.x {
		damping := mu * mu * c.damping[j] * level
		y.slack[j], y.dslack[j] = mu/level-damping, mu/level-2*damping
		c.linear.Pairs[j].Diagonal = (damping + mu/level) / level
	}
	gauge := c.gauge
	c.gauge = c.basket
	defer func() { c.gauge = gauge }()
	if !c.factor(ctx, y.x, 1, c.basket) {
		return false
	}
	c.respond(c.tangent, p.slack, y.dslack)
	c.tangent[len(place)-2] = 1
	vec.Axpy(p.slack, -1, c.excess)
	vec.Axpy(y.slack, 1, ev.Profits)
	c.respond(c.newton, p.slack, y.slack)
	return true
}

// respond sets dst to the move, at fixed mu, that raises surpluses and losses
// by the given amounts.
func (c *homotopy) respond(dst, surpluses, losses []float64) {
	n := copy(c.right, surpluses)
	copy(c.rightLevels, losses)
	dst[len(dst)-2], dst[len(dst)-1] = 0, -c.solve()
	for i, price := range c.markets.x {
		switch {
		case c.isFund(i):
			dst[i] = 0
		case c.signed[i]:
			dst[i] = c.right[i] / c.units[i]
		default:
			dst[i] = c.right[i] / price
		}
	}
	for j, level := range c.producers.x {
		dst[n+j] = c.rightLevels[j] / level
	}
}

// activeSetFrom takes what falls at least half as fast as mu to be on its way to 0.
func (c *homotopy) activeSetFrom(heading []float64) {
	a, n, half := &c.active, len(c.basket), heading[len(heading)-2]/2
	copy(a.x, c.markets.x)
	copy(a.reference, c.markets.x)
	copy(a.levels, c.producers.x)
	for i := range a.free {
		a.free[i] = heading[i] < half && !c.signed[i]
	}
	for j := range a.running {
		a.running[j] = heading[n+j] > half
	}
}
