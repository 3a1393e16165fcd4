package scarf

import (
	"cmp"
	"context"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/restart"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/simplicial"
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
func (r Restart) Check(s *market.System) error { return checkRestart("restart", s, r.MaxSteps) }

// Search is for solvers.Solve to call.
func (r Restart) Search(ctx context.Context, p search.Problem) search.Outcome {
	return searchInRounds(ctx, p, restart.Merrill, r.MaxSteps)
}

// VariableDimension is van der Laan and Talman's restart method. It has
// [Restart]'s labels, rounds and limits, but needs no extra dimension: each round's
// simplex starts as one point, and grows only in the directions that it must. It
// usually takes several times fewer labels. The zero value works.
type VariableDimension struct {
	// MaxSteps is as in [Restart].
	MaxSteps int
}

// Check is for solvers.Solve to call.
func (v VariableDimension) Check(s *market.System) error {
	return checkRestart("variable-dimension", s, v.MaxSteps)
}

// Search is for solvers.Solve to call.
func (v VariableDimension) Search(ctx context.Context, p search.Problem) search.Outcome {
	return searchInRounds(ctx, p, restart.VariableDimension, v.MaxSteps)
}

func checkRestart(method string, s *market.System, maxSteps int) error {
	return cmp.Or(search.CheckSteps("max_steps", maxSteps), simplicial.Check(method, s))
}

func searchInRounds(ctx context.Context, p search.Problem, walk func(n int) restart.Walk, maxSteps int) search.Outcome {
	n := float64(len(p.System.Markets))
	m := restart.New(p, walk, int64(cmp.Or(maxSteps, int(min(max(5000*n*n*n, 2e6), 2e8)))))
	defer m.Release()
	for answer := range m.Rounds(ctx) {
		if answer.Within(p.Tolerance) {
			break
		}
	}
	return diagnose.Unbounded(ctx, p.System, m.Outcome())
}
