// Package cone searches only the prices at which no producer makes a profit: the
// polar cone of the production set, as the 1972 report proposes at its end.
//
// It is Negishi's method stated in prices. The walk has one coordinate for each
// consumer, however many goods there are:
//
//  1. A grid point gives each consumer a share q of all spending. A convex program
//     ([interior.Program]) gives prices in the cone, and levels, that clear every
//     market for that spending.
//  2. The point's label is each consumer's share of income there, less q.
//  3. Merrill's restart method walks on those labels, on grids that triple each round.
//  4. Each round ends by solving the program exactly, at the final simplex's mean q.
//
// It takes few steps where consumers are few, but each step solves one to three
// linear systems. Taxes on goods would break the program.
//
// References:
//   - T. Negishi, Welfare economics and existence of an equilibrium for a
//     competitive economy, Metroeconomica 12, 1960.
package cone

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/restart"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// Solver is the method. The zero value works.
type Solver struct {
	// MaxSteps limits the steps of all rounds together. Zero means 200,000.
	MaxSteps int
}

const (
	defaultSteps = 200_000
	// Grids are for each consumer. Beyond lastGrid, labels differ only by rounding error.
	firstGrid, refinement, lastGrid = 4, 3, 1 << 44
	// mostConsumers keeps the walk's basis, which is dense, within 200 MB.
	mostConsumers = 5000
	// sharpness is the program's error, over the grid's. leastMu is what rounding allows.
	sharpness, leastMu = 0.01, 1e-14
	// usable is the largest residual that rounds closing in on an equilibrium can leave.
	usable = 1e-3
)

// Check is for solvers.Solve to call.
func (s Solver) Check(system *market.System) error {
	switch {
	case system.Funds > 0:
		return fmt.Errorf("%w: cone takes neither taxes on goods nor closures, which break its convex program; use solver auto", search.ErrUnsuited)
	case len(system.Consumers) > mostConsumers:
		return fmt.Errorf("%w: cone takes at most %d consumers, not %d; use solver auto", search.ErrUnsuited, mostConsumers, len(system.Consumers))
	}
	return search.CheckSteps("max_steps", s.MaxSteps)
}

// Search is for solvers.Solve to call.
func (s Solver) Search(ctx context.Context, p search.Problem) search.Outcome {
	w := newWalk(ctx, p)
	defer w.program.Release()
	out := w.search(int64(cmp.Or(s.MaxSteps, defaultSteps)))
	if out.End == search.Failed {
		out = diagnose.Unbounded(ctx, p.System, out)
	}
	if out.End == search.Failed {
		if reason, unmet := diagnose.Unmet(ctx, p.System); unmet {
			out.Message = reason
		}
	}
	out.Steps, out.Pivots, out.Evaluations = w.steps, w.steps, w.program.Evaluations()+w.grader.Evaluations
	return out
}

// A walk is one search.
type walk struct {
	ctx context.Context
	search.Problem
	program *interior.Program
	grader  *market.Evaluator
	merrill restart.Walk
	// earners are the consumers who own anything: the grid's coordinates.
	earners  []int
	names    []string
	spending []float64 // by consumer

	mu float64
	// labels are this round's. A program starts from the last one's solution, so a
	// point labelled again could get another label, and the walk cycle.
	labels map[string][]float64
	steps  int64

	best      market.Answer
	residuals market.Residuals
	// labelled, if not nil, sees the economy at each label.
	labelled func(*market.Evaluator)
}

func newWalk(ctx context.Context, p search.Problem) *walk {
	s := p.System
	inner := p
	inner.Tolerance = max(p.Tolerance/10, 1e-13)
	w := &walk{
		ctx: ctx, Problem: p, program: interior.NewProgram(inner), grader: s.NewEvaluator(),
		spending: make([]float64, len(s.Consumers)), residuals: market.Infinite,
	}
	for t, c := range s.Consumers {
		if slices.ContainsFunc(c.Claims.Value, func(amount float64) bool { return amount > 0 }) {
			w.earners, w.names = append(w.earners, t), append(w.names, c.Name)
		}
	}
	return w
}

