package interior

import "github.com/walraslab/walraslab/solvers/internal/vec"

// pairs are complementary variables: x[i]*slack[i] must end at 0.
type pairs struct {
	x, slack, dx, dslack []float64
	// target is what each product should be after the step.
	target []float64
	// signed marks the x that are free in sign, whose slacks stay 0. It is nil if none is.
	signed []bool
}

func newPairs(pool *vec.Pool, n int) pairs {
	return pairs{x: pool.Take(n), slack: pool.Take(n), dx: pool.Take(n), dslack: pool.Take(n), target: pool.Take(n)}
}

func (v *pairs) isSigned(i int) bool { return v.signed != nil && v.signed[i] }

// complete finds the slacks' step from the variables', by linearising x*slack = target.
func (v *pairs) complete() {
	for i, x := range v.x {
		if v.isSigned(i) {
			v.dslack[i] = 0
		} else {
			v.dslack[i] = (v.target[i]-v.slack[i]*v.dx[i])/x - v.slack[i]
		}
	}
}

// fall returns the largest relative fall that the full step would cause.
func (v *pairs) fall() float64 {
	worst := 0.0
	for i, x := range v.x {
		if -v.dx[i] > worst*x && !v.isSigned(i) {
			worst = -v.dx[i] / x
		}
		if -v.dslack[i] > worst*v.slack[i] {
			worst = -v.dslack[i] / v.slack[i]
		}
	}
	return worst
}

// gapAfter returns the sum of the products after some length of the step.
func (v *pairs) gapAfter(length float64) (gap float64) {
	for i, x := range v.x {
		gap += (x + length*v.dx[i]) * (v.slack[i] + length*v.dslack[i])
	}
	return gap
}

// aim sets the targets to mu, less a part of the last step's second-order term.
func (v *pairs) aim(mu, correction float64) {
	for i := range v.x {
		v.target[i] = mu - correction*v.dx[i]*v.dslack[i]
	}
}

func (v *pairs) move(length float64) {
	vec.Axpy(v.x, length, v.dx)
	vec.Axpy(v.slack, length, v.dslack)
}
