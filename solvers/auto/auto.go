// Package auto is the default way to solve a closed economy. It tries Newton's
// method first, and surer but slower methods if the residual says no.
package auto

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/walraslab/walraslab/internal/interior"
	"github.com/walraslab/walraslab/internal/market"
	"github.com/walraslab/walraslab/internal/search"
)

// Solver is the method. The zero value works.
type Solver struct {
	// MaxSteps limits the steps of all attempts together. Zero means no limit
	// but each attempt's own.
	MaxSteps int64
}

// otherStarts is how many scattered starts Newton's method is given.
const otherStarts = 0

// Check is for solvers.Solve to call.
func (s Solver) Check(*market.System) error {
	if s.MaxSteps < 0 {
		return fmt.Errorf("max_steps is %d, and must be positive", s.MaxSteps)
	}
	return nil
}

// Search is for solvers.Solve to call.
func (s Solver) Search(ctx context.Context, p search.Problem) search.Outcome {
	m := interior.New(p, cmp.Or(s.MaxSteps, math.MaxInt64))
	if p.Previous.Prices != nil && m.Polish(ctx, p.Previous) {
		return m.Outcome(ctx)
	}
	start := p.System.StartPrices()
	done := m.Descend(ctx, start) || m.Follow(ctx, start)
	for attempt := 0; !done && attempt < otherStarts; attempt++ {
		done = m.Descend(ctx, interior.Scatter(start, attempt))
	}
	return m.Outcome(ctx)
}
