// Package vec holds the dense arithmetic that Newton's method spends its time
// in: vector loops, sums of outer products and the LU factorisation.
//
// Every kernel has a portable version, and on amd64 versions in assembly that
// are chosen at run time. They agree up to rounding. The purego build tag
// leaves the assembly out.
package vec

import "math"

// Dot returns the inner product of x and the first len(x) elements of y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	var sum float64
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// Axpy adds a*x to the first len(x) elements of dst.
func Axpy(dst []float64, a float64, x []float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] += a * v
	}
}

// Exp sets dst[i] to the exponential of x[i]. dst may be x.
func Exp(dst, x []float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] = math.Exp(v)
	}
}

// Log sets dst[i] to the natural logarithm of x[i]. dst may be x.
func Log(dst, x []float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] = math.Log(v)
	}
}
