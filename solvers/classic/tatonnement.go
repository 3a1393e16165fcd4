package classic

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// Tatonnement is Walras's groping: raise the price of a good that is short, and the
// level of a producer that profits. It converges where goods are gross substitutes,
// and may circle for ever where they are not. The zero value works.
type Tatonnement struct {
	// MaxSteps limits the steps. Zero means 5,000.
	MaxSteps int
}

const (
	tatonnementSteps = 5000
	// speed is the change in a log price for a unit of relative shortage. It is
	// stable for elasticities up to 2/speed.
	speed = 0.2
)

// Solve multiplies each price and level by exp(-speed F / the mean of F's two sides).
// A free variable moves by the same amount, in place of its log.
func (t Tatonnement) Solve(ctx context.Context, p *solvers.Problem) (solvers.Solution, error) {
	s := solvers.Solution{Z: p.Start()}
	f, gross := make([]float64, len(s.Z)), make([]float64, len(s.Z))
	slack := len(s.Z) - 1 // stays 0: only relative prices matter, so their sum may drift
	for ; ctx.Err() == nil; s.Steps++ {
		finite := p.Evaluate(f, s.Z)
		f[slack] = 0
		switch {
		case !finite:
			return s, errors.New("tatonnement drove a price to 0, or beyond any bound")
		case solved(p, s.Z, f):
			return s, nil
		case s.Steps == int64(cmp.Or(t.MaxSteps, tatonnementSteps)):
			return s, solvers.ErrStepLimit
		}
		p.Gross(gross)
		for i, v := range p.Variables[:slack] {
			switch change := -speed * f[i] / (gross[i] / 2); {
			case gross[i] == 0:
			case !bounded(v):
				s.Z[i] += change
			case s.Z[i] == 0 && change > 0: // a product could never leave 0
				s.Z[i] = change * speed
			default:
				s.Z[i] *= math.Exp(change)
			}
		}
	}
	return s, ctx.Err()
}

// Check is for solvers.Solve to call.
func (t Tatonnement) Check(*market.System) error { return search.CheckSteps("max_steps", t.MaxSteps) }

// Search is for solvers.Solve to call.
func (t Tatonnement) Search(ctx context.Context, p search.Problem) search.Outcome {
	return solvers.Use(t).Search(ctx, p)
}
