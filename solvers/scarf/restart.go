package scarf

import (
	"cmp"
	"context"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/merrill"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// Restart is Merrill's method, which needs no grid, bounds or corner. Each
// round walks from the last one's answer on a grid three times finer, until
// the residual is within the tolerance. If rounding error stops it sooner, as
// it often does near 1e-7 where there is production, the answer is approximate.
// The zero value works.
type Restart struct {
	// MaxSteps limits the steps of all rounds together. Zero means 5000 times
	// the cube of the number of markets, but from 2e6 to 2e8.
	MaxSteps int
}

// Check is for solvers.Solve to call.
func (r Restart) Check(*market.System) error { return search.CheckSteps("max_steps", r.MaxSteps) }

// Search is for solvers.Solve to call.
func (r Restart) Search(ctx context.Context, p search.Problem) search.Outcome {
	n := float64(len(p.System.Markets))
	m := merrill.New(p, int64(cmp.Or(r.MaxSteps, int(min(max(5000*n*n*n, 2e6), 2e8)))))
	for round := range m.Rounds(ctx) {
		if round.Residual <= p.Tolerance {
			break
		}
	}
	return search.Explain(ctx, p.System, m.Outcome())
}
