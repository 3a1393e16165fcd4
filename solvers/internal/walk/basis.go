package walk

import (
	"math"
	"slices"
)

// These tolerances keep a basis safe under degeneracy.
type tolerances struct {
	// perturbation is added to each row of w, times the row's scale and a
	// factor from 1 to 2 of its own. Real economies own none of many goods, so
	// without it the ratio test ties and the walk cycles.
	perturbation float64
	// leastPivot is the share of a column's largest entry below which an entry
	// is taken for rounding error.
	leastPivot float64
}

var usual = tolerances{perturbation: 1e-9, leastPivot: 1e-9}

const (
	// leastWeight stands in for a weight that rounding has taken to 0 or below.
	leastWeight = 1e-200
	// slight is the share of the largest weight that rounding error or the
	// perturbation can account for.
	slight = 1e-6
)

// A Basis is a feasible basis of Bx = w, x >= 0: n columns, each in a numbered
// slot, and their weights x.
//
// Weights and pivots are compared in terms of their columns' sizes, which are
// measured against each row's scale, so that no choice depends on units.
type Basis struct {
	inverse
	w, perturbed []float64
	padded       []float64 // a copy of a column that came without padding
	life         int       // pivots until the inverse is computed afresh
	singular     bool
	home         []int // workspace of refresh
}

// NewBasis returns the identity as a basis for w >= 0: slot i holds unit column
// i. scale[i] > 0 is a typical magnitude in row i; nil means 1 in every row.
func NewBasis(w, scale []float64) *Basis { return newBasis(w, scale, usual) }

func newBasis(w, scale []float64, tol tolerances) *Basis {
	n := len(w)
	b := &Basis{inverse: newInverse(n), w: slices.Clone(w), perturbed: make([]float64, n), home: make([]int, n)}
	b.padded, b.leastPivot = make([]float64, b.rows), tol.leastPivot
	for i := range n {
		b.perUnit[i] = 1
		if scale != nil {
			b.perUnit[i] = 1 / scale[i]
		}
		_, own := math.Modf(math.Sqrt(float64(i)+math.Pi) * 1000)
		b.perturbed[i] = w[i] + tol.perturbation*(1+own)/b.perUnit[i]
		b.column(i)[i] = 1
	}
	b.identity()
	copy(b.x, b.perturbed)
	return b
}

// Enter brings a column into the basis, in the slot that the ratio test frees,
// and returns that slot. If no weight falls as the column's rises, then Bx = w
// is unbounded: ok is false and the basis stays as it was.
func (b *Basis) Enter(column []float64) (slot int, ok bool) {
	column = b.pad(column)
	b.sweep(column)
	if slot = b.exchange(column); slot < 0 {
		if slot = b.ratioTest(); slot < 0 {
			clear(b.eta)
			return 0, false
		}
		b.put(slot, column)
	}
	// Each pivot rescales a slot, which must stop well short of overflow.
	if b.life--; b.life < 0 || !(b.factors[slot] < 1e50 && b.factors[slot] > 1e-50) {
		b.refresh()
	}
	return slot, true
}

// ratioTest returns the slot whose weight reaches 0 first among those with a
// sound pivot, or -1.
func (b *Basis) ratioTest() int {
	slot, steepest, least := -1, 0.0, b.leastPivot*b.largest(b.d)
	for i, d := range b.d[:b.n] {
		if r := b.ratio(i); d*b.sizes[i] > least && r > steepest && !b.singular {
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
		if !(net[i] <= slight*gross[i]) {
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
	for j := range b.n {
		dst[j] = 0
		for i, c := range costs[:b.n] {
			dst[j] += c * b.factors[i] * b.cells[b.cell(i, j)]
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
	// Among columns that are nearly alike, even the perturbation moves weight
	// about. Cutting off what then comes out negative would spoil their sum, so
	// as much of the perturbation stays as keeps them feasible.
	stays := 0.0
	for i, perturbed := range b.x[:b.n] {
		b.d[i] = perturbed
		size := perturbed * b.sizes[i]
		ok = ok && size >= -slight*largest
		if size < slight*largest && math.Abs(dst[i]) < 1e-3*perturbed {
			dst[i], b.d[i] = 0, 0 // it was all perturbation
		} else if dst[i] < 0 && perturbed > 0 {
			stays = max(stays, dst[i]/(dst[i]-perturbed))
		}
	}
	for i, x := range dst[:b.n] {
		dst[i] = max(x+stays*(b.d[i]-x), 0)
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
	b.life = 1000 + 50*b.n // a refresh costs about as much as 3n pivots
}

// refresh computes the inverse and the weights afresh, before they drift: the
// columns enter an identity again, each where its pivot is largest.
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
		if b.singular = row < 0; b.singular {
			clear(b.eta)
			clear(b.sizes) // so that no pivot is sound
			return
		}
		b.eliminate(row)
		b.home[slot], b.sizes[row] = row, 0
	}
	b.solve(b.w)
	b.reorder(b.home)
	for slot := range b.n {
		b.factors[slot], b.sizes[slot] = 1, b.size(b.column(slot))
	}
	b.solve(b.perturbed)
	copy(b.x, b.d)
}
