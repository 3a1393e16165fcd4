// Package auto is the default way to solve a closed economy: Newton's method
// first, and surer but slower methods for as long as the residual says no.
//
// In order, it tries the interior-point method, a path that leads to an
// equilibrium from any start, both again from scattered starts, and last
// Merrill's restart method with Newton's from each round's answer.
package auto

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/merrill"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// Solver is the method. The zero value works.
type Solver struct {
	// MaxSteps limits the steps of all attempts together. Zero leaves each
	// attempt to its own limit.
	MaxSteps int
}

const (
	// Newton's method gets this many scattered starts, and the path every fourth.
	otherStarts, pathEvery = 12, 4
	// Beyond this many markets the starts are cut, so that failing stays prompt.
	large = 250
	// restartWork limits the restart method's steps times the work of one, to
	// some seconds.
	restartWork = 2e9
	// rounding is a residual that no further attempt could do much to lower.
	rounding = 1e-14
)

// Check is for solvers.Solve to call.
func (s Solver) Check(*market.System) error { return search.CheckSteps("max_steps", s.MaxSteps) }

// Search is for solvers.Solve to call.
func (s Solver) Search(ctx context.Context, p search.Problem) search.Outcome {
	limit := cmp.Or(int64(s.MaxSteps), math.MaxInt64)
	m := interior.New(p, limit)
	defer m.Release()
	var doubtful search.Outcome
	for attempt, reached := range attempts(ctx, m, p) {
		if reached {
			out := calm(ctx, m, p.System)
			if p.System.Doubts(out.Answer, p.Tolerance) == nil {
				return out
			}
			// Perhaps a true equilibrium lies elsewhere.
			doubtful = out
			m.Forget()
		} else if attempt == 1 && !doubtful.Normal() {
			if out := diagnose(ctx, p.System, m.Outcome(ctx)); out != nil {
				return *out
			}
		}
	}
	if doubtful.Normal() {
		doubtful.Work = m.Work()
		return search.Explain(ctx, p.System, doubtful)
	}
	return restart(ctx, m, p, limit)
}

// calm returns the answer just reached. If producers that undo one another have
// run away in it, it first tries to finish from modest levels.
func calm(ctx context.Context, m *interior.Method, s *market.System) search.Outcome {
	out := m.Outcome(ctx)
	if _, runaway := s.Churner(out.Answer); runaway {
		m.Forget()
		if m.Polish(ctx, s.Calmed(out.Answer)) {
			return m.Outcome(ctx)
		}
	}
	return out
}

// diagnose returns the final outcome if trying harder after a failure is no use.
func diagnose(ctx context.Context, s *market.System, out search.Outcome) *search.Outcome {
	if out = search.Explain(ctx, s, out); out.End != search.Failed {
		return &out
	}
	if residual := s.Residual(out.Answer); residual < rounding {
		out.Message = fmt.Sprintf("the residual of %.3g is rounding error, and the tolerance is finer than that; raise it to %g", residual, rounding)
		return &out
	}
	if reason, ok := s.Unmet(); ok {
		out.Message = reason
		return &out
	}
	return nil
}

// attempts makes the attempts that use derivatives, and yields for each its
// number and whether it reached the tolerance.
func attempts(ctx context.Context, m *interior.Method, p search.Problem) iter.Seq2[int, bool] {
	return func(yield func(int, bool) bool) {
		if !yield(0, m.Solve(ctx)) {
			return
		}
		start := p.System.StartPrices()
		if !yield(1, m.Follow(ctx, start)) {
			return
		}
		n := max(len(start), large)
		for k := 1; k <= otherStarts*large/n*large/n && !m.Spent(ctx); k++ {
			prices := interior.Scatter(start, k)
			if !yield(1+k, m.Descend(ctx, prices) || k%pathEvery == 0 && m.Follow(ctx, prices)) {
				return
			}
		}
	}
}

// restart tries Newton's method from each round of Merrill's.
func restart(ctx context.Context, m *interior.Method, p search.Problem, limit int64) search.Outcome {
	n := float64(len(p.System.Markets))
	left := limit - m.Work().Steps
	rounds := merrill.New(p, min(left, int64(restartWork/(1000+n*(n+50)))))
	for round := range rounds.Rounds(ctx) {
		if m.Polish(ctx, round.Answer) {
			break
		}
	}
	out := m.Outcome(ctx)
	out.Add(rounds.Work())
	switch {
	case out.End != search.Failed:
	case out.Steps >= limit:
		out.End, out.Message = search.StepLimit, "no method reached the tolerance within the steps allowed"
	default:
		out.Message = "no method reached the tolerance: " + p.System.Worst(out.Answer)
	}
	return out
}
