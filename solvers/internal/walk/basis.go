package walk

import (
	"math"
	"slices"
)

const (
	// leastWeight stands in for a weight that rounding has taken to 0 or below,
	// so that the ratio test can divide by it, and picks that slot first.
	leastWeight = 1e-200
	// negligible is the share of the largest weight that rounding error or the
	// default perturbation can account for, with a margin of a thousand for the
	// condition of the basis.
	negligible = 1e-6
	// maxFactor limits the scaling of a column, and 1/maxFactor likewise. Each
	// pivot compounds the scaling of its slot, which must stop well short of
	// overflow.
	maxFactor = 1e50
)

// A Basis is a feasible basis of Bx = w, x >= 0: n columns, each in a numbered
// slot, and their weights x.
//
// Weights and pivots are compared in terms of their columns' sizes, which are
// measured against each row's scale, so that no choice depends on units.
type Basis struct {
	inverse
	w, perturbed []float64
	perturbation float64
	padded       []float64 // a copy of a column that came without padding
	pivotsLeft   int       // until the inverse is computed afresh
	singular     bool
	pivotRows    []int // by slot: workspace of refresh
}

// NewBasis returns the identity as a basis for w >= 0: slot i holds unit column
// i. scale[i] > 0 is a typical magnitude in row i; nil means 1 in every row.
func NewBasis(w, scale []float64) *Basis { return newBasis(w, scale, defaultTolerances) }

func newBasis(w, scale []float64, tol tolerances) *Basis {
	n := len(w)
	b := &Basis{inverse: newInverse(n), w: slices.Clone(w), perturbed: make([]float64, n), pivotRows: make([]int, n)}
	b.padded, b.leastPivot, b.perturbation = make([]float64, b.rows), tol.leastPivot, tol.perturbation
	b.Reset(scale)
	return b
}

// Reset makes the basis the identity again, for the same w and the given scale.
func (b *Basis) Reset(scale []float64) {
	clear(b.columns)
	for i, w := range b.w {
		b.perUnit[i] = 1
		if scale != nil {
			b.perUnit[i] = 1 / scale[i]
		}
		// The fractions are fixed, so that walks repeat, and irrational, so that
		// no simple combination of rows cancels them.
		_, fraction := math.Modf(math.Sqrt(float64(i)+math.Pi) * 1000)
		b.perturbed[i] = w + b.perturbation*(1+fraction)/b.perUnit[i]
		b.column(i)[i] = 1
	}
	b.identity()
	b.singular, b.pending, b.backwards = false, 0, false
	copy(b.x, b.perturbed)
}

// Enter brings a column into the basis, in the slot that the ratio test frees,
// and returns that slot. If no weight falls as the column's rises, then Bx = w
// is unbounded: ok is false and the basis stays as it was.
func (b *Basis) Enter(column []float64) (slot int, ok bool) {
	column = b.pad(column)
	b.sweep(column)
	slot = b.exchange(column)
	if slot < 0 { // the first weight to reach 0 has no sound pivot
		slot = b.ratioTest()
		if slot < 0 {
			clear(b.eta)
			return 0, false
		}
		b.put(slot, column)
	}
	b.pivotsLeft--
	if b.pivotsLeft < 0 || !(b.factors[slot] < maxFactor && b.factors[slot] > 1/maxFactor) {
		b.refresh()
	}
	return slot, true
}

// ratioTest returns the slot whose weight reaches 0 first among those with a
// sound pivot, or -1.
func (b *Basis) ratioTest() int {
	slot, steepest, least := -1, 0.0, b.leastPivot*b.largest(b.d)
	for i, d := range b.d[:b.n] {
		if r := ratio(d, b.x[i], i, b.tagMask); d*b.sizes[i] > least && r > steepest && !b.singular {
			slot, steepest = i, r
		}
	}
	return slot
}

// largest is the largest size among some weights of the scaled columns.
func (b *Basis) largest(weights []float64) (size float64) {
	for i, x := range weights[:b.n] {
		size = max(size, math.Abs(x)*b.sizes[i])
	}
	return size
}

// ray returns the slots whose weights rise with that of a column that Enter
// has refused. It reports false if a fresh inverse does not bear that out, or
// if some row is used up after all, however slowly.
func (b *Basis) ray(column []float64) (rising []int, ok bool) {
	b.refresh()
	b.solve(column)
	largest := b.largest(b.d)
	net, gross := slices.Clone(column[:b.n]), make([]float64, b.n)
	for slot, d := range b.d[:b.n] {
		if -d*b.sizes[slot] > b.leastPivot*largest {
			rising = append(rising, slot)
			for i, a := range b.column(slot)[:b.n] {
				net[i] -= d * a
				gross[i] += math.Abs(d * a)
			}
		}
	}
	for i := range net {
		if !(net[i] <= negligible*gross[i]) {
			return nil, false
		}
	}
	return rising, !b.singular
}

