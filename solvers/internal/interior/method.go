package interior

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A Method is a workspace for one problem, which may be tried from many starts.
type Method struct {
	problem search.Problem
	system  *market.System
	ev      *market.Evaluator
	// curved marks the markets whose price enters a power.
	curved []bool
	// signed marks the unknowns that are free in sign, and units gives their typical sizes.
	signed []bool
	units  []float64
	newtonSystem

	// spending, if not nil, is the consumers' whatever their incomes: see program.go.
	spending []float64

	// steps counts Newton steps over all attempts, up to maxSteps.
	steps, maxSteps int64
	// fatal is why no further step can be taken, if the linear system is too large.
	fatal error

	markets, producers pairs // unknowns with surpluses, and levels with losses
	// demandScale multiplies all demand. It falls short of 1 by the sum of the products.
	demandScale float64
	excess      []float64
	active      activeSet
	finishes    int

	// best is the closest that any attempt has come.
	best struct {
		x, levels []float64
		market.Residuals
	}
	storage vec.Pool // behind all the numbers above
	marks   []bool   // behind signed and the active set
}

// released holds workspaces for their storage.
var released = sync.Pool{New: func() any { return new(Method) }}

// Release ends the workspace's use, and leaves its storage for the next search.
func (m *Method) Release() {
	m.linear.Release()
	m.ev.Release()
	*m = Method{storage: m.storage, marks: m.marks}
	released.Put(m)
}

// New returns a workspace that will take at most maxSteps steps in all.
func New(problem search.Problem, maxSteps int64) *Method {
	s := problem.System
	n, k := s.Size(), len(s.Producers)
	m := released.Get().(*Method)
	pool, marks := m.storage.Reuse(17*n+8*k), vec.Zeros(m.marks, 2*n+k)
	*m = Method{
		storage: m.storage, marks: marks,
		problem: problem, system: s, ev: s.NewEvaluator(), curved: CurvedMarkets(s), maxSteps: maxSteps,
		signed: marks[:n], units: pool.Take(n), excess: pool.Take(n),
		markets: newPairs(&pool, n), producers: newPairs(&pool, k),
		active: activeSet{x: pool.Take(n), levels: pool.Take(k), reference: pool.Take(n), free: marks[n : 2*n], running: marks[2*n:]},
	}
	for i := range n {
		m.signed[i] = s.Signed(i)
	}
	if slices.Contains(m.signed, true) {
		m.markets.signed = m.signed
	}
	m.best.x, m.best.levels, m.best.Residuals = pool.Take(n), pool.Take(k), market.Infinite
	m.layOut(&pool)
	return m
}

// Solve starts from the problem's previous answer if it has one, and then from
// the start prices. It reports whether it reached the tolerance.
func (m *Method) Solve(ctx context.Context) bool {
	if previous := m.problem.Previous; previous.Prices != nil && m.Polish(ctx, previous) {
		return true
	}
	return m.SolveFrom(ctx, m.problem.StartPrices())
}

// SolveFrom tries phases 1 and 2 from positive prices, in the order that suits the economy.
func (m *Method) SolveFrom(ctx context.Context, prices []float64) bool {
	if m.system.Reference != nil || m.largeAndSparse(ctx, prices) {
		return m.SolveInLogs(ctx, prices) || m.Descend(ctx, prices)
	}
	return m.Descend(ctx, prices) || !m.problem.GlobalOnly && m.SolveInLogs(ctx, prices)
}

// largeAndSparse reports whether there are hundreds of markets, of which most agents
// touch few, and the factors stay sparse too. The markets then form long chains or
// rings. Where they are linked at random, every market is near every other.
func (m *Method) largeAndSparse(ctx context.Context, prices []float64) bool {
	// Up to large markets, Mehrotra's steps are few and cheap even on a chain.
	// With over sparse*sqrt(n) entries for each market, a few links lead anywhere.
	const large, sparse = 200, 0.4
	s, entries := m.system, 0
	n := float64(len(s.Markets))
	if n <= large {
		return false
	}
	for j := range s.Producers {
		entries += len(s.Producers[j].Fixed.Index)
	}
	for t := range s.Consumers {
		entries += len(m.ev.Bundle(t).Index)
	}
	if float64(entries) >= sparse*n*math.Sqrt(n) {
		return false
	}
	m.begin(prices, startGap)
	m.measure()
	m.assemble(m.producers.x, 1, m.ev.Demand)
	return m.linear.ChooseStorage(ctx) == nil && m.linear.Storage == linear.Sparse
}

// Reached reports whether the best answer is within the tolerance.
func (m *Method) Reached() bool { return m.best.Within(m.problem.Tolerance) }

// Best returns the residuals of the best answer.
func (m *Method) Best() market.Residuals { return m.best.Residuals }

