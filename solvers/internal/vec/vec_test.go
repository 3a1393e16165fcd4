package vec

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// atEachLevel runs a test with each version of the kernels that this machine has.
func atEachLevel(t *testing.T, test func(*testing.T, *rand.Rand)) {
	defer func(old Level) { CPU = old }(CPU)
	for _, CPU = range Levels() {
		t.Run(CPU.String(), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

// integers are small, so that sums of their products are exact in any order.
func integers(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(r.IntN(201) - 100)
	}
	return x
}

// Each vector lies within a longer one, where a stray load or store would show.
func TestLoopsAtEveryLengthAndAlignment(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		for n := range 70 {
			for at := range 8 {
				x, y := integers(r, n+16), integers(r, n+16)
				sum, want := 0.0, slices.Clone(y)
				for i := at; i < at+n; i++ {
					sum += x[i] * y[i]
					want[i] += 3 * x[i]
				}
				x[at+n] = math.NaN()
				if got := Dot(x[at:at+n], y[at:]); got != sum {
					t.Fatalf("Dot of length %d is %v, want %v", n, got, sum)
				}
				if Axpy(y[at:], 3, x[at:at+n]); !slices.Equal(y, want) {
					t.Fatalf("Axpy of length %d gives %v, want %v", n, y, want)
				}
				for i := at; i < at+n; i++ {
					want[i] *= -5
				}
				if Scale(y[at:at+n], -5); !slices.Equal(y, want) {
					t.Fatalf("Scale of length %d gives %v, want %v", n, y, want)
				}
			}
		}
	})
}

func TestExpAndLogInPlaceAtEveryLength(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		for n := range 40 {
			x := integers(r, n+9)
			y := slices.Clone(x)
			Exp(y[1:], y[1:1+n])
			for i := range y {
				if inside := i >= 1 && i <= n; inside && ulps(y[i], math.Exp(x[i])) > 2 || !inside && y[i] != x[i] {
					t.Fatalf("length %d: Exp takes element %d from %v to %v", n, i, x[i], y[i])
				}
			}
			Log(y[1:], y[1:1+n])
			for i := range y {
				if !(math.Abs(y[i]-x[i]) < 1e-13) {
					t.Fatalf("length %d: Log of Exp takes element %d from %v to %v", n, i, x[i], y[i])
				}
			}
		}
	})
}

func TestNothing(t *testing.T) {
	atEachLevel(t, func(t *testing.T, _ *rand.Rand) {
		Exp(nil, nil)
		Log(nil, nil)
		var f LU
		regular := f.Factor(NewMatrix(0, 0))
		if f.Solve(nil); !regular || f.Sign() != 1 || Dot(nil, nil) != 0 {
			t.Error("the empty determinant is not 1, or the empty sum not 0")
		}
	})
}

func TestSpecialValues(t *testing.T) {
	inf, nan, minusZero := math.Inf(1), math.NaN(), math.Copysign(0, -1)
	atEachLevel(t, func(t *testing.T, _ *rand.Rand) {
		check := func(name string, f func(dst, x []float64), x, want []float64) {
			got := make([]float64, len(x))
			f(got, x)
			for i := range x {
				if got[i] != want[i] && !(math.IsNaN(got[i]) && math.IsNaN(want[i])) {
					t.Errorf("%s(%v) = %v, want %v", name, x[i], got[i], want[i])
				}
			}
		}
		check("Exp", Exp,
			[]float64{0, minusZero, 5e-324, inf, -inf, nan, 709.79, 1e300, -745, -745.2, -1e300},
			[]float64{1, 1, 1, inf, 0, nan, inf, inf, 5e-324, 0, 0})
		check("Log", Log,
			[]float64{1, 0, minusZero, inf, -inf, nan, -nan, -1, -5e-324, 2, 0.5},
			[]float64{0, -inf, -inf, inf, nan, nan, nan, nan, nan, math.Ln2, -math.Ln2})
	})
}

// ulps measures the distance from got to want in units in the last place.
func ulps(got, want float64) float64 {
	if math.IsNaN(got) {
		return math.Inf(1)
	}
	return math.Abs(got-want) / spacing(want)
}

func spacing(x float64) float64 { return math.Nextafter(math.Abs(x), math.Inf(1)) - math.Abs(x) }

// exactExp sums Taylor's series for x/2^20 in 192 bits, and squares it 20 times.
func exactExp(x float64) *big.Float {
	number := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(192) }
	small, sum, term := number(x/(1<<20)), number(1), number(1)
	for k := 1.0; k < 14; k++ {
		sum.Add(sum, term.Quo(term.Mul(term, small), number(k)))
	}
	for range 20 {
		sum.Mul(sum, sum)
	}
	return sum
}

func TestAccuracy(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		x := []float64{709.78, 709.5, -708.5, -740, -744}
		for len(x) < 3000 {
			x = append(x, r.Float64()*1450-742, r.NormFloat64()/2, r.NormFloat64()/1e6)
		}
		y, back := make([]float64, len(x)), make([]float64, len(x))
		Exp(y, x)
		Log(back, y)
		var worstExp, worstLog float64
		for i := range x {
			miss := exactExp(x[i])
			miss.Sub(miss, big.NewFloat(y[i])).Quo(miss, big.NewFloat(spacing(y[i])))
			size, _ := miss.Abs(miss).Float64()
			worstExp = max(worstExp, size)

			// An error of d in the logarithm is one of d in y, relatively.
			miss = exactExp(back[i])
			size, _ = miss.Quo(miss, big.NewFloat(y[i])).Sub(miss, big.NewFloat(1)).Abs(miss).Float64()
			worstLog = max(worstLog, size/spacing(back[i]))
		}
		t.Logf("Exp is off by up to %.2f units in the last place, and Log by %.2f", worstExp, worstLog)
		if !(worstExp < 1.5 && worstLog < 1.5) {
			t.Fail()
		}
	})
}

func TestMaxAbs(t *testing.T) {
	for _, c := range []struct {
		x    []float64
		want float64
	}{
		{nil, 0},
		{[]float64{1, -3, 2}, 3},
		{[]float64{0, -5e-324}, 5e-324},
		{[]float64{1e308, math.Inf(-1)}, math.Inf(1)},
	} {
		if got := MaxAbs(c.x); got != c.want {
			t.Errorf("MaxAbs(%v) = %v, want %v", c.x, got, c.want)
		}
	}
	if got := MaxAbs([]float64{math.NaN(), math.Inf(1), 1}); !math.IsNaN(got) {
		t.Errorf("a NaN is lost: %v", got)
	}
}
