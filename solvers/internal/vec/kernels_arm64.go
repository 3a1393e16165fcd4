//go:build !purego

package vec

func detect() Level { return NEON }

// whole is how many of x's elements the assembly takes, eight at a time. Go takes the rest.
func whole(x []float64) int {
	if CPU != NEON {
		return 0
	}
	return len(x) &^ 7
}

func dot(x, y []float64) (sum float64) {
	n := whole(x)
	if n > 0 {
		sum = dotNEON(x[:n], y)
	}
	return sum + dotGo(x[n:], y[n:])
}

func axpy(dst []float64, a float64, x []float64) {
	n := whole(x)
	if n > 0 {
		axpyNEON(dst, a, x[:n])
	}
	axpyGo(dst[n:], a, x[n:])
}

// addRow is the inner loop of portable.go's matrix kernels.
func addRow(dst []float64, a float64, x []float64) { axpy(dst[:len(x)], a, x) }

// startAxpy4 adds four multiples of vectors to the first elements of dst, and returns how many it took.
func startAxpy4(dst []float64, a0, a1, a2, a3 float64, x0, x1, x2, x3 []float64) uint {
	n := whole(dst)
	if n > 0 {
		axpy4NEON(dst[:n], a0, a1, a2, a3, &x0[0], &x1[0], &x2[0], &x3[0])
	}
	return uint(n)
}

//go:noescape
func dotNEON(x, y []float64) float64

//go:noescape
func axpyNEON(dst []float64, a float64, x []float64)

//go:noescape
func axpy4NEON(dst []float64, a0, a1, a2, a3 float64, x0, x1, x2, x3 *float64)
