package classic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A tableau solves the linear complementarity problem w = q + M x, with w and x
// at least 0 and w.x = 0, by Lemke's algorithm. A free x has w = 0.
//
// Each row gives a basic variable in terms of the n+1 others. Variables are
// numbered x, then w, then the artificial one.
type tableau struct {
	n    int
	rows [][]float64 // the columns of the variables that are not basic, then the constant
	// basic is by row, and nonbasic by column.
	basic, nonbasic []int
	// wanted marks the x to have in the first basis. The free ones always are.
	free, wanted []bool
	// first is the first basis, by which ties are broken.
	first  []int
	pivots int64
}

const (
	// leastPivot is against the largest entry of its column.
	leastPivot = 1e-9
	// tie is the difference between two ratios that rounding could explain.
	tie = 1e-12
	// pivotsPerRow limits a path that seldom needs three.
	pivotsPerRow = 30
)

func newTableau(n int) *tableau {
	t := &tableau{n: n, free: make([]bool, n), wanted: make([]bool, n)}
	for i := range n {
		t.rows, t.basic, t.nonbasic = append(t.rows, make([]float64, n+2)), append(t.basic, n+i), append(t.nonbasic, i)
	}
	t.nonbasic = append(t.nonbasic, t.artificial())
	return t
}

func (t *tableau) artificial() int      { return 2 * t.n }
func (t *tableau) constant() int        { return t.n + 1 }
func (t *tableau) complement(v int) int { return (v + t.n) % (2 * t.n) }

// limits reports whether a row's variable must stay at least 0.
func (t *tableau) limits(row int) bool { return t.basic[row] >= t.n || !t.free[t.basic[row]] }

// exchange swaps a basic variable with one that is not.
func (t *tableau) exchange(row, column int) {
	pivotRow := t.rows[row]
	pivot := pivotRow[column]
	pivotRow[column] = -1
	floats.Scale(-1/pivot, pivotRow)
	for i, other := range t.rows {
		if factor := other[column]; i != row && factor != 0 {
			other[column] = 0
			floats.AddScaled(other, factor, pivotRow)
		}
	}
	t.basic[row], t.nonbasic[column] = t.nonbasic[column], t.basic[row]
}

// install brings the free and wanted x into the basis in place of their w, by
// Gauss-Jordan elimination. It reports false if that basis is singular.
func (t *tableau) install() bool {
	enters := func(i int) bool { return t.free[i] || t.wanted[i] }
	for column := range t.n {
		if !enters(column) {
			continue
		}
		best, largest := -1, 0.0
		for row, entries := range t.rows {
			size := math.Abs(entries[column])
			largest = max(largest, size)
			if t.basic[row] >= t.n && enters(row) && (best < 0 || size > math.Abs(t.rows[best][column])) {
				best = row
			}
		}
		if !(math.Abs(t.rows[best][column]) > leastPivot*largest) {
			return false
		}
		t.exchange(best, column)
	}
	t.first = slices.Clone(t.basic)
	return true
}

// solve returns x, or nil if the path ends on a ray.
func (t *tableau) solve(ctx context.Context) []float64 {
	if !t.install() {
		return nil
	}
	// The artificial variable covers every row, and enters where it is needed most.
	row, column := -1, t.n
	for i, entries := range t.rows {
		if t.limits(i) {
			entries[column] = 1
			if entries[t.constant()] < 0 && (row < 0 || entries[t.constant()] <= t.rows[row][t.constant()]) {
				row = i
			}
		}
	}
	for row >= 0 {
		leaving := t.basic[row]
		t.exchange(row, column)
		t.pivots++
		if leaving == t.artificial() {
			break
		}
		column = slices.Index(t.nonbasic, t.complement(leaving))
		row = t.ratioTest(column)
		if row < 0 || t.pivots > int64(pivotsPerRow*t.n) || ctx.Err() != nil {
			return nil
		}
	}
	x := make([]float64, t.n)
	for row, v := range t.basic {
		if v < t.n {
			x[v] = t.rows[row][t.constant()]
		}
	}
	return x
}

// ratioTest returns the row that first reaches 0 as a column's variable rises, or -1.
func (t *tableau) ratioTest(column int) int {
	best, largest := -1, 0.0
	for _, entries := range t.rows {
		largest = max(largest, math.Abs(entries[column]))
	}
	for row, entries := range t.rows {
		if t.limits(row) && entries[column] < -leastPivot*largest && (best < 0 || t.precedes(row, best, column)) {
			best = row
		}
	}
	return best
}

// precedes compares two rows' ratios. A tie goes to the artificial variable, which
// ends the path. Any other is broken lexicographically, as if the k-th constant of
// the first basis were raised by a tiny number to the power k, so the path cannot cycle.
func (t *tableau) precedes(a, b, column int) bool {
	difference := func(x, y float64) float64 { return y/t.rows[b][column] - x/t.rows[a][column] }
	if d := difference(t.rows[a][t.constant()], t.rows[b][t.constant()]); math.Abs(d) > tie {
		return d < 0
	}
	if t.basic[a] == t.artificial() || t.basic[b] == t.artificial() {
		return t.basic[a] == t.artificial()
	}
	for _, v := range t.first {
		if v == t.basic[a] || v == t.basic[b] {
			return v == t.basic[b]
		}
		if c := slices.Index(t.nonbasic, v); c >= 0 {
			if d := difference(-t.rows[a][c], -t.rows[b][c]); math.Abs(d) > tie {
				return d < 0
			}
		}
	}
	return false
}
