package interior

import "github.com/walraslab/walraslab/solvers/internal/vec"

// pairs are complementary variables: x[i]*slack[i] must end at 0.
type pairs struct {
	x, slack, dx, dslack []float64
	// target is what each product should be after the step.
	target []float64
}

func newPairs(pool *vec.Pool, n int) pairs {
	return pairs{pool.Take(n), pool.Take(n), pool.Take(n), pool.Take(n), pool.Take(n)}
}

// complete finds the slacks' step from the variables'.
func (v *pairs) complete() {
	for i, x := range v.x {
		v.dslack[i] = (v.target[i]-v.slack[i]*v.dx[i])/x - v.slack[i]
	}
}

// fall returns the largest relative fall that the full step would cause.
func (v *pairs) fall() float64 {
	worst := 0.0
	for i, x := range v.x {
		if -v.dx[i] > worst*x {
			worst = -v.dx[i] / x
		}
		if -v.dslack[i] > worst*v.slack[i] {
			worst = -v.dslack[i] / v.slack[i]
		}
	}
	return worst
}

func (v *pairs) gapAfter(length float64) (gap float64) {
	for i, x := range v.x {
		gap += (x + length*v.dx[i]) * (v.slack[i] + length*v.dslack[i])
	}
	return gap
}

func (v *pairs) aim(mu, correction float64) {
	for i := range v.x {
		v.target[i] = mu - correction*v.dx[i]*v.dslack[i]
	}
}

func (v *pairs) move(length float64) {
	vec.Axpy(v.x, length, v.dx)
	vec.Axpy(v.slack, length, v.dslack)
}
