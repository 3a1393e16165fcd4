//go:build !purego

package tables

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A wide constant fills a vector.
type wide [lanes]uint64

// constants are the numbers that the assembly reads.
type constants struct {
	log, exp                              [len(series{})]wide
	one, highest, lowest, rounder, biased wide
	toRootHalf, rootHalf, fraction, whole wide
	rankOffset, rankKeep                  wide
	bitToSign                             wide // the shift that takes bit i of a byte to its top
}

//lint:ignore U1000 The assembly reads it.
var wides = func() *constants {
	bits := func(u uint64) wide { return wide{u, u, u, u, u, u, u, u} }
	number := func(x float64) wide { return bits(math.Float64bits(x)) }
	c := &constants{
		one: number(1), highest: number(maxExponent), lowest: number(-maxExponent),
		rounder: number(rounder), whole: number(1 << 52), biased: number(1<<52 + 1023),
		toRootHalf: bits(oneBits - rootHalfBits), rootHalf: bits(rootHalfBits), fraction: bits(fractionMask),
		rankOffset: bits(rankOffset), rankKeep: bits(^uint64(rankMask)), bitToSign: wide{7, 6, 5, 4, 3, 2, 1, 0},
	}
	for i := range logSeries {
		c.log[i], c.exp[i] = number(logSeries[i]), number(expSeries[i])
	}
	return c
}()

func (t *table) raise(powers []float64, k float64) {
	switch vec.CPU {
	case vec.AVX512:
		raiseAVX512(t, &powers[0], k)
	case vec.AVX2:
		raiseAVX2(t, &powers[0], k)
	default:
		t.raiseGo(powers, k)
	}
}

func (t *table) tabulate(good, parity int, k float64, powers []float64) {
	switch vec.CPU {
	case vec.AVX512:
		tabulateAVX512(t, good, parity, k, &powers[0])
	case vec.AVX2:
		tabulateAVX2(t, good, parity, k, &powers[0])
	default:
		t.tabulateGo(good, parity, k, powers)
	}
}

func (l *Labels) bestRank(odd []uint64) float64 {
	switch vec.CPU {
	case vec.AVX512:
		return bestRankAVX512(l, &odd[0])
	case vec.AVX2:
		return bestRankAVX2(l, &odd[0])
	default:
		return l.bestRankGo(odd)
	}
}

func (l *Labels) sumDemand(odd []uint64) {
	switch vec.CPU {
	case vec.AVX512:
		sumDemandAVX512(l, &odd[0])
	case vec.AVX2:
		sumDemandAVX2(l, &odd[0])
	default:
		l.sumDemandGo(odd)
	}
}

//go:noescape
func raiseAVX512(t *table, powers *float64, k float64)

//go:noescape
func raiseAVX2(t *table, powers *float64, k float64)

//go:noescape
func tabulateAVX512(t *table, good, parity int, k float64, powers *float64)

//go:noescape
func tabulateAVX2(t *table, good, parity int, k float64, powers *float64)

//go:noescape
func bestRankAVX512(l *Labels, odd *uint64) float64

//go:noescape
func bestRankAVX2(l *Labels, odd *uint64) float64

//go:noescape
func sumDemandAVX512(l *Labels, odd *uint64)

//go:noescape
func sumDemandAVX2(l *Labels, odd *uint64)
