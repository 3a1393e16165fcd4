// Package newton solves a closed economy with a primal-dual interior-point
// method. It is fast and needs no starting point, but has no guarantee; package
// auto adds one.
package newton

import (
	"cmp"
	"context"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// Solver is the method. The zero value works.
type Solver struct {
	// MaxSteps limits the Newton steps. Zero leaves it to the method, which
	// gives up by itself within some hundreds.
	MaxSteps int
}

// Check is for solvers.Solve to call.
func (s Solver) Check(*market.System) error { return search.CheckSteps("max_steps", s.MaxSteps) }

// Search is for solvers.Solve to call.
func (s Solver) Search(ctx context.Context, p search.Problem) search.Outcome {
	m := interior.New(p, cmp.Or(int64(s.MaxSteps), math.MaxInt64))
	defer m.Release()
	m.Solve(ctx)
	return diagnose.Unbounded(ctx, p.System, m.Outcome(ctx))
}
