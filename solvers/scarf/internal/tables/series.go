package tables

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// The logarithm and the exponential below are right to about 1e-14. They give
// up the library's last digit and its special cases for a short chain of
// dependent operations, since every step of the walk waits for them.

const (
	maxExponent  = 900      // keeps exp2 finite and normal
	rounder      = 0x1.8p52 // adding it rounds to an integer, and leaves that in the last bits
	fractionMask = 1<<52 - 1
	rootHalfBits = 0x3fe6a09e667f3bcd // the square root of 1/2
	oneBits      = 1023 << 52
)

// A series is the first twelve coefficients of a power series.
type series [12]float64

// logSeries is that of log2((1+s)/(1-s))/s in s², and expSeries that of 2^x.
var logSeries, expSeries = func() (log, exp series) {
	term := 1.0
	for i := range log {
		log[i], exp[i] = 2*math.Log2E/float64(2*i+1), term
		term *= math.Ln2 / float64(i+1)
	}
	return log, exp
}()

// at sums the series by Estrin's scheme.
func (c *series) at(x float64) float64 {
	x2 := x * x
	x4 := x2 * x2
	four := func(i int) float64 {
		return vec.MulAdd(vec.MulAdd(c[i+3], x, c[i+2]), x2, vec.MulAdd(c[i+1], x, c[i]))
	}
	return vec.MulAdd(four(8), x4*x4, vec.MulAdd(four(4), x4, four(0)))
}

// log2 splits x into a power of 2 and m, which is within a factor √2 of 1. It
// is finite even at 0.
func log2(x float64) float64 {
	u := math.Float64bits(x) + (oneBits - rootHalfBits)
	m := math.Float64frombits(u&fractionMask + rootHalfBits)
	s := (m - 1) / (m + 1)
	return vec.MulAdd(s, logSeries.at(s*s), float64(int(u>>52)-1023))
}

func exp2(x float64) float64 {
	x = min(higher(-maxExponent, x), maxExponent)
	whole := x + rounder
	return math.Float64frombits(math.Float64bits(expSeries.at(x-(whole-rounder))) + math.Float64bits(whole)<<52)
}
