//go:build !purego

package vec

import "golang.org/x/sys/cpu"

func detect() Level {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return Portable
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL:
		return AVX512
	}
	return AVX2
}

// levelFor keeps short loops in Go, where they end before a call to assembly
// would have begun.
func levelFor(x []float64) Level {
	if len(x) <= 12 {
		return Portable
	}
	return CPU
}

func dot(x, y []float64) float64 {
	switch levelFor(x) {
	case AVX512:
		return dotAVX512(x, y)
	case AVX2:
		return dotAVX2(x, y)
	default:
		return dotGo(x, y)
	}
}

func axpy(dst []float64, a float64, x []float64) {
	switch levelFor(x) {
	case AVX512:
		axpyAVX512(dst, a, x)
	case AVX2:
		axpyAVX2(dst, a, x)
	default:
		axpyGo(dst, a, x)
	}
}

func scale(x []float64, a float64) {
	switch levelFor(x) {
	case AVX512:
		scaleAVX512(x, a)
	case AVX2:
		scaleAVX2(x, a)
	default:
		scaleGo(x, a)
	}
}

func exp(dst, x []float64) {
	switch CPU {
	case AVX512:
		expAVX512(dst, x)
	case AVX2:
		expAVX2(dst, x)
	default:
		expGo(dst, x)
	}
}

func log(dst, x []float64) {
	switch CPU {
	case AVX512:
		logAVX512(dst, x)
	case AVX2:
		logAVX2(dst, x)
	default:
		logGo(dst, x)
	}
}

// multiply cuts the product into strips three vectors wide. A strip of b stays
// in the fastest cache while it meets every row of a.
func multiply(p *product) {
	if CPU == Portable {
		multiplyGo(p)
		return
	}
	for left := p.cols; ; p.c, p.b = p.c[p.cols:], p.b[p.cols:] {
		if CPU == AVX512 {
			p.cols = min(left, 3*8)
			stripAVX512(p)
		} else {
			p.cols = min(left, 3*4)
			stripAVX2(p)
		}
		if left -= p.cols; left == 0 {
			return
		}
	}
}

func pivot(row []float64, k int, limit, factor float64) bool {
	switch CPU {
	case AVX512:
		return pivotAVX512(row, k, limit, factor)
	case AVX2:
		return pivotAVX2(row, k, limit, factor)
	default:
		return pivotGo(row, k, limit, factor)
	}
}

func eliminate(rows []float64, stride int, pivotRow []float64, k int) {
	switch CPU {
	case AVX512:
		eliminateAVX512(rows, stride, pivotRow, k)
	case AVX2:
		eliminateAVX2(rows, stride, pivotRow, k)
	default:
		eliminateGo(rows, stride, pivotRow, k)
	}
}

func substitute(factors *Matrix, steps []step, x []float64) {
	switch CPU {
	case AVX512:
		substituteAVX512(factors, steps, x)
	case AVX2:
		substituteAVX2(factors, steps, x)
	default:
		substituteGo(factors, steps, x)
	}
}

func transpose(dst, a *Matrix) {
	if CPU == Portable || a.Rows < 4 {
		transposeGo(dst, a)
		return
	}
	_ = a.Row(a.Rows - 1)[a.Rows-1] // the assembly checks no bounds
	transposeAVX2(dst, a)
}

//go:noescape
func transposeAVX2(dst, a *Matrix)

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func axpyAVX2(dst []float64, a float64, x []float64)

//go:noescape
func scaleAVX2(x []float64, a float64)

//go:noescape
func substituteAVX2(factors *Matrix, steps []step, x []float64)

//go:noescape
func expAVX2(dst, x []float64)

//go:noescape
func logAVX2(dst, x []float64)

//go:noescape
func stripAVX2(p *product)

//go:noescape
func pivotAVX2(row []float64, k int, limit, factor float64) bool

//go:noescape
func eliminateAVX2(rows []float64, stride int, pivotRow []float64, k int)

//go:noescape
func dotAVX512(x, y []float64) float64

//go:noescape
func axpyAVX512(dst []float64, a float64, x []float64)

//go:noescape
func scaleAVX512(x []float64, a float64)

//go:noescape
func substituteAVX512(factors *Matrix, steps []step, x []float64)

//go:noescape
func expAVX512(dst, x []float64)

//go:noescape
func logAVX512(dst, x []float64)

//go:noescape
func stripAVX512(p *product)

//go:noescape
func pivotAVX512(row []float64, k int, limit, factor float64) bool

//go:noescape
func eliminateAVX512(rows []float64, stride int, pivotRow []float64, k int)
