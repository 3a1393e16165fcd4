package sparse

import "math"

const (
	// maxRefinements is enough to regain what loose pivots cost.
	maxRefinements = 3
	// accurate is the residual, against the right-hand side, that needs no refinement.
	accurate = 1e-11
)

// Solve overwrites b with the solution x of A x = b.
func (f *LU) Solve(b []float64) {
	x := b
	f.right = append(f.right[:0], b...)
	f.residual = append(f.residual[:0], b...)
	clear(x)
	size := largest(f.right)
	// Iterative refinement, for as long as it gains a digit.
	for last, k := size, 0; k <= maxRefinements; k++ {
		f.addSolution(x, f.residual)
		copy(f.residual, f.right)
		for j, value := range x {
			rows, entries := f.matrix.columns.column(j)
			subtract(f.residual, value, rows, entries)
		}
		left := largest(f.residual)
		if left <= accurate*size || k > 0 && !(left < last/10) {
			return
		}
		last = left
	}
}

func largest(x []float64) (size float64) {
	for _, value := range x {
		if value = math.Abs(value); value > size {
			size = value
		}
	}
	return size
}

// addSolution adds A \ b to x by forward and back substitution. It overwrites b.
func (f *LU) addSolution(x, b []float64) {
	y := f.work // by step
	for k, i := range f.pivotRows {
		y[k] = b[i]
		if y[k] != 0 {
			rows, entries := f.l.column(k)
			subtract(b, y[k], rows, entries)
		}
	}
	for k := len(y) - 1; k >= 0; k-- {
		value := y[k] / f.pivots[k]
		y[k] = 0
		x[f.sequence[k]] += value
		steps, entries := f.u.column(k)
		subtract(y, value, steps, entries)
	}
}

// Sign returns the sign of the determinant, 1 or -1.
func (f *LU) Sign() int {
	sign := parity(f.pivotRows) * parity(f.sequence)
	for _, pivot := range f.pivots {
		if pivot < 0 {
			sign = -sign
		}
	}
	return sign
}

// parity returns the sign of a permutation: a cycle of length c is c-1 swaps.
func parity(permutation []int32) int {
	sign, seen := 1, make([]bool, len(permutation))
	for first := range permutation {
		if seen[first] {
			continue
		}
		for i := permutation[first]; int(i) != first; i = permutation[i] {
			seen[i], sign = true, -sign
		}
	}
	return sign
}
