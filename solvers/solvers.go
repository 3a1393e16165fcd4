// Package solvers computes an equilibrium with any of the methods in its
// subpackages, and grades the answer.
//
// The packages auto, newton and scarf solve a closed economy. The packages
// trade and alloc solve a region that trades, with any of those inside. No
// method grades itself: [Solve] measures every answer with the same residual.
package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/walraslab/walraslab/economy"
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
	// Tolerance is the largest residual that counts as solved, below 1. Zero
	// means [DefaultTolerance].
	Tolerance float64
	// Trace, if not nil, is told of each step.
	Trace func(Step)
}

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
	problem := search.Problem{System: system, Tolerance: settings.Tolerance}
	if problem.Tolerance == 0 {
		problem.Tolerance = DefaultTolerance
	}
	if settings.Trace != nil {
		problem.Trace = func(step search.Step) { settings.Trace(Step(step)) }
	}
	began := time.Now()
	outcome := solver.Search(ctx, problem)
	elapsed := time.Since(began)
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, ctx.Err()
	}
	r := &Result{
		Message: outcome.Message, Warnings: outcome.Warnings, Residual: math.NaN(), DemandScale: math.NaN(),
		Steps: outcome.Steps, Pivots: outcome.Pivots, Elapsed: elapsed,
	}
	if outcome.Prices != nil {
		r.Residual = system.Residual(outcome.Answer)
		r.fill(system, outcome)
	}
	r.grade(outcome.End, problem.Tolerance)
	r.warn(ctx, system, outcome)
	return r, nil
}

// warn adds what the status does not say about the answer.
func (r *Result) warn(ctx context.Context, system *market.System, outcome search.Outcome) {
	if r.Status.Usable() {
		r.Warnings = append(r.Warnings, system.Doubts(outcome.Answer, r.Residual)...)
	}
	if r.Status == Approximate && r.Residual > roughest {
		r.Warnings = append(r.Warnings, fmt.Sprintf("this answer is far from an equilibrium, with a residual above %v; use a finer grid, or the default method", roughest))
	}
	if r.Status != Solved && outcome.Audit != nil {
		r.Warnings = append(r.Warnings, outcome.Audit(ctx)...)
	}
	if system.World != nil && outcome.Prices != nil && outcome.NetImports == nil {
		r.Warnings = append(r.Warnings, "this is the economy without trade: the closed model leaves out its [world]")
	}
}

// roughest is the largest residual of an approximate answer that needs no
// warning. The report's own tables stay below it.
const roughest = 0.2

func (r *Result) grade(end search.End, tolerance float64) {
	switch {
	case end == search.OnBoundary:
		r.Status = OnBoundary
	case r.Residual <= tolerance:
		r.Status, r.Message = Solved, ""
	case end == search.Averaged && r.Prices != nil:
		r.Status = Approximate
	case end == search.WrongDirections:
		r.Status = WrongDirections
	case end == search.Unbounded:
		r.Status = Unbounded
	case end == search.StepLimit:
		r.Status = StepLimit
	case end == search.Stopped:
		r.Status, r.Message = Timeout, "the time limit passed before an answer was found"
	default:
		r.Status = Failed
		if r.Message == "" {
			r.Message = fmt.Sprintf("the answer's residual is %.3g, above the tolerance of %.3g", r.Residual, tolerance)
		}
	}
}
