package interior

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A path is the curve, over mu > 0, of solutions to
//
//	p_i (surplus_i + gift * basket_i) = mu   in each market,
//	y_j (loss_j + mu^2 drag_j * y_j)  = mu   for each producer,
//	basket . p = 1.
//
// For large mu there is one solution, near the start. Unless something can be
// made from nothing the curve stays bounded, so it leads to mu = 0, where the
// gift is 0 and the point is an equilibrium. On the way mu may rise again,
// which is what defeats a plain descent; so the curve is followed by its length.
//
// A place on it is a vector of the logs of prices, levels and mu, then the gift.
type path struct {
	*Method
	basket, drag []float64
	// newton is the step back to the curve at fixed mu, and tangent its direction.
	newton, tangent []float64
}

const (
	startMu, leastMu = 100, 1e-40
	maxPathSteps     = 3000
	// Strides and errors are the largest change in any log.
	maxStride, minStride, onPath = 3, 1e-7, 1e-3
	maxCorrections               = 6
	// minCosine rejects a stride over which the curve turns by 45 degrees.
	minCosine = 0.7
)

// Follow follows a path from positive prices to an equilibrium, and reports
// whether it reached the tolerance. It is slower than Descend and much surer.
func (m *Method) Follow(ctx context.Context, prices []float64) bool {
	c, here := m.newPath(prices)
	if !c.settle(ctx, here, math.Inf(1)) {
		return false
	}
	// The determinant's sign flips just where mu turns round.
	downhill := -float64(m.lu.Sign())
	heading, trial := make([]float64, len(here)), make([]float64, len(here))
	orient := func() { vec.Scale(c.tangent, downhill*float64(m.lu.Sign())/c.largest(c.tangent)) }
	orient()
	copy(heading, c.tangent)
	stride, tryAt, last := 1.0, finishGap, m.steps+maxPathSteps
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
			stride = min(1.6*stride, maxStride)
		}
		if gap := c.mu(here) * m.size(); gap < tryAt && heading[len(here)-2] < 0 {
			if m.tryToFinish(ctx, gap, func() { c.guessFrom(heading) }) {
				return true
			}
			tryAt = gap / 10
		}
	}
	return m.bestResidual <= m.problem.Tolerance
}

// newPath returns the path from the given prices, and a place near its start.
func (m *Method) newPath(prices []float64) (*path, []float64) {
	m.begin(prices, startGap)
	n, size := len(prices), int(m.size())
	c := &path{m, make([]float64, n), make([]float64, size-n), make([]float64, size+2), make([]float64, size+2)}
	start := slices.Concat(m.markets.x, m.producers.x, []float64{startMu})
	vec.Log(start, start)
	for i, p := range m.markets.x {
		c.basket[i] = 1 / (float64(n) * p)
	}
	for j, y := range m.producers.x {
		c.drag[j] = 1 / (startMu * y * y)
	}
	return c, append(start, startMu*float64(n))
}

func (c *path) mu(place []float64) float64 { return math.Exp(place[len(place)-2]) }

// dot and largest measure the logs, and leave out the gift, which follows them.
func (c *path) dot(a, b []float64) float64 { return vec.Dot(a[:len(a)-1], b) }

func (c *path) largest(v []float64) (size float64) {
	for _, x := range v[:len(v)-1] {
		size = max(size, math.Abs(x))
	}
	return size
}

// settle moves a place onto the curve by the shortest Newton steps. It gives
// up if the first is longer than reach, or if they do not shrink.
func (c *path) settle(ctx context.Context, place []float64, reach float64) bool {
	for range maxCorrections {
		if c.Spent(ctx) || !c.linearize(place) {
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
		reach = 0.7 * length
	}
	return false
}

// linearize evaluates the economy at a place, and finds newton and tangent there.
func (c *path) linearize(place []float64) bool {
	pt, p, y := c.point, &c.markets, &c.producers
	n, mu, gift := len(p.x), c.mu(place), place[len(place)-1]
	vec.Exp(p.x, place[:n])
	vec.Exp(y.x, place[n:][:len(y.x)])
	vec.Scale(p.x, 1/vec.Dot(p.x, c.basket))
	pt.At(p.x)
	residual, sold, bought := c.record(y.x)
	c.count(residual)
	for i, price := range p.x {
		p.slack[i] = mu / price
		c.excess[i] = sold[i] - bought[i] + gift*c.basket[i]
		c.volumes[i], c.own[i] = max(sold[i], bought[i], p.slack[i]), p.slack[i]/price
	}
	for j, level := range y.x {
		drag := mu * mu * c.drag[j] * level
		y.slack[j], y.dslack[j] = mu/level-drag, mu/level-2*drag
		c.weights[j] = min(level/(drag+mu/level), c.maxWeight(pt.Net(j), p.x))
	}
	if !c.factor(pt, y.x, 1, c.basket, c.basket) {
		return false
	}
	c.respond(c.tangent, p.slack, y.dslack)
	c.tangent[len(place)-2] = 1
	vec.Axpy(p.slack, -1, c.excess)
	vec.Axpy(y.slack, 1, pt.Profits)
	c.respond(c.newton, p.slack, y.slack)
	return true
}

// respond sets dst to the move, at fixed mu, that raises surpluses and losses
// by the given amounts.
func (c *path) respond(dst, surpluses, losses []float64) {
	pt, n := c.point, len(surpluses)
	copy(c.right, surpluses)
	for j, loss := range losses {
		pt.Net(j).AddTo(c.right, -c.weights[j]*loss)
	}
	dp, dx := c.solve()
	for i, price := range c.markets.x {
		dst[i] = dp[i] / price
	}
	for j, level := range c.producers.x {
		dst[n+j] = c.weights[j] * (losses[j] + pt.Net(j).Dot(dp)) / level
	}
	dst[len(dst)-2], dst[len(dst)-1] = 0, -dx
}

// guessFrom takes what falls at least half as fast as mu to be on its way to 0.
func (c *path) guessFrom(heading []float64) {
	g, n, half := &c.guess, len(c.basket), heading[len(heading)-2]/2
	copy(g.Prices, c.markets.x)
	copy(g.reference, c.markets.x)
	copy(g.Levels, c.producers.x)
	for i := range g.free {
		g.free[i] = heading[i] < half
	}
	for j := range g.running {
		g.running[j] = heading[n+j] > half
	}
}
