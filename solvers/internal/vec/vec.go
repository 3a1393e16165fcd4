// Package vec holds the dense arithmetic that Newton's method spends its time
// in: vector loops, sums of outer products and the LU factorisation.
//
// All of it rests on a few kernels. Each has a portable version in portable.go,
// and for amd64 one in assembly, which is chosen at run time; they agree up to
// rounding. The assembly is written once, in the .h files, for vectors of any
// width, and avx2_amd64.s and avx512_amd64.s each say what a vector is and
// include it. For arm64, neon_arm64.s has the three loops that the products and
// the LU come down to. The purego build tag leaves the assembly out.
package vec

import "math"

// Dot returns the inner product of x and the first len(x) elements of y.
func Dot(x, y []float64) float64 { return dot(x, y[:len(x)]) }

// Axpy adds a*x to the first len(x) elements of dst.
func Axpy(dst []float64, a float64, x []float64) { axpy(dst[:len(x)], a, x) }

// Scale multiplies x by a.
func Scale(x []float64, a float64) { scale(x, a) }

// Exp sets dst[i] to the exponential of x[i], to about one unit in the last
// place and with the special cases of [math.Exp]. dst may be x.
func Exp(dst, x []float64) { exp(dst[:len(x)], x) }

// Log sets dst[i] to the natural logarithm of x[i], to about one unit in the
// last place and with the special cases of [math.Log]. dst may be x.
func Log(dst, x []float64) { log(dst[:len(x)], x) }

// MaxAbs returns the largest absolute value in x: 0 if it is empty, and NaN if it holds one.
func MaxAbs(x []float64) float64 {
	// Sizes are ordered as their bits are, which compare without a branch.
	var most uint64
	for _, value := range x {
		most = max(most, math.Float64bits(value)<<1)
	}
	return math.Float64frombits(most >> 1)
}

// Normalize scales x to sum to 1, and returns its former sum.
func Normalize(x []float64) (sum float64) {
	for _, value := range x {
		sum += value
	}
	for i := range x {
		x[i] /= sum
	}
	return sum
}

// MulAdd returns x*y + z. The compiler fuses it, and so rounds once as the
// assembly does, wherever the build may assume that instruction: on arm64, and
// with GOAMD64=v3. Elsewhere [math.FMA] would be several times slower.
func MulAdd(x, y, z float64) float64 { return x*y + float64(z) }
