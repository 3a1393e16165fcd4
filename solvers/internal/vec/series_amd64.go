//go:build !purego

package vec

import "math"

// constants are the numbers that the assembly reads.
type constants struct {
	exp [12]float64 // 1/13!, ..., 1/2!: enough of Taylor's series for |r| < 0.35
	log [10]float64 // 2/21, ..., 2/3: enough of 2 atanh(s)/s, in s², for |s| ≤ 0.2

	overflow, underflow, log2e float64
	ln2High, ln2Low            float64 // an exponent times the first is exact
	rounder                    float64 // adding it rounds to an integer, and leaves that in the low bits
	one, threeQuarters         float64

	leastNormal, lift, liftExponent         float64 // lift makes a subnormal number normal
	sign, infinity, minusInfinity, fraction uint64

	// A vector loaded from ramp[8-n:] has its first n lanes set, and no others.
	ramp [16]int64
}

const ln2High = 0x1.62e42fep-1

//lint:ignore U1000 The assembly reads it.
var series = constants{
	exp: [...]float64{
		1. / 6227020800, 1. / 479001600, 1. / 39916800, 1. / 3628800, 1. / 362880, 1. / 40320,
		1. / 5040, 1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2,
	},
	log: [...]float64{2. / 21, 2. / 19, 2. / 17, 2. / 15, 2. / 13, 2. / 11, 2. / 9, 2. / 7, 2. / 5, 2. / 3},

	overflow: 710, underflow: -746, log2e: math.Log2E,
	ln2High: ln2High, ln2Low: math.Ln2 - ln2High,
	rounder: 0x1.8p52 + 2046, // twice the exponent's bias, for the two halves of n
	one:     1, threeQuarters: 0.75,

	leastNormal: 0x1p-1022, lift: 0x1p54, liftExponent: 54,
	sign: 1 << 63, infinity: 0x7ff << 52, minusInfinity: 0xfff << 52, fraction: 1<<52 - 1,

	ramp: [16]int64{-1, -1, -1, -1, -1, -1, -1, -1},
}
