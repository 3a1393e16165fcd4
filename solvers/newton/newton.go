// Package newton solves a closed economy with a primal-dual interior-point
// method. It is fast and needs no starting point, but has no guarantee; package
// auto adds one.
package newton

import (
	"cmp"
	"context"
	"fmt"

	"github.com/walraslab/walraslab/internal/interior"
	"github.com/walraslab/walraslab/internal/market"
	"github.com/walraslab/walraslab/internal/search"
)

// Solver is the method. The zero value works.
type Solver struct {
	// MaxSteps limits the Newton steps. Zero means 1,000, which is more than
	// the method takes before it gives up.
	MaxSteps int64
}

// Check is for solvers.Solve to call.
func (s Solver) Check(*market.System) error {
	if s.MaxSteps < 0 {
		return fmt.Errorf("max_steps is %d, and must be positive", s.MaxSteps)
	}
	return nil
}

// Search is for solvers.Solve to call.
func (s Solver) Search(ctx context.Context, p search.Problem) search.Outcome {
	m := interior.New(p, cmp.Or(s.MaxSteps, 1000))
	if p.Previous.Prices == nil || !m.Polish(ctx, p.Previous) {
		m.Descend(ctx, p.System.StartPrices())
	}
	return m.Outcome(ctx)
}
