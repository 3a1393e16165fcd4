package vec

import "math"

// An LU solves square linear systems by Gaussian elimination with partial
// pivoting. The zero value is ready to use, and reuses its workspace.
type LU struct {
	a     Matrix
	swaps []int
}

// Factor overwrites a with its factors, which Solve and Sign go on reading.
// It reports false if a pivot is zero or not finite.
func (f *LU) Factor(a *Matrix) bool {
	f.a, f.swaps = *a, f.swaps[:0]
	for k := range a.Rows {
		p := k
		for i := k + 1; i < a.Rows; i++ {
			if math.Abs(a.Row(i)[k]) > math.Abs(a.Row(p)[k]) {
				p = i
			}
		}
		f.swaps = append(f.swaps, p)
		top, other := a.Row(k), a.Row(p)
		for j := range top {
			top[j], other[j] = other[j], top[j]
		}
		if size := math.Abs(top[k]); !(size > 0 && size <= math.MaxFloat64) {
			return false
		}
		for i := k + 1; i < a.Rows; i++ {
			row := a.Row(i)
			row[k] /= top[k]
			Axpy(row[k+1:], -row[k], top[k+1:])
		}
	}
	return true
}

// Solve overwrites b with the solution x of a·x = b.
func (f *LU) Solve(b []float64) {
	for k, p := range f.swaps {
		b[k], b[p] = b[p], b[k]
		b[k] -= Dot(f.a.Row(k)[:k], b)
	}
	for k := f.a.Rows - 1; k >= 0; k-- {
		row := f.a.Row(k)
		b[k] = (b[k] - Dot(row[k+1:], b[k+1:])) / row[k]
	}
}

// Sign returns the sign of the determinant, 1 or -1.
func (f *LU) Sign() int {
	sign := 1
	for k, p := range f.swaps {
		if (p != k) != (f.a.Row(k)[k] < 0) {
			sign = -sign
		}
	}
	return sign
}
