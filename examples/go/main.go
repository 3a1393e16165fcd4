// This program is the experiment command with one more solver, "relative". Copy it
// into a module of your own.
package main

import (
	"context"
	"log"
	"math"

	"github.com/walraslab/walraslab/cmd/experiment/cli"
	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/solvers"
)

// relative lowers each price by a share of its market's surplus over its turnover.
type relative struct{ length float64 }

func (r relative) Solve(ctx context.Context, p *solvers.Problem) (solvers.Solution, error) {
	s := solvers.Solution{Z: p.Start()}
	f, gross := make([]float64, len(s.Z)), make([]float64, len(s.Z))
	for ; s.Steps < 20_000 && ctx.Err() == nil && p.Evaluate(f, s.Z); s.Steps++ {
		p.Gross(gross)
		for i := range len(s.Z) - 1 { // the last is the slack, which may stay at 0
			s.Z[i] *= math.Exp(-r.length * f[i] / gross[i])
		}
		if s.Steps%10 == 0 && p.Residual(s.Z) <= p.Tolerance {
			return s, nil
		}
	}
	return s, solvers.ErrStepLimit
}

func main() {
	if err := harness.Register("relative", relative{0.5}); err != nil {
		log.Fatal(err)
	}
	cli.Main()
}
