package vec

import (
	"context"
	"math"
)

// An LU solves square linear systems by Gaussian elimination with threshold
// partial pivoting. The zero value is ready to use, and reuses its workspace.
//
// It works on a copy of the transpose, where the candidates for a pivot lie
// together in memory; "row" and "column" below mean the copy's. So it finds
// aᵀ·P = L·U, where P swaps columns and U has a unit diagonal.
type LU struct {
	factors Matrix // L, and above the diagonal -U, padded with zeros to whole lines
	steps   []step
	x       []float64 // a right-hand side, padded likewise
}

// A step of the elimination records where its pivot came from.
type step struct {
	column  int
	inverse float64 // of the pivot
}

const (
	// The diagonal is the pivot if it is at least this share of the largest
	// candidate. In a Jacobian it nearly always is, which saves the search and
	// the swap; otherwise the largest is taken. A step can then grow an element
	// 9 times, against 2 with strict pivoting; sparse solvers commonly allow 11.
	threshold = 1. / 8
	// A leaf of rows is factored one step at a time: with fewer rows than this,
	// a matrix product is too small to repay its set-up.
	leaf = 3 * line
	// A panel of rows is factored by one core, and then eliminated from the
	// rows below by all cores.
	panel = maxTerms
)

// Factor factors a, and leaves it unchanged. It reports false if a pivot is
// zero or a number is not finite; Solve and Sign then have no meaning.
func (f *LU) Factor(a *Matrix) bool { return f.FactorContext(context.Background(), a) }

// FactorContext is [LU.Factor], but also reports false if it finds that ctx is
// done; ctx.Err tells the two apart. It looks before each panel of a large
// matrix, and never in one of up to two panels, which takes about a millisecond
// at most.
func (f *LU) FactorContext(ctx context.Context, a *Matrix) bool {
	n := a.Rows
	f.load(a)
	if n <= 2*panel {
		return f.factor(0, n, 0, n)
	}
	for lo := 0; lo < n; lo += panel {
		hi := min(lo+panel, n)
		if ctx.Err() != nil || !f.factor(lo, hi, lo, hi) {
			return false
		}
		inBands(n, func(from, to int) {
			from, to = n-to, n-from // the heavy bands first
			f.swap(lo, hi, from, min(to, lo))
			f.swap(lo, hi, max(from, hi), to)
			f.eliminate(lo, hi, max(from, hi), to, f.factors.Cols)
		})
	}
	return true
}

// load copies in the transpose of a.
func (f *LU) load(a *Matrix) {
	n := a.Rows
	f.factors.Reshape(n, wholeLines(n))
	for i := range n {
		row := f.factors.Row(i)
		*(*[line]float64)(row[len(row)-line:]) = [line]float64{} // the padding
	}
	transpose(&f.factors, a)
	if cap(f.steps) < n {
		f.steps, f.x = make([]step, n), make([]float64, f.factors.Cols)
	}
	f.steps, f.x = f.steps[:n], f.x[:f.factors.Cols]
}

// half splits the steps from lo to hi at the start of a line.
func half(lo, hi int) int { return lo + wholeLines((hi-lo)/2) }

// factor takes steps lo to hi within those same rows. Halving them turns most
// of the work into matrix products. Columns are swapped in rows top to bottom.
func (f *LU) factor(lo, hi, top, bottom int) bool {
	m := &f.factors
	if hi-lo > leaf {
		mid := half(lo, hi)
		if !f.factor(lo, mid, top, bottom) {
			return false
		}
		f.eliminate(lo, mid, mid, hi, m.Cols)
		return f.factor(mid, hi, top, bottom)
	}
	for k := lo; k < hi; k++ {
		row := m.Row(k)
		f.steps[k] = step{k, 1 / row[k]}
		if !pivot(row, k, math.Abs(row[k])/threshold, -f.steps[k].inverse) {
			p := k + largest(row[k:m.Rows])
			f.steps[k] = step{p, 1 / row[p]}
			f.swap(k, k+1, top, bottom)
			if !pivot(row, k, math.Abs(row[k])/threshold, -f.steps[k].inverse) {
				return false
			}
		}
		size := math.Abs(f.steps[k].inverse)
		if !(size > 0 && size <= math.MaxFloat64) {
			return false
		}
		eliminate(m.Data[(k+1)*m.Stride:hi*m.Stride], m.Stride, row, k)
	}
	return true
}

// largest returns the index of the first element of greatest size.
func largest(x []float64) int {
	// Sizes are ordered as their bits are, which compare without a branch.
	index, most := 0, uint64(0)
	for j, v := range x {
		if size := math.Float64bits(v) << 1; size > most {
			index, most = j, size
		}
	}
	return index
}

// swap makes the column swaps of steps lo to hi in the rows [from, to).
func (f *LU) swap(lo, hi, from, to int) {
	data, stride := f.factors.Data, f.factors.Stride
	for k := lo; k < hi; k++ {
		if p := f.steps[k].column; p != k {
			for i := from * stride; i < to*stride; i += stride {
				data[i+k], data[i+p] = data[i+p], data[i+k]
			}
		}
	}
}

// eliminate applies steps lo to hi, whose own rows are finished, to the later
// rows [from, to), as far as column end.
func (f *LU) eliminate(lo, hi, from, to, end int) {
	if from >= to {
		return
	}
	m := &f.factors
	rows := m.Data[from*m.Stride : to*m.Stride]
	if hi-lo > line {
		mid := half(lo, hi)
		f.eliminate(lo, mid, from, to, hi)
		f.eliminate(mid, hi, from, to, hi)
	} else {
		for k := lo; k < hi-1; k++ {
			eliminate(rows, m.Stride, m.Row(k)[:hi], k)
		}
	}
	if hi < end {
		p := product{
			c: rows[hi:], cStride: m.Stride,
			a: rows[lo:], aStride: m.Stride, aStep: 1,
			b: m.Data[lo*m.Stride+hi:], bStride: m.Stride,
			rows: to - from, cols: end - hi, terms: hi - lo,
		}
		p.add()
	}
}

// Solve overwrites b with the solution x of a·x = b.
func (f *LU) Solve(b []float64) {
	x := f.x
	clear(x[copy(x, b[:len(f.steps)]):])
	for k, s := range f.steps {
		if s.column != k {
			x[k], x[s.column] = x[s.column], x[k]
		}
	}
	substitute(&f.factors, f.steps, x)
	for k, s := range f.steps {
		b[k] = x[k] * s.inverse
	}
}

// Sign returns the sign of the determinant, 1 or -1.
func (f *LU) Sign() int {
	sign := 1
	for k, s := range f.steps {
		if (s.column != k) != (s.inverse < 0) {
			sign = -sign
		}
	}
	return sign
}
