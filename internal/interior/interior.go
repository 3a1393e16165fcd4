// Package interior finds equilibria with a primal-dual interior-point method.
//
// An equilibrium has price*surplus = 0 in each market and level*loss = 0 for
// each producer, with all four non-negative. The method keeps them positive and
// drives the products to 0 together, by Newton steps with exact derivatives.
// When it is clear which goods are free and which producers idle, it sets those
// to exactly 0 and finishes with Newton steps on the rest.
//
// References:
//   - S. Mehrotra, On the implementation of a primal-dual interior point
//     method, SIAM Journal on Optimization 2(4), 1992.
package interior

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/market"
	"github.com/walraslab/walraslab/internal/search"
	"github.com/walraslab/walraslab/internal/vec"
)

const (
	// startGap is the products' first sum, as a share of wealth.
	startGap = 0.5
	// finishGap is the sum at which it is first worth trying to finish.
	finishGap = 1e-3
	// A price that enters a power changes by at most these shares in a step.
	maxFall, maxRise = 0.7, 10
)

// A Method is a workspace for one problem, which may be tried from many starts.
type Method struct {
	problem search.Problem
	system  *market.System
	point   *market.Point
	curved  []bool
	linear

	// steps counts Newton steps over all attempts, up to maxSteps.
	steps, maxSteps int64

	markets, producers pairs // prices with surpluses, and levels with losses
	scale              float64
	excess             []float64
	guess              guess
	finishes           int
	// best is the closest that any attempt has come.
	best         market.Answer
	bestResidual float64
}

// pairs are complementary variables: x[i]*slack[i] must end at 0.
type pairs struct {
	x, slack, dx, dslack []float64
	// target is what each product should be after the step.
	target []float64
}

func newPairs(pool *vec.Pool, n int) pairs {
	return pairs{pool.Take(n), pool.Take(n), pool.Take(n), pool.Take(n), pool.Take(n)}
}

// New returns a workspace that will take at most maxSteps steps in all.
func New(problem search.Problem, maxSteps int64) *Method {
	s := problem.System
	n, k := len(s.Markets), len(s.Producers)
	pool := vec.NewPool(13*n + 8*k + 1)
	marks := make([]bool, n+k)
	return &Method{
		problem: problem, system: s, point: s.NewPoint(), curved: s.Curved(), linear: newLinear(&pool, n, k), maxSteps: maxSteps,
		markets: newPairs(&pool, n), producers: newPairs(&pool, k), excess: pool.Take(n),
		guess: guess{Answer: market.Answer{Prices: pool.Take(n), Levels: pool.Take(k)}, free: marks[:n], running: marks[n:], reference: pool.Take(n)},
		best:  market.Answer{Prices: pool.Take(n), Levels: pool.Take(k)}, bestResidual: math.Inf(1),
	}
}

// Outcome returns the best answer so far, and why the search would end here.
func (m *Method) Outcome(ctx context.Context) search.Outcome {
	var out search.Outcome
	switch {
	case m.bestResidual <= m.problem.Tolerance:
		out.End = search.Converged
	case ctx.Err() != nil:
		out.End = search.Stopped
	case m.steps >= m.maxSteps:
		out = search.Endf(search.StepLimit, "Newton's method used all %d steps allowed", m.maxSteps)
	default:
		out = search.Endf(search.Failed, "Newton's method did not converge; its best residual was %.3g", m.bestResidual)
	}
	if !math.IsInf(m.bestResidual, 1) {
		out.Prices, out.Levels = slices.Clone(m.best.Prices), slices.Clone(m.best.Levels)
		market.Normalize(out.Prices)
	}
	out.Steps = m.steps
	return out
}

// Forget drops the best answer, so that the next attempt can find another.
func (m *Method) Forget() { m.bestResidual = math.Inf(1) }

// Spent reports whether no more steps may be taken.
func (m *Method) Spent(ctx context.Context) bool { return m.steps >= m.maxSteps || ctx.Err() != nil }