func (w *walk) search(maxSteps int64) search.Outcome {
	if len(w.earners) == 0 {
		return search.Endf(search.Failed, "nobody owns anything")
	}
	if len(w.earners) > 1 {
		w.merrill = restart.Merrill(len(w.earners))
	}
	centre, reason := w.startShares(), "the last grid was as fine as floating point allows"
	for grid := int64(firstGrid); grid <= min(lastGrid, int64(math.MaxInt/2/len(centre))); grid *= refinement {
		size := int(grid) * len(centre)
		w.mu = max(leastMu, sharpness/float64(size)/float64(len(w.System.Markets)+len(w.System.Producers)))
		end, answer := w.round(centre, size, maxSteps-w.steps)
		switch {
		case w.ctx.Err() != nil:
			return search.Outcome{End: search.Stopped, Answer: w.best}
		case end == search.StepLimit:
			message := fmt.Sprintf("the round on grid %d had not ended after %d steps in all; raise max_steps, or use solver auto", size, w.steps)
			return search.Outcome{End: end, Answer: w.best, Message: message}
		case end != search.Averaged:
			return w.giveUp(fmt.Sprintf("on grid %d, a convex program had no solution, or rounding error led the walk astray", size))
		}
		if w.grade(answer); w.residuals.Within(w.Tolerance) {
			return search.Outcome{End: search.Converged, Answer: w.best}
		}
	}
	return w.giveUp(reason)
}

func (w *walk) giveUp(reason string) search.Outcome {
	if w.residuals.Global <= usable {
		return search.Outcome{End: search.Averaged, Answer: w.best, Message: "the grid can be refined no further: " + reason}
	}
	if w.best.Prices != nil {
		reason += "; " + diagnose.Failure(w.System, w.best)
	}
	return search.Outcome{End: search.Failed, Answer: w.best, Message: "the search of the cone led to no equilibrium: " + reason}
}

// startShares returns the shares of income at the previous answer, or else at the start prices.
func (w *walk) startShares() []float64 {
	from := w.Previous
	if from.Prices == nil {
		from = w.StartAnswer()
	}
	w.grader.SetPrices(w.System.Unknowns(w.grader.X, from))
	shares := make([]float64, len(w.earners))
	w.incomeShares(shares, w.grader)
	for k, share := range shares {
		if !(share > 0) {
			shares[k] = 0
		}
	}
	return shares
}

func (w *walk) incomeShares(dst []float64, ev *market.Evaluator) {
	total := 0.0
	for k, t := range w.earners {
		dst[k] = ev.NetIncome(t)
		total += dst[k]
	}
	for k := range dst {
		dst[k] /= total
	}
}

// spend shares out spending of 1 in the given proportions.
func (w *walk) spend(proportions []float64) []float64 {
	total := 0.0
	for _, x := range proportions {
		total += x
	}
	for k, t := range w.earners {
		w.spending[t] = proportions[k] / total
	}
	return w.spending
}

// round walks from the centre, and moves it to the final simplex's mean. There it
// solves the program, exactly if it can. One consumer needs no walk.
func (w *walk) round(centre []float64, size int, maxSteps int64) (search.End, market.Answer) {
	if len(centre) == 1 {
		centre[0] = 1
	} else {
		w.labels = map[string][]float64{}
		final := w.merrill(w.ctx, restart.Round{
			Labelling: w, Centre: centre, Grid: size, MaxSteps: maxSteps, Trace: w.Trace, Stage: "cone", Names: w.names,
		})
		if w.steps += final.Steps; final.End != search.Averaged {
			return final.End, market.Answer{}
		}
		final.Root(centre)
	}
	// The mean's error is about the square of the grid's step, but at least the
	// program's own. Until that is small enough, an exact solve would be wasted.
	if step := 1 / float64(size); len(centre) == 1 || step*step <= w.Tolerance {
		if answer, ok := w.program.Solve(w.ctx, w.spend(centre), w.mu); ok {
			return search.Averaged, answer
		}
	}
	if len(centre) > 1 && w.best.Prices != nil && 1/float64(size) > usable {
		return search.Averaged, w.best
	}
	ev, levels, ok := w.program.Centre(w.ctx, w.spend(centre), w.mu)
	if !ok {
		return search.Failed, market.Answer{}
	}
	return search.Averaged, w.System.Answer(ev.X, levels)
}

func (w *walk) grade(a market.Answer) {
	if r := w.grader.Grade(a); r.Global <= w.residuals.Global || r.Within(w.Tolerance) {
		w.best, w.residuals = a, r
	}
}

// Label is each consumer's share of income less their share of spending.
func (w *walk) Label(column, point []float64) (restart.Label, bool) {
	var digits []byte
	for _, k := range point { // whole steps of the grid
		digits = binary.AppendVarint(digits, int64(k))
	}
	key := string(digits)
	excess, known := w.labels[key]
	if !known {
		ev, _, ok := w.program.Centre(w.ctx, w.spend(point), w.mu)
		if !ok {
			return restart.Label{}, false
		}
		if w.labelled != nil {
			w.labelled(ev)
		}
		excess = make([]float64, len(point))
		w.incomeShares(excess, ev)
		for k, t := range w.earners {
			excess[k] -= w.spending[t]
		}
		w.labels[key] = excess
	}
	copy(column, excess)
	return restart.Label{Size: restart.Shift(column)}, true
}

// Describe names the one kind of label.
func (w *walk) Describe(restart.Label) string { return "incomes" }
