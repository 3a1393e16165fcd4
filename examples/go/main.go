// This program is the experiment command with one more solver, "gradient". Copy it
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

// gradient is the projection method: step against F, and back inside the bounds.
type gradient struct{ length float64 }

func (g gradient) Solve(ctx context.Context, p *solvers.Problem) (solvers.Solution, error) {
	s := solvers.Solution{Z: p.Start()}
	f := make([]float64, len(s.Z))
	for ; s.Steps < 20_000 && ctx.Err() == nil && p.Evaluate(f, s.Z); s.Steps++ {
		if s.Steps%50 == 0 && p.Residual(s.Z) <= p.Tolerance {
			return s, nil
		}
		f[len(f)-1] *= -1 / float64(len(f)) // the slack must rise with the prices' sum
		for i, v := range p.Variables {
			s.Z[i] = math.Max(s.Z[i]-g.length*f[i], v.Lower)
		}
	}
	return s, solvers.ErrStepLimit
}

func main() {
	if err := harness.Register("gradient", gradient{0.05}); err != nil {
		log.Fatal(err)
	}
	cli.Main()
}
