// Package auto is the default way to solve a closed economy: Newton's method
// first, and surer but slower methods for as long as the residuals say no.
//
// In order, it tries:
//  1. Newton's method, as package newton does;
//  2. a homotopy, which leads to an equilibrium from almost any start;
//  3. the tests that prove that there is none, to fail with the cause;
//  4. both methods again, from scattered starts;
//  5. the polar-cone search of package cone, where it applies and there are fewer
//     consumers than markets;
//  6. Merrill's restart method, with Newton's from each round's answer.
package auto

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/walraslab/walraslab/solvers/cone"
	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/restart"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/simplicial"
	"github.com/walraslab/walraslab/solvers/internal/start"
)

// Solver is the method. The zero value works.
type Solver struct {
	// MaxSteps limits the steps of all attempts together. Zero leaves each
	// attempt to its own limit.
	MaxSteps int
}

const (
	// Newton's method gets this many scattered starts, and the homotopy every fourth.
	otherStarts, homotopyEvery = 12, 4
	// Beyond this many markets the starts are cut, so that failing stays prompt.
	large = 250
	// restartWork limits the restart method's steps times the work of one, to
	// some seconds.
	restartWork = 2e9
	// coneSteps and mostForCone, in markets, limit the polar-cone search likewise.
	coneSteps, mostForCone = 2000, 1000
	// rounding is a residual that no further attempt could do much to lower.
	rounding = 1e-14
)

// Check is for solvers.Solve to call.
func (s Solver) Check(*market.System) error { return search.CheckSteps("max_steps", s.MaxSteps) }

// A run is one search, with the best answer of its attempts.
type run struct {
	search.Problem
	newton *interior.Method
	limit  int64
	// other is the work of the methods other than Newton's.
	other search.Work
	// runaway is an answer that passes only because some levels are huge.
	runaway search.Outcome
}

// Search is for solvers.Solve to call.
func (s Solver) Search(ctx context.Context, p search.Problem) search.Outcome {
	r := run{Problem: p, limit: cmp.Or(int64(s.MaxSteps), math.MaxInt64)}
	r.newton = interior.New(p, r.limit)
	defer r.newton.Release()
	out := r.search(ctx)
	out.Work = r.work()
	return out
}

func (r *run) work() search.Work {
	work := r.newton.Work()
	work.Add(r.other)
	return work
}

func (r *run) search(ctx context.Context) search.Outcome {
	m := r.newton
	if out, ok := r.accept(ctx, m.Solve(ctx)); ok {
		return out
	}
	prices := r.StartPrices()
	if out, ok := r.accept(ctx, m.TraceHomotopy(ctx, prices)); ok {
		return out
	}
	if out, ok := r.hopeless(ctx); ok {
		return out
	}
	n := max(len(prices), large)
	for k := 1; k <= otherStarts*large/n*large/n && !m.Spent(ctx); k++ {
		scattered := start.Scatter(prices, k)
		reached := m.SolveFrom(ctx, scattered) || k%homotopyEvery == 0 && m.TraceHomotopy(ctx, scattered)
		if out, ok := r.accept(ctx, reached); ok {
			return out
		}
	}
	if r.runaway.Normal() {
		return diagnose.Unbounded(ctx, r.System, r.runaway)
	}
	if r.GlobalOnly || !r.cone(ctx) { // one answer of thousands does not repay the cone's cost
		r.restart(ctx)
	}
	return r.conclude(ctx)
}

// accept returns the answer just reached, if there is one. If producers that undo
// one another have run away in it, it tries to finish from modest levels, and
// failing that sets the answer aside: a true equilibrium may lie elsewhere.
func (r *run) accept(ctx context.Context, reached bool) (search.Outcome, bool) {
	if !reached {
		return search.Outcome{}, false
	}
	m := r.newton
	out := m.Outcome(ctx)
	if _, runaway := diagnose.RunawayProducer(r.System, out.Answer); !runaway {
		return out, true
	}
	r.runaway = out
	m.Forget()
	if m.Polish(ctx, diagnose.ClampLevels(r.System, out.Answer)) {
		return m.Outcome(ctx), true
	}
	return out, false
}

// hopeless returns the final outcome if trying harder is no use.
func (r *run) hopeless(ctx context.Context) (search.Outcome, bool) {
	if r.runaway.Normal() {
		return search.Outcome{}, false
	}
	out := diagnose.Unbounded(ctx, r.System, r.newton.Outcome(ctx))
	if out.End != search.Failed {
		return out, true
	}
	if residual := r.newton.Best().Local; residual < rounding {
		out.Message = fmt.Sprintf("the residual of %.3g is rounding error, and the tolerance is finer than that; raise it to %g", residual, rounding)
		return out, true
	}
	reason, unmet := diagnose.Unmet(ctx, r.System)
	out.Message = reason
	return out, unmet
}

// cone tries Newton's method from a rough answer of the polar-cone search. That
// walks over consumers, so it beats a walk over prices only where they are fewer.
func (r *run) cone(ctx context.Context) bool {
	const rough = 1e-6
	s, left := r.System, r.limit-r.work().Steps
	solver := cone.Solver{MaxSteps: int(min(left, coneSteps))}
	if left <= 0 || len(s.Consumers) >= len(s.Markets) || len(s.Markets) > mostForCone || solver.Check(s) != nil {
		return false
	}
	p := r.Problem
	p.Tolerance = max(p.Tolerance, rough)
	out := solver.Search(ctx, p)
	r.other.Add(out.Work)
	return out.Prices != nil && r.newton.Polish(ctx, out.Answer)
}

// restart tries Newton's method from each round of Merrill's.
func (r *run) restart(ctx context.Context) {
	if simplicial.Check("restart", r.System) != nil {
		return
	}
	n := float64(len(r.System.Markets))
	stepWork := 1000 + n*(n+50) // a label and a pivot
	rounds := restart.New(r.Problem, restart.Merrill, min(r.limit-r.work().Steps, int64(restartWork/stepWork)))
	defer rounds.Release()
	for answer := range rounds.Rounds(ctx) {
		if r.newton.Polish(ctx, answer.Answer) {
			break
		}
	}
	r.other.Add(rounds.Work())
}

func (r *run) conclude(ctx context.Context) search.Outcome {
	out := r.newton.Outcome(ctx)
	switch {
	case out.End != search.Failed || r.newton.Spent(ctx):
	case r.work().Steps >= r.limit:
		out.End, out.Message = search.StepLimit, "no method reached the tolerance within the steps allowed"
	default:
		out.Message = "no method reached the tolerance: " + diagnose.Failure(r.System, out.Answer)
	}
	return out
}
