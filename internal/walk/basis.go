package walk

import "math"

const (
	// perturbation is added to each row of w, times the row's scale and a
	// factor from 1 to 2 of its own. Real economies own none of many goods, so
	// without it the ratio test ties and the walk cycles.
	perturbation = 1e-9
	// leastPivot is the share of a column's largest entry below which an entry
	// is taken for rounding error.
	leastPivot = 1e-9
	// clearlyNegative is the share of the largest weight beyond which a
	// negative weight is no rounding error.
	clearlyNegative = 1e-6
)

// A Basis is a feasible basis of Bx = w, x >= 0: n columns, each in a numbered
// slot, and their weights x.
//
// Weights and pivots are compared in terms of their columns' sizes, which are
// measured against each row's scale, so that no choice depends on units.
type Basis struct {
	n         int
	w         []float64
	perturbed []float64
	perUnit   []float64   // 1 over each row's scale
	columns   [][]float64 // of B, by slot
	sizes     []float64   // by slot
	inverse   [][]float64 // by column
	x, d      []float64
	age       int // pivots since the inverse was computed afresh
}

// NewBasis returns the identity as a basis for w >= 0: slot i holds unit column
// i. scale[i] > 0 is a typical magnitude in row i; nil means 1 in every row.
func NewBasis(w, scale []float64) *Basis {
	n := len(w)
	vector := func() []float64 { return make([]float64, n) }
	b := &Basis{n: n, w: append([]float64(nil), w...), perturbed: vector(), perUnit: vector(), sizes: vector(), x: vector(), d: vector()}
	for i := range n {
		b.perUnit[i] = 1
		if scale != nil {
			b.perUnit[i] = 1 / scale[i]
		}
		_, own := math.Modf(math.Sqrt(float64(i)+math.Pi) * 1000)
		b.perturbed[i] = w[i] + perturbation*(1+own)/b.perUnit[i]
		b.columns, b.inverse = append(b.columns, vector()), append(b.inverse, vector())
		b.columns[i][i], b.inverse[i][i], b.sizes[i], b.x[i] = 1, 1, b.perUnit[i], b.perturbed[i]
	}
	return b
}

// Enter brings a column into the basis, in the slot that the ratio test frees,
// and returns that slot. If no weight falls as the column's rises, then Bx = w
// is unbounded: ok is false and the basis stays as it was.
func (b *Basis) Enter(column []float64) (slot int, ok bool) {
	if b.age > 200+20*b.n {
		b.refresh()
	}
	b.Solve(b.d, column)
	largest := 0.0
	for i, d := range b.d {
		largest = max(largest, math.Abs(d)*b.sizes[i])
	}
	slot, steepest := -1, 0.0
	for i, d := range b.d {
		if r := d / max(b.x[i], 1e-200); d*b.sizes[i] > leastPivot*largest && r > steepest {
			slot, steepest = i, r
		}
	}
	if slot < 0 {
		return 0, false
	}
	b.pivot(slot)
	b.store(slot, column)
	return slot, true
}

// Exchange puts a column in the given slot, with no ratio test, to set up a
// basis other than the identity. It reports false, and changes nothing, if
// that would make the basis singular.
func (b *Basis) Exchange(slot int, column []float64) bool {
	b.Solve(b.d, column)
	if !(math.Abs(b.d[slot]) > 0) {
		return false
	}
	b.pivot(slot)
	b.store(slot, column)
	return true
}

// Solve writes the solution of B dst = column into dst, by slot.
func (b *Basis) Solve(dst, column []float64) {
	clear(dst)
	for j, a := range column {
		for i, v := range b.inverse[j] {
			dst[i] += a * v
		}
	}
}

// Duals writes the solution of dst B = costs into dst, by row: the simplex
// multipliers for the costs of the columns in each slot.
func (b *Basis) Duals(dst, costs []float64) {
	for j := range b.n {
		dst[j] = 0
		for i, v := range b.inverse[j] {
			dst[j] += costs[i] * v
		}
	}
}

// Weights solves Bx = w afresh and without the perturbation, into dst by slot.
// It reports false if rounding has led to a basis that is singular or has
// clearly negative weights. Otherwise no weight is negative.
func (b *Basis) Weights(dst []float64) bool {
	if !b.refresh() {
		return false
	}
	least, largest := 0.0, 0.0
	for i, x := range b.x {
		least, largest = min(least, x*b.sizes[i]), max(largest, x*b.sizes[i])
	}
	b.Solve(dst, b.w)
	for i, x := range dst {
		dst[i] = max(x, 0)
	}
	return least >= -clearlyNegative*largest && !math.IsInf(largest, 0)
}

func (b *Basis) store(slot int, column []float64) {
	copy(b.columns[slot], column)
	b.sizes[slot] = 0
	for i, a := range column {
		b.sizes[slot] = max(b.sizes[slot], math.Abs(a)*b.perUnit[i])
	}
}

func (b *Basis) pivot(slot int) {
	eliminate := func(v []float64) {
		f := v[slot] / b.d[slot]
		for i, d := range b.d {
			v[i] -= f * d
		}
		v[slot] = f
	}
	for _, v := range b.inverse {
		eliminate(v)
	}
	eliminate(b.x)
	b.age++
}

// refresh computes the inverse and the weights afresh, by Gauss-Jordan
// elimination with partial pivoting.
func (b *Basis) refresh() bool {
	for j, v := range b.inverse {
		clear(v)
		v[j] = 1
	}
	home, taken := make([]int, b.n), make([]bool, b.n)
	for slot, column := range b.columns {
		b.Solve(b.d, column)
		row, largest := -1, 0.0
		for i, d := range b.d {
			if size := math.Abs(d) * b.perUnit[i]; !taken[i] && size > largest {
				row, largest = i, size
			}
		}
		if row < 0 {
			return false
		}
		b.pivot(row)
		home[slot], taken[row] = row, true
	}
	for _, v := range b.inverse {
		copy(b.d, v)
		for slot, row := range home {
			v[slot] = b.d[row]
		}
	}
	b.Solve(b.x, b.perturbed)
	b.age = 0
	return true
}
