// Package solvers computes an equilibrium with any of the methods in its
// subpackages, and grades the answer.
//
// The packages auto, newton and scarf solve a closed economy. The packages
// trade and alloc solve a region that trades, with any of those inside. No
// method grades itself: [Solve] measures every answer with the same two residuals.
package solvers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A Solver is a method with its options, from one of this package's
// subpackages. Its methods are for [Solve] to call, and may change.
type Solver interface{ search.Solver }

// ErrUnsuited is wrapped by the error for a method that is sound but not for
// this economy, such as the allocation model for a closed one.
var ErrUnsuited = search.ErrUnsuited

// DefaultTolerance is the residual that counts as solved unless [Settings] say otherwise.
const DefaultTolerance = 1e-10

// Settings apply to every method. The zero value works.
type Settings struct {
	// Tolerance is the largest residual, and local residual, that counts as solved, below 1. Zero
	// means [DefaultTolerance].
	Tolerance float64
	// Trace, if not nil, is told of each step.
	Trace func(Step)
	// Start is where the search begins.
	Start Start
	// CheckUniqueness adds a warning to a solved Result if its prices or trade are not
	// unique, or if its index is -1, which proves that there are other equilibria.
	// It takes about as long as one Newton step, which Elapsed leaves out.
	CheckUniqueness bool
}

func (s Settings) tolerance() float64 { return cmp.Or(s.Tolerance, DefaultTolerance) }

// A Step is one step of a search. Its slices are valid only during the call.
// It is a struct with these fields:
//   - Stage, a string, names the search, such as "prices", "allocations" or "newton".
//   - Number, an int, counts from 1 in each walk or descent.
//   - Grid, an int, is what a walk's coordinates sum to, and 0 off a grid.
//   - Point, a []float64, is the new vertex or iterate, scaled to sum to 1.
//   - Names, a []string, are its coordinates.
//   - Label, a string, says what a walk labelled the vertex with.
//   - Residual, a float64, is the iterate's, off a grid.
type Step search.Step

// Check reports what would stop [Solve] from starting: a mistake in the
// economy, an impossible option, or a method that is unsuited.
func Check(e *economy.Economy, solver Solver) error {
	_, err := prepare(e, solver)
	return err
}

func prepare(e *economy.Economy, solver Solver) (*market.System, error) {
	if e == nil || solver == nil {
		return nil, errors.New("solving needs an economy and a solver")
	}
	if err := e.Check(); err != nil {
		return nil, err
	}
	system := market.New(e)
	return system, solver.Check(system)
}

// Solve seeks an equilibrium. A method that fails, or meets the context's
// deadline, gives a Result whose Status says so. An error means that [Check]
// failed or that the context was cancelled.
func Solve(ctx context.Context, e *economy.Economy, solver Solver, settings Settings) (*Result, error) {
	if t := settings.Tolerance; !(t >= 0 && t < 1) {
		return nil, fmt.Errorf("tolerance is %v, and must be above 0 and below 1", t)
	}
	system, err := prepare(e, solver)
	if err != nil {
		return nil, err
	}
	if err := settings.Start.check(system); err != nil {
		return nil, err
	}
	problem := search.Problem{System: system, Tolerance: settings.tolerance(), Start: settings.Start.choice()}
	if settings.Trace != nil {
		problem.Trace = func(step search.Step) { settings.Trace(Step(step)) }
	}
	began := time.Now()
	var outcome search.Outcome
	// A walk would end normally on waste that nobody can absorb, at an income below 0.
	if reason, impossible := diagnose.Unabsorbed(ctx, system); impossible {
		outcome = search.Endf(search.Failed, "%s", reason)
	} else {
		outcome = solver.Search(ctx, problem)
	}
	elapsed := time.Since(began) - outcome.StartUp
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, ctx.Err()
	}
	r := newResult(ctx, system, outcome, settings)
	r.Elapsed, r.Warnings = elapsed, append(r.Warnings, e.Warnings()...)
	return r, nil
}
