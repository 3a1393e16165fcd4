package vec

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// normal returns a random matrix. With a large diagonal it needs no swaps.
func normal(r *rand.Rand, rows, cols int, diagonal float64) *Matrix {
	a := NewMatrix(rows, cols)
	for i := range rows {
		for j := range cols {
			a.Row(i)[j] = r.NormFloat64()
		}
		a.Row(i)[i%cols] += diagonal
	}
	return a
}

func solve(t *testing.T, f *LU, a *Matrix, b []float64) []float64 {
	t.Helper()
	if !f.Factor(a) {
		t.Fatalf("a regular matrix of size %d is called singular", a.Rows)
	}
	x := slices.Clone(b)
	f.Solve(x)
	return x
}

// checkBackwardError demands that x solves a system within rounding of a·x = b.
func checkBackwardError(t *testing.T, a *Matrix, x, b []float64) {
	t.Helper()
	for i := range a.Rows {
		miss, size := b[i], 0.0
		for j, v := range a.Row(i) {
			miss -= v * x[j]
			size += math.Abs(v * x[j])
		}
		if !(math.Abs(miss) <= 1e-13*size) {
			t.Fatalf("size %d: equation %d is off by %g", a.Rows, i, miss)
		}
	}
}

func TestLUAtEverySize(t *testing.T) {
	sizes := []int{3*panel + 5, 2*panel + 1, 2 * panel, 128, 100}
	for n := 1; n <= 70; n++ {
		sizes = append(sizes, n)
	}
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		var f LU // shared, so that each size finds another's numbers in the workspace
		for _, n := range sizes {
			for _, diagonal := range []float64{0, -3, 100} {
				a, b := normal(r, n, n, diagonal), integers(r, n)
				checkBackwardError(t, a, solve(t, &f, a, b), b)
				_, sign := mat.LogDet(mat.NewDense(n, a.Stride, a.Data).Slice(0, n, 0, n))
				if f.Sign() != int(sign) {
					t.Fatalf("size %d: the determinant has sign %d, but gonum finds %v", n, f.Sign(), sign)
				}
			}
		}
	})
}

// Newton's last systems are nearly singular, with unknowns of very different sizes.
func TestLUIsBackwardStableOnAHilbertMatrix(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		a, b := NewMatrix(40, 40), integers(r, 40)
		for i := range a.Rows {
			size := math.Pow(10, float64(r.IntN(40)-20))
			for j := range a.Cols {
				a.Row(j)[i] = size / float64(i+j+1)
			}
		}
		checkBackwardError(t, a, solve(t, new(LU), a, b), b)
	})
}

func TestLURefuses(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		var f LU
		for _, n := range []int{1, 2, 9, 40, 2*panel + 1} {
			for range 1 + 200/n {
				i, j := r.IntN(n), r.IntN(n)
				for name, spoil := range map[string]func(*Matrix){
					"a NaN":          func(a *Matrix) { a.Row(i)[j] = math.NaN() },
					"an infinity":    func(a *Matrix) { a.Row(i)[j] = math.Inf(-1) },
					"a row of zeros": func(a *Matrix) { clear(a.Row(i)) },
					"a column of zeros": func(a *Matrix) {
						for k := range n {
							a.Row(k)[j] = 0
						}
					},
				} {
					a := normal(rand.New(rand.NewPCG(3, 4)), n, n, 2)
					if spoil(a); f.Factor(a) {
						t.Fatalf("size %d: factored a matrix with %s at (%d, %d)", n, name, i, j)
					}
				}
			}
		}
	})
}

// A countdown is a context that is done after it has been asked some times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestLUStopsBetweenPanels(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	a, b := normal(r, 3*panel, 3*panel, 0), integers(r, 3*panel)
	var f LU
	for panels := range 4 {
		finished := f.FactorContext(&countdown{t.Context(), panels}, a)
		if finished != (panels == 3) {
			t.Fatalf("with time for %d panels of 3, finished is %v", panels, finished)
		}
	}
	x := slices.Clone(b)
	f.Solve(x)
	checkBackwardError(t, a, x, b)
}

func TestLUIsTheSameOnAnyNumberOfCores(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	a, b := normal(r, 400, 400, 0), integers(r, 400)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := solve(t, new(LU), a, b)
	runtime.GOMAXPROCS(5)
	if !slices.Equal(alone, solve(t, new(LU), a, b)) {
		t.Error("one core and five give different solutions")
	}
}

func TestSmallSystemsAllocateNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	a, u, b := normal(r, 100, 100, 0), normal(r, 5, 100, 0), integers(r, 100)
	var f LU
	if n := testing.AllocsPerRun(5, func() { AddOuter(a, u, u); f.Factor(a); f.Solve(b) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