// Outcome returns the best answer so far, and why the search would end here.
func (m *Method) Outcome(ctx context.Context) search.Outcome {
	var out search.Outcome
	switch {
	case m.Reached():
		out.End = search.Converged
	case ctx.Err() != nil:
		out.End = search.Stopped
	case m.steps >= m.maxSteps:
		out = search.Endf(search.StepLimit, "Newton's method used all %d steps allowed", m.maxSteps)
	}
	if !math.IsInf(m.best.Global, 1) {
		out.Answer = m.bestAnswer()
	}
	if out.End == search.Failed && m.fatal != nil {
		out.Message = "the economy is too large for how densely its markets are linked: " + m.fatal.Error()
	} else if out.End == search.Failed {
		out.Message = "Newton's method did not converge: " + diagnose.Failure(m.system, out.Answer)
	}
	out.Work = m.Work()
	return out
}

func (m *Method) bestAnswer() market.Answer {
	if m.Reached() {
		if !slices.Equal(m.ev.X, m.best.x) {
			m.evaluate(m.best.x, m.best.levels)
		}
		a := market.Answer{Prices: m.best.x[:len(m.system.Markets)], Levels: m.best.levels}
		m.ev.Volumes(a)
		m.ev.Tidy(a)
	}
	return m.system.Answer(m.best.x, m.best.levels)
}

// Work returns the steps and evaluations of all attempts so far.
func (m *Method) Work() search.Work {
	return search.Work{Steps: m.steps, Evaluations: m.ev.Evaluations}
}

// Forget drops the best answer, so that the next attempt can find another.
func (m *Method) Forget() { m.best.Residuals = market.Infinite }

// Spent reports whether no more steps may be taken.
func (m *Method) Spent(ctx context.Context) bool {
	return m.steps >= m.maxSteps || m.fatal != nil || ctx.Err() != nil
}

// noteFailure remembers an error that every later factorization would meet too.
func (m *Method) noteFailure(err error) {
	if errors.Is(err, linear.ErrTooLarge) {
		m.fatal = err
	}
}

// evaluate evaluates the economy with demand at its full scale.
func (m *Method) evaluate(x, levels []float64) {
	if m.spending == nil {
		m.ev.EvaluateWithRevenue(x, levels, 1)
		return
	}
	m.ev.SetPrices(x)
	m.ev.Spend(m.spending)
}

// residuals are those of the last evaluation, as far as the problem asks for them.
func (m *Method) residuals(levels []float64) market.Residuals {
	r := m.ev.Measure(levels)
	if m.problem.GlobalOnly {
		r.Local, r.Equations = r.Global, r.Global
	}
	return r
}

// record measures the last evaluation, and keeps it as the best answer if it is.
func (m *Method) record(levels []float64) market.Residuals {
	r := m.residuals(levels)
	m.keepIfBest(levels, r)
	return r
}

func (m *Method) keepIfBest(levels []float64, r market.Residuals) {
	rank, size := m.rank(r)
	bestRank, bestSize := m.rank(m.best.Residuals)
	if rank < bestRank || rank == bestRank && size < bestSize {
		m.best.Residuals = r
		copy(m.best.x, m.ev.X)
		copy(m.best.levels, levels)
	}
}

// rank orders answers: equilibria, then solutions of the equations that bankrupt
// someone, then the rest. Among those the local residual is often near 1, and the
// global one says more.
func (m *Method) rank(r market.Residuals) (rank int, size float64) {
	const rough = 1e-3 // the most that the local residual counts for, so that it only breaks near ties
	switch {
	case r.Within(m.problem.Tolerance):
		return 0, r.Local
	case r.Equations <= m.problem.Tolerance:
		return 1, r.Global
	}
	return 2, r.Global + min(r.Local, rough)
}

// count counts a step that began at the last evaluation, with the given levels.
func (m *Method) count(levels []float64) {
	m.steps++
	if m.problem.Trace != nil {
		prices := slices.Clone(m.ev.Prices)
		m.system.Normalize(prices)
		m.problem.Trace(search.Step{Stage: "newton", Number: int(m.steps), Point: prices, Names: m.system.Markets, Residual: m.ev.Measure(levels).Global})
	}
}

// setStart writes into x the positive prices, scaled so that wealth is 1. A bad's
// price starts at 0, and its given price becomes its unit.
func (m *Method) setStart(x, prices []float64) {
	m.system.Unknowns(x, market.Answer{Prices: prices})
	vec.Scale(x[:len(prices)], 1/vec.Dot(prices, m.gauge))
	m.setUnits(x, 1)
	for i := range prices {
		if m.signed[i] {
			x[i] = 0
		}
	}
}

// setUnits sizes the signed unknowns: a bad by the given price, revenue by a small
// part of wealth, and a tax factor by 1.
func (m *Method) setUnits(prices []float64, wealth float64) {
	const fundShare = 1e-6
	n := len(m.system.Markets)
	copy(m.units, prices[:n])
	for i := n; i < len(m.units); i++ {
		m.units[i] = 1
		if i < n+m.system.Funds {
			m.units[i] = fundShare * wealth
		}
	}
}

// isFund reports whether unknown i is tax revenue, which each evaluation derives.
func (m *Method) isFund(i int) bool {
	i -= len(m.system.Markets)
	return i >= 0 && i < m.system.Funds
}
