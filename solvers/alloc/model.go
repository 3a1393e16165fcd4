// Package alloc is the 1972 report's allocation model of a region that trades
// at fixed world prices.
//
// An allocation says what share of its money the region spends on each traded
// good; a negative share is an export. Given one, the region is a closed
// economy, which an inner solver solves. Scarf's walk runs over a grid of
// allocations, labels each with the home prices of the traded goods, and ends
// where those are in line with the world's.
//
// References:
//   - J. E. Poirier and J. M. Harrington, Use of General Equilibrium in Regional
//     Water Resource Planning, US EPA 16110 FIO, 1972, pp. 25-36 and 97-105.
package alloc

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/opening"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/vec"
	"github.com/walraslab/walraslab/solvers/internal/walk"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// Model is the allocation model. It suits an economy that has a world, some
// money and no frictions. Its answers are approximate, even with an exact inner
// solver. The zero value works.
type Model struct {
	// Inner solves the closed economy at each allocation. Nil means [auto.Solver].
	Inner solvers.Solver
	// Closure says who pays for selling more than is held.
	Closure Closure
	// Grid is what allocations sum to on the grid, up to 1e9. Zero means 100.
	Grid int
	// Boundary is the strategy for the grid's lower bounds. The natural bounds
	// are the export caps.
	Boundary scarf.Boundary
	// Bounds are lower bounds on allocations, by traded good, in steps of Grid.
	// None goes below its good's cap. A good left out has its cap for a bound,
	// and without a cap its bound widens as needed.
	Bounds map[string]int
	// Box is how far automatic bounds lie below the last answer, in steps of
	// the grid that gave it: at least 1. Zero means 4. With Fixed or Widen and
	// no Bounds, a grid ten times coarser gives the first answer.
	Box int
	// StartCorner is the traded good that has most of the money where a walk
	// starts. Empty, or "nearest", means the one that had most in the last
	// answer, or the first if there is none.
	StartCorner string
	// MaxSteps limits the steps on the grid of allocations. Zero means 2e6.
	MaxSteps int
}

// Check reports options that are impossible, and economies that the model
// cannot represent.
func (m Model) Check(system *market.System) error {
	switch {
	case system.World == nil:
		return fmt.Errorf("%w: the allocation model needs a [world] to trade with", search.ErrUnsuited)
	case system.World.HasFrictions():
		return fmt.Errorf("%w: the allocation model has no import or export costs; use the trade model", search.ErrUnsuited)
	case system.Funds > 0 || system.HasFixedPurchases() || system.HasBads():
		return fmt.Errorf("%w: the allocation model has no taxes on goods, closures, fixed purchases or private bads; use the trade model", search.ErrUnsuited)
	case !(system.Money() > 0):
		return fmt.Errorf("%w: an allocation is a share of the region's money, and it has none; use the trade model", search.ErrUnsuited)
	}
	_, closure := m.Closure.MarshalText()
	if closure != nil {
		closure = fmt.Errorf("closure: %w", closure)
	}
	_, err := m.plan(system)
	if errors.Is(err, walk.ErrNoLimit) {
		err = fmt.Errorf("%w: %v, for want of an export cap within reach; use alloc_boundary widen or refine", search.ErrUnsuited, err)
	}
	return errors.Join(closure, err, m.inner().Check(allocate(system, worldPrices(system), m.Closure == Funded)))
}

func (m Model) inner() solvers.Solver {
	if m.Inner == nil {
		return auto.Solver{}
	}
	return m.Inner
}

func (m Model) plan(system *market.System) (walk.Plan, error) {
	names := system.TradedNames()
	space := walk.Space{Prefix: "alloc_", Names: names, MaxSteps: 2e6}
	space.Find = func(name string) (int, bool) {
		g := slices.Index(names, name)
		return g, g >= 0
	}
	for _, good := range system.World.Goods {
		space.Limits = append(space.Limits, -good.Cap/system.Money())
	}
	options := walk.Options{
		Grid: m.Grid, Strategy: walk.Strategy(m.Boundary), Bounds: m.Bounds,
		Box: m.Box, StartCorner: m.StartCorner, MaxSteps: m.MaxSteps,
	}
	return options.Plan(space)
}

// Search walks to a final primitive set of allocations, and solves the closed
// economy once more at their weighted mean.
func (m Model) Search(ctx context.Context, p search.Problem) search.Outcome {
	plan, err := m.plan(p.System)
	if err != nil {
		return search.Endf(search.Failed, "%v", err)
	}
	if out, ok := opening.Arbitrage(ctx, p.System); ok {
		return out
	}
	r := &region{ctx: ctx, Problem: p, inner: m.inner(), funded: m.Closure == Funded, names: p.System.TradedNames()}
	problem := walk.Problem{Labelling: r, Constant: []bool{false}, W: worldPrices(p.System)}
	problem.Scale = problem.W
	if p.Trace != nil {
		problem.Trace = r.trace
	}
	final := plan.Search(ctx, problem)
	out := r.conclude(&final)
	out.Work = r.work
	out.Add(search.Work{Steps: int64(final.Steps), Pivots: int64(final.Pivots)})
	return out
}

// worldPrices returns them scaled to sum to 1.
func worldPrices(system *market.System) []float64 {
	prices := make([]float64, len(system.World.Goods))
	for g, good := range system.World.Goods {
		prices[g] = good.Price
	}
	vec.Normalize(prices)
	return prices
}
