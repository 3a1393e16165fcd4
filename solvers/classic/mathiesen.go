package classic

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// Mathiesen solves a sequence of linear complementarity problems, each by Lemke's
// algorithm, with a line search between them. It fixes one price, the numeraire,
// and drops that market's row, which Walras' law makes redundant. The zero value works.
type Mathiesen struct {
	// MaxSteps limits the linear problems. Zero means 200.
	MaxSteps int
}

const (
	mathiesenSteps = 200
	// maxFall is the most that a step takes off a price that enters a power.
	maxFall = 0.8
	// leastLength is where halving stops. A short step is then taken even uphill,
	// since the natural residual may have to rise on the way.
	leastLength = 0.03
	// proximal ties each free variable to its last value. The slack basis is singular
	// without it, since no running producer then sets the price of a bad.
	proximal = 1e-3
	// mostNumeraires is how many are tried before a linear problem counts as having no solution.
	mostNumeraires = 8
)

// Solve implements [solvers.Method].
func (m Mathiesen) Solve(ctx context.Context, p *solvers.Problem) (solvers.Solution, error) {
	s, n := solvers.Solution{Z: p.Start()}, len(p.Variables)
	f, gross, jacobian := make([]float64, n), make([]float64, n), mat.NewDense(n, n, nil)
	basis := make([]bool, n) // the variables above their bounds in the last linear problem
	for i, v := range p.Variables {
		basis[i] = v.Positive
	}
	for ; ctx.Err() == nil; s.Steps++ {
		entries, finite := p.Jacobian(f, s.Z)
		f[n-1] = 0 // the numeraire takes the place of the prices' sum
		switch {
		case !finite:
			return s, errNotFinite
		case solved(p, s.Z, f):
			return s, nil
		case s.Steps == int64(cmp.Or(m.MaxSteps, mathiesenSteps)):
			return s, solvers.ErrStepLimit
		}
		setDense(jacobian, entries)
		p.Gross(gross)
		linear := linearization{p, jacobian, s.Z, f}
		target := linear.solve(ctx, numeraires(p, s.Z, gross), basis, &s.Pivots)
		if target == nil {
			return s, cmp.Or(ctx.Err(), errors.New("a linear problem ended on a ray, with every numeraire tried"))
		}
		s.Z = searchLine(p, s.Z, f, target)
	}
	return s, ctx.Err()
}

// numeraires lists the prices that are surest to stay above 0: those that enter a
// power, and among them those of the markets with the largest value.
func numeraires(p *solvers.Problem, z, gross []float64) (prices []int) {
	for i, v := range p.Variables {
		if v.Kind == solvers.PriceVariable && bounded(v) && z[i] > 0 {
			prices = append(prices, i)
		}
	}
	slices.SortStableFunc(prices, func(i, j int) int {
		if p.Variables[i].Positive == p.Variables[j].Positive {
			return cmp.Compare(z[j]*gross[j], z[i]*gross[i])
		} else if p.Variables[i].Positive {
			return -1
		}
		return 1
	})
	return prices[:min(len(prices), mostNumeraires)]
}

// A linearization is F near z: f + jacobian (x - z).
type linearization struct {
	*solvers.Problem
	jacobian *mat.Dense
	z, f     []float64
}

// solve tries each numeraire in turn, from the last basis and then from the slack
// one. It returns the solution and updates the basis, or returns nil.
func (l linearization) solve(ctx context.Context, numeraires []int, basis []bool, pivots *int64) []float64 {
	for _, numeraire := range numeraires {
		var kept []int
		for i := range len(l.z) - 1 {
			if i != numeraire {
				kept = append(kept, i)
			}
		}
		for _, warm := range []bool{true, false} {
			t := l.tableau(kept)
			for k, i := range kept {
				t.free[k], t.wanted[k] = !bounded(l.Variables[i]), warm && basis[i]
				if t.free[k] && !warm {
					t.rows[k][k] += proximal
					t.rows[k][t.constant()] -= proximal * l.z[i]
				}
			}
			x := t.solve(ctx)
			if *pivots += t.pivots; x == nil {
				continue
			}
			target := slices.Clone(l.z)
			basis[numeraire] = true
			for k, i := range kept {
				target[i], basis[i] = x[k], x[k] > 0
			}
			return target
		}
	}
	return nil
}

// tableau states the problem in the kept variables: w = q + M x.
func (l linearization) tableau(kept []int) *tableau {
	t := newTableau(len(kept))
	for k, i := range kept {
		row, q := t.rows[k], l.f[i]
		for c, j := range kept {
			row[c] = l.jacobian.At(i, j)
			q -= row[c] * l.z[j]
		}
		row[t.constant()] = q
	}
	return t
}

// searchLine moves from z towards the target, and halves the step until the natural residual falls.
func searchLine(p *solvers.Problem, z, f, target []float64) []float64 {
	direction, length := floats.SubTo(target, target, z), 1.0
	for i, v := range p.Variables {
		if v.Positive && -direction[i]*length > maxFall*z[i] {
			length = -maxFall * z[i] / direction[i]
		}
	}
	before, trial := naturalResidual(p, z, f), make([]float64, len(z))
	for ; ; length /= 2 {
		floats.AddScaledTo(trial, z, length, direction)
		finite := p.Evaluate(f, trial)
		f[len(f)-1] = 0
		if finite && (naturalResidual(p, trial, f) < before || length <= leastLength) || length < shortestStep {
			return trial
		}
	}
}

// Check is for solvers.Solve to call.
func (m Mathiesen) Check(s *market.System) error { return checkDense("mathiesen", s, m.MaxSteps) }

// Search is for solvers.Solve to call.
func (m Mathiesen) Search(ctx context.Context, p search.Problem) search.Outcome {
	return solvers.Use(m).Search(ctx, p)
}
