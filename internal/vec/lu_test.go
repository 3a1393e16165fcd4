package vec

import (
	"math"
	"testing"
)

func TestLUSolvesWithSwaps(t *testing.T) {
	a := &Matrix{3, 3, 3, []float64{0, 2, 1, 1, 1, 0, 4, 0, 3}} // determinant -10
	var f LU
	if !f.Factor(a) {
		t.Fatal("singular")
	}
	b := []float64{7, 3, 13}
	f.Solve(b)
	for i, want := range []float64{1, 2, 3} {
		if math.Abs(b[i]-want) > 1e-14 {
			t.Errorf("x[%d] = %v, want %v", i, b[i], want)
		}
	}
	if f.Sign() != -1 {
		t.Errorf("sign %d, want -1", f.Sign())
	}
}
