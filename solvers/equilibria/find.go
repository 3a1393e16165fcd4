// Package equilibria seeks every equilibrium of an economy, and measures an
// answer's distance from the nearest.
//
// The search is from many seeded starts. The indices of an economy's regular
// equilibria sum to +1, so any other sum proves that some are missing. A sum of
// +1 does not prove that all were found.
//
// References:
//   - T. J. Kehoe, An index theorem for general equilibrium models with
//     production, Econometrica 48(5), 1980.
package equilibria

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/uniqueness"
)

// Settings tune the search. The zero value works.
type Settings struct {
	// Tolerance is as in [solvers.Settings].
	Tolerance float64
	// Starts is how many starting points to try, and four times as many if the
	// indices show that equilibria are missing. Zero means 200, or fewer for an
	// economy of more than 100 markets.
	Starts int
}

// A Set holds the equilibria that were found.
type Set struct {
	// Equilibria are in order of their prices. If there is none, Warnings say why.
	Equilibria []Equilibrium
	Warnings   []string
}

// An Equilibrium is a solved Result, whose counts and time are the whole search's.
type Equilibrium struct {
	*solvers.Result
	// Index is +1 or -1, or 0 for one of a continuum of equilibria.
	Index int
}

// Find seeks all equilibria, with trade if the economy has a World. If the
// context's deadline passes, it returns those found so far, with a warning.
func Find(ctx context.Context, e *economy.Economy, settings Settings) (*Set, error) {
	if settings.Starts < 0 {
		return nil, fmt.Errorf("starts is %d, and must be positive", settings.Starts)
	}
	c := &census{} // stays empty if the economy is found impossible before any search
	grading, began := solvers.Settings{Tolerance: settings.Tolerance}, time.Now()
	first, err := solvers.Solve(ctx, e, solverFunc(func(ctx context.Context, p search.Problem) search.Outcome {
		p.Tolerance = max(p.Tolerance, sharp) // or rounding would decide which are found
		c = newCensus(p)
		out := c.first(ctx)
		if out.End != search.Unbounded {
			c.explore(ctx, startsFor(p.System, settings.Starts, 200))
		}
		return out
	}), grading)
	if err != nil {
		return nil, err
	}
	elapsed := time.Since(began)

	if len(c.found) == 0 {
		return &Set{Warnings: []string{fmt.Sprintf("no equilibrium was found (%s): %s", first.Status, first.Message)}}, nil
	}
	set := &Set{Warnings: c.warnings(ctx)}
	slices.SortFunc(c.found, func(a, b point) int { return slices.Compare(a.Prices, b.Prices) })
	for _, found := range c.found {
		r, err := solvers.Solve(context.WithoutCancel(ctx), e, solverFunc(func(context.Context, search.Problem) search.Outcome {
			return search.Outcome{End: search.Converged, Answer: found.Answer, Work: c.work}
		}), grading)
		if err != nil {
			return nil, err
		}
		if r.Elapsed = elapsed; r.Status == solvers.Solved {
			set.Equilibria = append(set.Equilibria, Equilibrium{r, found.Index})
		}
	}
	if missed := len(c.found) - len(set.Equilibria); missed > 0 {
		set.Warnings = append(set.Warnings, fmt.Sprintf("the tolerance is finer than rounding error, and leaves out %d of the %d equilibria found; raise it to %g", missed, len(c.found), sharp))
	}
	return set, nil
}

// startsFor returns the starts asked for, or else the usual number, cut to keep
// the work on a large economy in proportion.
func startsFor(s *market.System, asked, usual int) int {
	if asked > 0 {
		return asked
	}
	return max(4, usual*100/max(100, len(s.Markets)*len(s.Markets)/100))
}

func (c *census) warnings(ctx context.Context) (warnings []string) {
	if loose := c.continuum(); loose != "" {
		warnings = append(warnings, uniqueness.PricesNotUnique(loose)+"; one equilibrium stands for that continuum, with index 0")
	} else if c.incomplete() && c.regular() {
		warnings = append(warnings, fmt.Sprintf("the indices sum to %+d and not +1, so some equilibria are missing", c.indexSum()))
	}
	if slices.ContainsFunc(c.found, func(p point) bool { return p.OtherTrade }) {
		warnings = append(warnings, uniqueness.TradeNotUnique+"; one pattern of trade stands for them all")
	}
	if ctx.Err() != nil {
		warnings = append(warnings, "the time limit cut the search short, so there may be more equilibria")
	}
	return warnings
}

// A solverFunc lets [solvers.Solve] check an economy and grade an answer found here.
type solverFunc func(context.Context, search.Problem) search.Outcome

func (solverFunc) Check(*market.System) error { return nil }

func (f solverFunc) Search(ctx context.Context, p search.Problem) search.Outcome { return f(ctx, p) }
