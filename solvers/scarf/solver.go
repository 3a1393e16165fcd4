package scarf

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/walk"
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
	return options.Plan(walk.Space{Names: system.Markets, Find: system.Find, MaxSteps: 2e9})
}

// Search walks to a final primitive set, and averages it.
func (s Solver) Search(ctx context.Context, p search.Problem) search.Outcome {
	plan, err := s.plan(p.System)
	if err != nil {
		return search.Endf(search.Failed, "%v", err)
	}
	plan.Last = p.Previous.Prices
	var work search.Work
	walkOn := func(problem walk.Problem) walk.Outcome {
		if p.Trace != nil {
			problem.Trace = tracer(p)
		}
		final := plan.Search(ctx, problem)
		work.Add(search.Work{Steps: int64(final.Steps), Pivots: int64(final.Pivots)})
		plan.MaxSteps -= final.Steps
		return final
	}
	final := walkOn(gridProblem(p.System, plan.Size))
	if final.End == walk.Unbounded || final.End == walk.NumericalFailure { // perhaps producers only undid one another
		final = walkOn(cautiousGridProblem(p.System, plan.Size))
		final.Steps = int(work.Steps)
	}
	out := s.conclude(ctx, p.System, &final)
	out.Add(work)
	return out
}

// conclude puts the end of the last walk in the economy's terms.
func (s Solver) conclude(ctx context.Context, system *market.System, final *walk.Outcome) search.Outcome {
	switch final.End {
	case walk.Found:
		out := s.average(ctx, system, final)
		out.Warnings = append(out.Warnings, unseenPrices(system, final)...)
		return out
	case walk.OnBoundary:
		out := search.Endf(search.OnBoundary, "the final primitive set touches the price bounds of %s, so it is no solution; lower them, or use boundary widen",
			search.Chosen(system.Markets, final.Touched))
		out.Answer = barycenter(system, final)
		return out
	case walk.Unbounded:
		return search.Explain(ctx, system, unbounded(system, final.Ray))
	case walk.StepLimit:
		return search.Endf(search.StepLimit, "the walk on grid %d had not ended after %d steps; raise max_steps, or shorten it with a coarser grid or another boundary", final.Size, final.Steps)
	case walk.Stopped:
		return search.Outcome{End: search.Stopped}
	}
	lost := search.Endf(search.Failed, "rounding error led the walk on grid %d astray; try a coarser grid, or units in which the amounts are more alike", final.Size)
	return search.Explain(ctx, system, lost)
}

// average turns a final primitive set into an answer.
func (s Solver) average(ctx context.Context, system *market.System, final *walk.Outcome) search.Outcome {
	if s.Averaging != Barycenter {
		return averageByLP(ctx, system, final, s.Averaging == LPLinearized)
	}
	return search.Outcome{End: search.Averaged, Answer: barycenter(system, final)}
}

// barycenter returns the mean of the vertices' prices. A producer's level is
// the sum of its weights in the final basis.
func barycenter(system *market.System, final *walk.Outcome) market.Answer {
	a := market.Answer{Prices: make([]float64, len(system.Markets)), Levels: make([]float64, len(system.Producers))}
	market.Normalize(final.Set.Barycenter(a.Prices))
	for j, source := range final.Sources {
		if isProducer(system, source) {
			a.Levels[source] += final.Weights[j]
		}
	}
	return a
}

func isProducer(system *market.System, source walk.Source) bool {
	return source >= 0 && int(source) < len(system.Producers)
}

// unseenPrices warns of the markets in which the final set comes within a step
// of price 0.
func unseenPrices(system *market.System, final *walk.Outcome) []string {
	var unseen []int
	for i := range system.Markets {
		if final.Set.Low(i) <= 1 && !system.IsLicence(i) { // a free licence is only a slack cap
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
func tracer(p search.Problem) func(*walk.Step) {
	system, prices := p.System, make([]float64, len(p.System.Markets))
	return func(step *walk.Step) {
		label := "demand"
		if i, ok := step.Source.Bound(); ok {
			label = "bound of " + system.Markets[i]
		} else if isProducer(system, step.Source) {
			label = "producer " + system.Producers[step.Source].Name
		}
		step.Set.Shares(prices, step.Vertex, step.Size)
		p.Trace(search.Step{Stage: "prices", Number: step.Number, Grid: step.Size, Point: prices, Names: system.Markets, Label: label})
	}
}
