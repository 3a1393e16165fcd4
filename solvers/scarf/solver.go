package scarf

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/simplicial"
	"github.com/walraslab/walraslab/solvers/internal/walk"
	"github.com/walraslab/walraslab/solvers/scarf/internal/tables"
)

// Solver is Scarf's algorithm. Its answers are approximate: prices are right
// to a few parts in Grid. The zero value works.
type Solver struct {
	// Grid is what prices sum to on the grid: from the number of markets to
	// 1e9. Zero means 100.
	Grid int
	// Averaging turns the final primitive set into the answer.
	Averaging Averaging
	// Boundary is the strategy for the grid's lower bounds.
	Boundary Boundary
	// Bounds are lower bounds on prices, by market, in steps of Grid. A market
	// left out has the bound 0.
	Bounds map[string]int
	// Box is how far automatic bounds lie below the last answer, in steps of
	// the grid that gave it: at least 1. Zero means 4. With Fixed or Widen and
	// no Bounds, a grid ten times coarser gives the first answer.
	Box int
	// StartCorner is the market whose price is highest where a walk starts.
	// Empty, or "nearest", means the dearest in the last answer, or the first
	// market if there is none.
	StartCorner string
	// MaxSteps limits the steps of all walks together. Zero means 2e9.
	MaxSteps int
}

// Check reports options that are impossible for the system.
func (s Solver) Check(system *market.System) error {
	if err := simplicial.Check("scarf", system); err != nil {
		return err
	}
	_, averaging := s.Averaging.MarshalText()
	if averaging != nil {
		averaging = fmt.Errorf("averaging: %w", averaging)
	}
	_, err := s.plan(system)
	return errors.Join(averaging, err)
}

func (s Solver) plan(system *market.System) (walk.Plan, error) {
	options := walk.Options{
		Grid: s.Grid, Strategy: walk.Strategy(s.Boundary), Bounds: s.Bounds,
		Box: s.Box, StartCorner: s.StartCorner, MaxSteps: s.MaxSteps,
	}
	return options.Plan(walk.Space{Names: simplicial.Names(system), Find: system.Find, MaxSteps: 2e9})
}

// Search walks to a final primitive set, and averages it.
func (s Solver) Search(ctx context.Context, p search.Problem) search.Outcome {
	plan, err := s.plan(p.System)
	if err != nil {
		return search.Endf(search.Failed, "%v", err)
	}
	e := simplicial.New(p.System)
	defer e.Release()
	plan.Last = e.Point(p.Previous)
	var work search.Work
	walkOn := func(problem walk.Problem) walk.Outcome {
		if p.Trace != nil {
			problem.Trace = tracer(e, p.Trace)
		}
		if labels, ok := problem.Labelling.(*tables.Labels); ok {
			defer labels.Release()
		}
		final := plan.Search(ctx, problem)
		work.Add(search.Work{Steps: int64(final.Steps), Pivots: int64(final.Pivots), Evaluations: int64(final.Evaluations)})
		plan.MaxSteps -= final.Steps
		return final
	}
	var final walk.Outcome
	for range 1 + simplicial.MaxWidenings {
		final = walkOn(gridProblem(e, plan.Size))
		if final.End == walk.Unbounded || final.End == walk.NumericalFailure { // perhaps producers only undid one another
			final = walkOn(cautiousGridProblem(e, plan.Size))
			final.Steps = int(work.Steps)
		}
		if final.End != walk.Found || e.Plain() || !e.Widen(barycenter(e, &final)) {
			break
		}
	}
	labelled := e.Evaluations()
	out := s.conclude(ctx, e, &final)
	work.Evaluations += e.Evaluations() - labelled
	out.Add(work)
	return out
}

