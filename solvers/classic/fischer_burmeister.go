package classic

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// FischerBurmeister is the semismooth Newton method on
//
//	phi_i = z_i + F_i - sqrt(z_i^2 + F_i^2) = 0,
//
// which holds just where z_i and F_i are at least 0 and one of them is 0. A line
// search lowers psi = |phi|^2 / 2. The zero value works.
type FischerBurmeister struct {
	// MaxSteps limits the Newton steps. Zero means 500.
	MaxSteps int
}

const (
	fischerBurmeisterSteps = 500
	// armijo is the share of the predicted fall in psi that a step must bring.
	armijo = 1e-4
	// shortestStep is where halving gives up: psi has a local minimum there.
	shortestStep = 1e-12
	// A Newton direction d counts as downhill if its slope is below -leastSlope |d|^slopePower.
	leastSlope, slopePower = 1e-10, 2.1
	// Otherwise the step is Levenberg and Marquardt's, with psi for its damping, within these limits.
	leastDamping, mostDamping = 1e-12, 1e-2
)

// Solve implements [solvers.Method].
func (m FischerBurmeister) Solve(ctx context.Context, p *solvers.Problem) (solvers.Solution, error) {
	s, n := solvers.Solution{Z: p.Start()}, len(p.Variables)
	f, phi, trial := make([]float64, n), make([]float64, n), make([]float64, n)
	jacobian := mat.NewDense(n, n, nil)
	for ; ctx.Err() == nil; s.Steps++ {
		entries, finite := p.Jacobian(f, s.Z)
		switch {
		case !finite:
			return s, errNotFinite
		case solved(p, s.Z, f):
			return s, nil
		case s.Steps == int64(cmp.Or(m.MaxSteps, fischerBurmeisterSteps)):
			return s, solvers.ErrStepLimit
		}
		psi := setPhi(phi, p, s.Z, f)
		setDense(jacobian, entries)
		differentiatePhi(jacobian, p, s.Z, f)
		direction, slope := descend(jacobian, phi, psi)
		for length := 1.0; ; length /= 2 {
			if length < shortestStep || !(slope < 0) {
				return s, errors.New("the line search found no lower point")
			}
			floats.AddScaledTo(trial, s.Z, length, direction)
			if p.Evaluate(f, trial) && setPhi(phi, p, trial, f) <= psi+armijo*length*slope {
				break
			}
		}
		s.Z, trial = trial, s.Z
	}
	return s, ctx.Err()
}

// setPhi writes phi, which is F for a free variable, and returns psi.
func setPhi(phi []float64, p *solvers.Problem, z, f []float64) float64 {
	for i, v := range p.Variables {
		sum, length := z[i]+f[i], math.Hypot(z[i], f[i])
		switch {
		case !bounded(v):
			phi[i] = f[i]
		case sum > 0: // the same, without cancellation
			phi[i] = 2 * z[i] * f[i] / (sum + length)
		default:
			phi[i] = sum - length
		}
	}
	return floats.Dot(phi, phi) / 2
}

// differentiatePhi turns row i of F's Jacobian into (1 - z_i/h) e_i + (1 - F_i/h) J_i,
// with h the square root. At the kink, h = 0, any point of the unit circle will do.
func differentiatePhi(jacobian *mat.Dense, p *solvers.Problem, z, f []float64) {
	for i, v := range p.Variables {
		if !bounded(v) {
			continue
		}
		cosine, sine := 1/math.Sqrt2, 1/math.Sqrt2
		if h := math.Hypot(z[i], f[i]); h > 0 {
			cosine, sine = z[i]/h, f[i]/h
		}
		row := jacobian.RawRowView(i)
		floats.Scale(1-sine, row)
		row[i] += 1 - cosine
	}
}

// descend returns a direction in which psi falls, and its slope.
func descend(jacobian *mat.Dense, phi []float64, psi float64) (direction []float64, slope float64) {
	n := len(phi)
	var gradient, d mat.VecDense
	gradient.MulVec(jacobian.T(), mat.NewVecDense(n, phi))
	err := d.SolveVec(jacobian, mat.NewVecDense(n, phi))
	if err != nil || !(mat.Dot(&gradient, &d) > leastSlope*math.Pow(d.Norm(2), slopePower)) {
		var normal mat.Dense
		normal.Mul(jacobian.T(), jacobian)
		for i := range n {
			normal.Set(i, i, normal.At(i, i)+max(leastDamping, min(psi, mostDamping)))
		}
		_ = d.SolveVec(&normal, &gradient) // ill-conditioned at worst, which the line search allows for
	}
	d.ScaleVec(-1, &d)
	return d.RawVector().Data, mat.Dot(&gradient, &d)
}

// Check is for solvers.Solve to call.
func (m FischerBurmeister) Check(s *market.System) error {
	return checkDense("fischer-burmeister", s, m.MaxSteps)
}

// Search is for solvers.Solve to call.
func (m FischerBurmeister) Search(ctx context.Context, p search.Problem) search.Outcome {
	return solvers.Use(m).Search(ctx, p)
}
