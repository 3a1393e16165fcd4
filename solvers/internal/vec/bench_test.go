package vec

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// measure times the work that prepare returns, at each size and level.
func measure(b *testing.B, sizes []int, prepare func(r *rand.Rand, n int) (work func(), flops int)) {
	defer func(old Level) { CPU = old }(CPU)
	for _, n := range sizes {
		for _, CPU = range Levels() {
			b.Run(fmt.Sprintf("n=%d/cpu=%s", n, CPU), func(b *testing.B) {
				work, flops := prepare(rand.New(rand.NewPCG(1, 2)), n)
				for b.Loop() {
					work()
				}
				if flops > 0 {
					b.ReportMetric(float64(flops)*float64(b.N)/1e9/b.Elapsed().Seconds(), "Gflop/s")
				}
			})
		}
	}
}

var sizes = []int{10, 30, 100, 1000}

func BenchmarkDot(b *testing.B) {
	measure(b, sizes, func(r *rand.Rand, n int) (func(), int) {
		x, y := integers(r, n), integers(r, n)
		return func() { Dot(x, y) }, 2 * n
	})
}

func BenchmarkAxpy(b *testing.B) {
	measure(b, sizes, func(r *rand.Rand, n int) (func(), int) {
		x, y := integers(r, n), integers(r, n)
		return func() { Axpy(y, 2, x) }, 2 * n
	})
}

func BenchmarkExpThenLog(b *testing.B) {
	measure(b, sizes, func(r *rand.Rand, n int) (func(), int) {
		x, y := integers(r, n), make([]float64, n)
		return func() { Exp(y, x); Log(y, y) }, 0
	})
}

func BenchmarkAddOuter(b *testing.B) {
	for _, terms := range []int{5, 100} {
		b.Run(fmt.Sprint("terms=", terms), func(b *testing.B) {
			measure(b, sizes, func(r *rand.Rand, n int) (func(), int) {
				dst, u, v := NewMatrix(n, n), normal(r, terms, n, 0), normal(r, terms, n, 0)
				return func() { AddOuter(dst, u, v) }, 2 * n * n * terms
			})
		})
	}
}

func BenchmarkFactor(b *testing.B) {
	for _, diagonal := range []float64{0, 100} {
		b.Run(fmt.Sprint("swaps=", diagonal == 0), func(b *testing.B) {
			measure(b, sizes, func(r *rand.Rand, n int) (func(), int) {
				f, a := new(LU), normal(r, n, n, diagonal)
				return func() { f.Factor(a) }, 2 * n * n * n / 3
			})
		})
	}
}

// BenchmarkGonumFactor is what BenchmarkFactor is to be set against. It calls
// gonum's LAPACK directly, since mat.LU also estimates the condition number.
func BenchmarkGonumFactor(b *testing.B) {
	for _, n := range sizes {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			a, swaps := normal(rand.New(rand.NewPCG(1, 2)), n, n, 100), make([]int, n)
			factors := blas64.General{Rows: n, Cols: n, Stride: a.Stride, Data: make([]float64, len(a.Data))}
			for b.Loop() {
				copy(factors.Data, a.Data)
				lapack64.Getrf(factors, swaps)
			}
		})
	}
}

func BenchmarkSolve(b *testing.B) {
	measure(b, sizes, func(r *rand.Rand, n int) (func(), int) {
		f, rhs, x := new(LU), integers(r, n), make([]float64, n)
		f.Factor(normal(r, n, n, 0))
		return func() { copy(x, rhs); f.Solve(x) }, 2 * n * n
	})
}
