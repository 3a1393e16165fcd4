package tables

// The labels are tested in package scarf, against the economy's own evaluation.

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

func TestSeriesAgreeWithTheLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(-maxExponent, maxExponent).Draw(t, "x")
		y := math.Exp2(x)
		if got := exp2(x); math.Abs(got-y) > 2e-14*y {
			t.Fatalf("exp2(%v) = %v, want %v", x, got, y)
		}
		if got := log2(y); math.Abs(got-x) > 1e-15*max(1, math.Abs(x)) {
			t.Fatalf("log2(%v) = %v, want %v", y, got, x)
		}
	})
}

func TestMostProfitable(t *testing.T) {
	for _, c := range []struct {
		profits []float64
		want    int // -1 for demand
	}{
		{nil, -1},
		{[]float64{-1, 0, 1e-13}, -1},
		{[]float64{math.NaN(), 1e-11, -1}, 1},
		{[]float64{0.30001, 0.3}, 0},
		{[]float64{math.Nextafter(0.3, 1), 0.3, 0.2}, 1}, // a tie but for rounding
		{[]float64{1, math.Nextafter(1, 0)}, 1},
	} {
		if got, ok := MostProfitable(c.profits); ok != (c.want >= 0) || ok && got != c.want {
			t.Errorf("%v: producer %d (%v), want %d", c.profits, got, ok, c.want)
		}
	}
}