// Exchange puts a column in the given slot, with no ratio test, to set up a
// basis other than the identity. It reports false, and changes nothing, if
// that would make the basis singular.
func (b *Basis) Exchange(slot int, column []float64) bool {
	b.solve(column)
	if !(math.Abs(b.d[slot]) > 0) {
		return false
	}
	b.put(slot, column)
	if b.factors[slot] < 0 { // the ratio test needs weights to keep their signs
		b.refresh()
	}
	return true
}

// Solve writes the solution of B dst = column into dst, by slot.
func (b *Basis) Solve(dst, column []float64) {
	b.solve(column)
	for i, d := range b.d[:b.n] {
		dst[i] = d * b.factors[i]
	}
}

// Duals writes the solution of dst B = costs into dst, by row: the simplex
// multipliers for the costs of the columns in each slot.
func (b *Basis) Duals(dst, costs []float64) {
	b.solve(b.w) // for the update that was put off
	dst = dst[:b.n]
	clear(dst)
	for i, cost := range costs[:b.n] {
		if cost == 0 { // as a slack's is
			continue
		}
		factor, row := cost*b.factors[i], b.cells[b.cell(i, 0):]
		for j := range dst {
			dst[j] += factor * row[j*panel]
		}
	}
}

// Weights solves Bx = w afresh and without the perturbation, into dst by slot.
// It reports false if rounding has led to a basis that is singular or has
// clearly negative weights. Otherwise no weight is negative.
func (b *Basis) Weights(dst []float64) bool {
	b.refresh()
	b.Solve(dst, b.w)
	largest := b.largest(b.x)
	ok := !b.singular && largest <= math.MaxFloat64
	// Among columns that are nearly alike, removing the perturbation can make a
	// weight negative, and clipping it would spoil Bx = w. So the answer is
	// x + t (perturbed x - x), with the least t that leaves no weight negative.
	t := 0.0
	for i, perturbed := range b.x[:b.n] {
		b.d[i] = perturbed
		size := perturbed * b.sizes[i]
		ok = ok && size >= -negligible*largest
		if size < negligible*largest && math.Abs(dst[i]) < 1e-3*perturbed {
			dst[i], b.d[i] = 0, 0 // all but a thousandth of it was perturbation
		} else if dst[i] < 0 && perturbed > 0 {
			t = max(t, dst[i]/(dst[i]-perturbed))
		}
	}
	for i, x := range dst[:b.n] {
		dst[i] = max(x+t*(b.d[i]-x), 0)
	}
	return ok
}

// solve is a sweep that no pivot need follow.
func (b *Basis) solve(column []float64) {
	b.sweep(b.pad(column))
	clear(b.eta)
}

func (b *Basis) pad(column []float64) []float64 {
	if len(column) == b.rows {
		return column
	}
	copy(b.padded, column[:b.n])
	return b.padded
}

func (b *Basis) identity() {
	clear(b.cells)
	clear(b.eta)
	for i := range b.n {
		b.cells[b.cell(i, i)], b.factors[i], b.sizes[i] = 1, 1, b.perUnit[i]
	}
	// A refresh costs about as much as 3n pivots, so at most 6% of the time.
	b.pivotsLeft = 1000 + 50*b.n
}

// refresh computes the inverse and the weights afresh, before they drift: the
// columns enter an identity again, each where its pivot is largest. That is
// Gauss-Jordan elimination with partial pivoting.
func (b *Basis) refresh() {
	b.identity()
	for slot := range b.n {
		b.sweep(b.column(slot))
		row, largest := -1, 0.0
		for i, d := range b.d[:b.n] {
			if size := math.Abs(d) * b.sizes[i]; size > largest {
				row, largest = i, size
			}
		}
		b.singular = row < 0
		if b.singular {
			clear(b.eta)
			clear(b.sizes) // so that no pivot is sound
			return
		}
		b.eliminate(row)
		b.pivotRows[slot], b.sizes[row] = row, 0
	}
	b.solve(b.w)
	b.reorder(b.pivotRows)
	for slot := range b.n {
		b.factors[slot], b.sizes[slot] = 1, b.size(b.column(slot))
	}
	b.solve(b.perturbed)
	copy(b.x, b.d)
}