// record keeps the point as the best answer if it is, and returns its residual.
func (m *Method) record(levels []float64) float64 {
	residual := m.point.Residual(levels)
	if residual < m.bestResidual {
		m.bestResidual = residual
		copy(m.best.Prices, m.point.Prices)
		copy(m.best.Levels, levels)
	}
	return residual
}

// count counts a step that began at the point.
func (m *Method) count(residual float64) {
	m.steps++
	if m.problem.Trace != nil {
		prices := slices.Clone(m.point.Prices)
		market.Normalize(prices)
		m.problem.Trace(search.Step{Stage: "newton", Number: int(m.steps), Point: prices, Names: m.system.Markets, Residual: residual})
	}
}

// Descend runs the method from positive prices, and reports whether it reached the tolerance.
func (m *Method) Descend(ctx context.Context, prices []float64) bool {
	m.begin(prices)
	tryAt, stuck := finishGap, 0
	for it := 0; it < 100 && stuck < 5 && !m.Spent(ctx); it++ {
		residual := m.record(m.producers.x)
		gap, violation := m.measure()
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
func (m *Method) begin(prices []float64) {
	wealth, mu := vec.Dot(prices, m.system.Endowment), startGap/m.size()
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
	m.scale = 1 - startGap
}

// measure returns the sum of the products, and the value of the slacks' errors.
func (m *Method) measure() (gap, violation float64) {
	pt, p, y := m.point, &m.markets, &m.producers
	pt.Supply(m.excess, y.x)
	vec.Axpy(m.excess, -m.scale, pt.Demand)
	sold, bought := pt.Volumes(y.x)
	for i, price := range p.x {
		m.volumes[i] = max(sold[i], bought[i], p.slack[i])
		violation += price * math.Abs(m.excess[i]-p.slack[i])
	}
	for j, level := range y.x {
		violation += level * math.Abs(pt.Profits[j]+y.slack[j])
	}
	return vec.Dot(p.x, p.slack) + vec.Dot(y.x, y.slack), violation
}

// predict finds the step that would take every product to 0.
func (m *Method) predict() bool {
	p, y := &m.markets, &m.producers
	for i, price := range p.x {
		m.own[i] = (p.slack[i] + m.volumes[i]/stiffness*1e-2) / price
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
		pt.Net(j).AddTo(m.right, -y.dx[j])
	}
	dp, dscale := m.solve()
	copy(p.dx, dp)
	for j := range y.x {
		y.dx[j] += m.weights[j] * pt.Net(j).Dot(dp)
	}
	p.complete()
	y.complete()
	return dscale
}

// complete finds the slacks' step from the variables'.
func (v *pairs) complete() {
	for i, x := range v.x {
		v.dslack[i] = (v.target[i]-v.slack[i]*v.dx[i])/x - v.slack[i]
	}
}

// fall returns the largest relative fall that the full step would cause.
func (v *pairs) fall() float64 {
	worst := 0.0
	for i, x := range v.x {
		if -v.dx[i] > worst*x {
			worst = -v.dx[i] / x
		}
		if -v.dslack[i] > worst*v.slack[i] {
			worst = -v.dslack[i] / v.slack[i]
		}
	}
	return worst
}

func (v *pairs) gapAfter(length float64) (gap float64) {
	for i, x := range v.x {
		gap += (x + length*v.dx[i]) * (v.slack[i] + length*v.dslack[i])
	}
	return gap
}

func (v *pairs) aim(mu, correction float64) {
	for i := range v.x {
		v.target[i] = mu - correction*v.dx[i]*v.dslack[i]
	}
}

func (v *pairs) move(length float64) {
	vec.Axpy(v.x, length, v.dx)
	vec.Axpy(v.slack, length, v.dslack)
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
			change := p.dx[i] / p.x[i]
			worst = max(worst, -change/maxFall, change/maxRise)
		}
	}
	return 1 / worst
}
