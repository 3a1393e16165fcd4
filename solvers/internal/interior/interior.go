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

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/vec"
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
	// blunt says that the best answer is good enough, but could be sharpened.
	blunt bool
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

// Solve starts from the problem's previous answer if it has one, and then from
// the start prices. It reports whether it reached the tolerance.
func (m *Method) Solve(ctx context.Context) bool {
	previous := m.problem.Previous
	return previous.Prices != nil && m.Polish(ctx, previous) || m.Descend(ctx, m.system.StartPrices())
}

// Outcome returns the best answer so far, and why the search would end here.
func (m *Method) Outcome(ctx context.Context) search.Outcome {
	if m.blunt {
		m.sharpen(ctx)
	}
	var out search.Outcome
	switch {
	case m.bestResidual <= m.problem.Tolerance:
		out.End = search.Converged
	case ctx.Err() != nil:
		out.End = search.Stopped
	case m.steps >= m.maxSteps:
		out = search.Endf(search.StepLimit, "Newton's method used all %d steps allowed", m.maxSteps)
	}
	if !math.IsInf(m.bestResidual, 1) {
		out.Prices, out.Levels = slices.Clone(m.best.Prices), slices.Clone(m.best.Levels)
		market.Normalize(out.Prices)
	}
	if out.End == search.Failed {
		out.Message = "Newton's method did not converge: " + m.system.Worst(out.Answer)
	}
	out.Work = m.Work()
	return out
}

// Work returns the steps of all attempts so far.
func (m *Method) Work() search.Work { return search.Work{Steps: m.steps} }

// Forget drops the best answer, so that the next attempt can find another.
func (m *Method) Forget() { m.bestResidual, m.blunt = math.Inf(1), false }

// Spent reports whether no more steps may be taken.
func (m *Method) Spent(ctx context.Context) bool { return m.steps >= m.maxSteps || ctx.Err() != nil }

// record keeps the point as the best answer if it is, and returns its residual
// and the amounts offered and taken in each market.
func (m *Method) record(levels []float64) (residual float64, sold, bought []float64) {
	residual, sold, bought = m.point.Measure(levels)
	if residual < m.bestResidual {
		m.keep(levels, residual)
		m.blunt = residual <= m.problem.Tolerance && m.hasGlut(sold, bought)
	}
	return residual, sold, bought
}

func (m *Method) keep(levels []float64, residual float64) {
	m.bestResidual = residual
	copy(m.best.Prices, m.point.Prices)
	copy(m.best.Levels, levels)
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
