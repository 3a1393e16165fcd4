package vec

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A product stands for c += a·b. Row i of c starts at i*cStride, and likewise
// for b. Element (i, k) of a is at i*aStride + k*aStep, so a may be transposed.
type product struct {
	c, a, b                          []float64
	cStride, aStride, aStep, bStride int
	rows, cols, terms                int
}

const (
	// maxTerms at a time keep a strip of b in the fastest cache.
	maxTerms = 96
	// band is the number of rows that a core takes at a time.
	band = 48
	// sharedWork is the number of multiplications, about 100 µs of them, from
	// which it pays to wake the other cores.
	sharedWork = 4 << 20
)

// AddOuter adds uᵀv to the top left u.Cols by v.Cols corner of dst. Each row
// of u, with the same row of v, is one term of rank one.
func AddOuter(dst, u, v *Matrix) {
	if u.Cols > dst.Rows || v.Cols > dst.Cols || u.Rows > v.Rows {
		panic("vec: AddOuter of matrices that do not fit")
	}
	if int64(u.Cols)*int64(v.Cols)*int64(u.Rows) < sharedWork {
		addOuter(dst, u, v, 0, u.Cols)
		return
	}
	d, uu, vv := *dst, *u, *v // copies, so that small callers' matrices stay off the heap
	inBands(u.Cols, func(from, to int) { addOuter(&d, &uu, &vv, from, to) })
}

func addOuter(dst, u, v *Matrix, from, to int) {
	if from == to || v.Cols == 0 {
		return
	}
	for k := 0; k < u.Rows; k += maxTerms {
		p := product{
			c: dst.Data[from*dst.Stride:], cStride: dst.Stride,
			a: u.Data[k*u.Stride+from:], aStride: 1, aStep: u.Stride,
			b: v.Data[k*v.Stride:], bStride: v.Stride,
			rows: to - from, cols: v.Cols, terms: min(maxTerms, u.Rows-k),
		}
		p.add()
	}
}

// add carries out the product, which must not be empty, and uses p up.
func (p *product) add() {
	// The assembly checks no bounds, so the far corners are checked here.
	_ = p.c[(p.rows-1)*p.cStride+p.cols-1]
	_ = p.a[(p.rows-1)*p.aStride+(p.terms-1)*p.aStep]
	_ = p.b[(p.terms-1)*p.bStride+p.cols-1]
	multiply(p)
}

// inBands shares the rows among all cores. The bands are the same for any
// number of cores, and so are the results.
func inBands(rows int, work func(from, to int)) {
	var next atomic.Int64
	worker := func() {
		for {
			from := int(next.Add(band)) - band
			if from >= rows {
				return
			}
			work(from, min(from+band, rows))
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0)-1, rows/band) {
		others.Go(worker)
	}
	worker()
	others.Wait()
}