// conclude puts the end of the last walk in the economy's terms.
func (s Solver) conclude(ctx context.Context, e *simplicial.Economy, final *walk.Outcome) search.Outcome {
	system := e.System
	switch final.End {
	case walk.Found:
		if reason := bankruptcy(e, final); reason != "" {
			out := search.Endf(search.Failed, "the walk on grid %d ended where %s", final.Size, reason)
			out.Answer = barycenter(e, final)
			return out
		}
		out := s.average(ctx, e, final)
		out.Warnings = append(out.Warnings, unseenPrices(system, final)...)
		return out
	case walk.OnBoundary:
		out := search.Endf(search.OnBoundary, "the final primitive set touches the price bounds of %s, so it is no solution; lower them, or use boundary widen",
			search.Chosen(e.Names, final.Touched))
		out.Answer = barycenter(e, final)
		return out
	case walk.Unbounded:
		return diagnose.Unbounded(ctx, system, unbounded(system, final.Ray))
	case walk.StepLimit:
		return search.Endf(search.StepLimit, "the walk on grid %d had not ended after %d steps; raise max_steps, or shorten it with a coarser grid or another boundary", final.Size, final.Steps)
	case walk.Stopped:
		return search.Outcome{End: search.Stopped}
	}
	lost := search.Endf(search.Failed, "rounding error led the walk on grid %d astray; try a coarser grid, or units in which the amounts are more alike", final.Size)
	return diagnose.Unbounded(ctx, system, lost)
}

// average turns a final primitive set into an answer.
func (s Solver) average(ctx context.Context, e *simplicial.Economy, final *walk.Outcome) search.Outcome {
	if s.Averaging != Barycenter {
		return averageByLP(ctx, e, final, s.Averaging == LPLinearized)
	}
	return search.Outcome{End: search.Averaged, Answer: barycenter(e, final)}
}

// barycenter returns the mean of the vertices' prices. A producer's level is
// the sum of its weights in the final basis.
func barycenter(e *simplicial.Economy, final *walk.Outcome) market.Answer {
	levels := make([]float64, len(e.Profits))
	for j, source := range final.Sources {
		if isProducer(e.System, source) {
			levels[source] += final.Weights[j]
		}
	}
	return e.Answer(final.Set.Barycenter(make([]float64, len(e.Names))), levels)
}

// bankruptcy says who cannot pay their way, if the final set has a consumer's
// spending at 0 and the demand labels' weights fall clearly short of 1.
func bankruptcy(e *simplicial.Economy, final *walk.Outcome) string {
	// A grid's own error in that sum is about one step for each coordinate.
	allowed := 2 * float64(len(e.Names)) / float64(final.Size)
	demand, broke := 0.0, false
	for j, source := range final.Sources {
		if i, bound := source.Bound(); bound {
			broke = broke || i >= len(e.System.Markets)
		} else if !isProducer(e.System, source) {
			demand += final.Weights[j]
		}
	}
	if !broke || demand > 1-allowed {
		return ""
	}
	return diagnose.Bankruptcy(e.System, barycenter(e, final))
}

func isProducer(system *market.System, source walk.Source) bool {
	return source >= 0 && int(source) < len(system.Producers)
}

// unseenPrices warns of the markets in which the final set comes within a step
// of price 0.
func unseenPrices(system *market.System, final *walk.Outcome) []string {
	var unseen []int
	for i := range system.Markets {
		if final.Set.Low(i) <= 1 && system.Kinds[i] != market.Licence { // a free licence is only a slack cap
			unseen = append(unseen, i)
		}
	}
	if unseen == nil {
		return nil
	}
	return []string{fmt.Sprintf("grid %d is too coarse to tell a price from 0 for %s: the good is free, or needs a finer grid or a larger unit",
		final.Size, search.Chosen(system.Markets, unseen))}
}

// unbounded names the producers whose levels can grow together without limit.
func unbounded(system *market.System, ray []walk.Source) search.Outcome {
	var running []int
	for j := range system.Producers {
		if slices.Contains(ray, walk.Source(j)) {
			running = append(running, j)
		}
	}
	if running == nil {
		return search.Endf(search.Failed, "at some prices on the grid nobody demands anything, so the walk cannot go on")
	}
	return search.Endf(search.Unbounded, "running %s uses nothing up on balance, so the walk can raise production without limit; use solver auto", search.ProducerNames(system, running))
}

// tracer reports each step's new vertex and its label.
func tracer(e *simplicial.Economy, trace func(search.Step)) func(*walk.Step) {
	system, prices := e.System, make([]float64, len(e.Names))
	return func(step *walk.Step) {
		label := "demand"
		if i, ok := step.Source.Bound(); ok {
			label = "bound of " + e.Names[i]
		} else if isProducer(system, step.Source) {
			label = "producer " + system.Producers[step.Source].Name
		}
		step.Set.Shares(prices, step.Vertex, step.Size)
		trace(search.Step{Stage: "prices", Number: step.Number, Grid: step.Size, Point: prices, Names: e.Names, Label: label})
	}
}
