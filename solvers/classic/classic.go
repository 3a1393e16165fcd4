// Package classic has well-known methods for equilibrium, to compare others with:
// [Mathiesen], [FischerBurmeister] and [Tatonnement].
//
// Each is written on [solvers.Problem] alone, so it is also an example of a
// [solvers.Method]. Their linear algebra is dense.
//
// References:
//   - L. Mathiesen, Computation of economic equilibria by a sequence of linear
//     complementarity problems, Mathematical Programming Study 23, 1985.
//   - C. E. Lemke, Bimatrix equilibrium points and mathematical programming,
//     Management Science 11(7), 1965.
//   - T. De Luca, F. Facchinei and C. Kanzow, A semismooth equation approach to the
//     solution of nonlinear complementarity problems, Mathematical Programming 75, 1996.
//   - H. Scarf, Some examples of global instability of the competitive equilibrium,
//     International Economic Review 1(3), 1960.
package classic

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/scaled"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// mostVariables keeps a dense matrix within 200 MB.
const mostVariables = 5000

func checkDense(method string, s *market.System, maxSteps int) error {
	if size := s.Size() + len(s.Producers); size > mostVariables {
		return fmt.Errorf("%w: %s keeps a dense matrix, and takes at most %d markets and producers, not %d; use solver auto",
			search.ErrUnsuited, method, mostVariables, size)
	}
	return cmp.Or(search.CheckSteps("max_steps", maxSteps), scaled.Check(s))
}

var errNotFinite = errors.New("demand is not finite at the start")

func bounded(v solvers.Variable) bool { return v.Lower == 0 }

// naturalResidual is the largest |min(z, F)|, or |F| for a free variable.
func naturalResidual(p *solvers.Problem, z, f []float64) (largest float64) {
	for i, v := range p.Variables {
		largest = max(largest, math.Abs(min(z[i]-v.Lower, f[i])))
	}
	return largest
}

// solved grades z, but only once its natural residual is small, since grading costs evaluations.
func solved(p *solvers.Problem, z, f []float64) bool {
	const near = 1e3
	return naturalResidual(p, z, f) <= near*p.Tolerance && p.Residual(z) <= p.Tolerance
}

// setDense writes entries into m, whose other elements become 0.
func setDense(m *mat.Dense, entries []solvers.Entry) {
	m.Zero()
	for _, e := range entries {
		m.Set(e.Row, e.Column, e.Value)
	}
}
