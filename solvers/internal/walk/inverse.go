package walk

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// panel is the number of rows that the kernels work on at once.
const panel = 16

// Padded is n rounded up to the length that the kernels read. A column that
// comes padded with zeros to that length saves the basis a copy.
func Padded(n int) int { return (n + panel - 1) &^ (panel - 1) }

// An inverse is the explicit inverse of a basis, as in the revised simplex
// method. A pivot is two kernels: sweep solves B d = column, and exchange makes
// the ratio test and prepares the rank-one update, whose vector is called eta.
//
// Two things halve the traffic to memory. A pivot's rank-one update is put off
// until the next column is solved for, so that one sweep does both. And a
// column enters scaled so that its pivot is 1, which leaves the pivot row as it
// is while the sweep reads it.
type inverse struct {
	n, rows int // the size, and the same padded
	// cells holds panel after panel, each column by column. The number of
	// columns is rounded up to be even.
	cells []float64
	// The update that is put off takes eta times row pending from the matrix.
	eta     []float64
	pending int
	// backwards alternates, so that a sweep of many panels begins with those
	// that the last one left in the cache.
	backwards bool

	// By slot:
	d       []float64 // the last solution of B d = column
	x       []float64 // the weights
	factors []float64 // what the column was scaled by
	sizes   []float64 // of the scaled column
	columns []float64 // as they were given, one after another

	perUnit    []float64 // by row: 1 over its scale
	leastPivot float64
	tagMask    uint64 // enough low bits to hold a slot
}

func newInverse(n int) inverse {
	rows := Padded(n)
	free := Aligned(rows * (n + 1 + n + 6))
	take := func(vectors int) (v []float64) {
		v, free = free[:vectors*rows:vectors*rows], free[vectors*rows:]
		return v
	}
	return inverse{
		n: n, rows: rows, tagMask: 1<<bits.Len(uint(rows-1)) - 1,
		eta: take(1), d: take(1), x: take(1), factors: take(1), sizes: take(1), perUnit: take(1),
		cells: take(n + n&1), columns: take(n),
	}
}

// Aligned returns n zeros that begin on a cache line.
func Aligned(n int) []float64 {
	v := make([]float64, n+7)
	skip := int(-uintptr(unsafe.Pointer(&v[0])) % 64 / 8)
	return v[skip : skip+n : skip+n]
}

// cell is the place of row i, column j in cells.
func (m *inverse) cell(i, j int) int { return i&^(panel-1)*(m.n+m.n&1) + j*panel + i&(panel-1) }

func (m *inverse) column(slot int) []float64 { return m.columns[slot*m.rows:][:m.rows] }

// ratio is how fast a slot's weight x falls, as a share of itself. The last bits
// give way to the slot's number, so that one maximum finds both.
func ratio(d, x float64, slot int, tagMask uint64) float64 {
	if !(x > leastWeight) {
		x = leastWeight
	}
	return math.Float64frombits(math.Float64bits(d/x)&^tagMask | uint64(slot))
}

// put puts the column that was last swept in a slot.
func (m *inverse) put(slot int, column []float64) {
	m.eliminate(slot)
	entering, x := m.x[slot], m.x[:m.n]
	for i, e := range m.eta[:len(x)] {
		x[i] = vec.MulAdd(-entering, e, x[i])
	}
	m.sizes[slot] = m.size(column) * math.Abs(m.factors[slot])
	copy(m.column(slot), column)
}

// eliminate sets up the update for a pivot on d[slot].
func (m *inverse) eliminate(slot int) {
	factor, eta := 1/m.d[slot], m.eta[:m.n]
	for i, d := range m.d[:len(eta)] {
		eta[i] = d * factor
	}
	m.eta[slot], m.factors[slot], m.pending = 0, factor, slot
}

// size is a column's largest entry, against the rows' scales.
func (m *inverse) size(column []float64) (size float64) {
	perUnit := m.perUnit[:m.n]
	for i, a := range column[:len(perUnit)] {
		if a = math.Abs(a) * perUnit[i]; a > size {
			size = a
		}
	}
	return size
}

// reorder moves row from[i] to row i, and undoes its column's scaling. No
// update may be pending. It overwrites from, d and x.
func (m *inverse) reorder(from []int) {
	for i, row := range from {
		m.x[i], from[i] = m.factors[row], m.cell(row, 0)
	}
	for j := range m.n {
		cells := m.cells[j*panel:]
		for i, cell := range from {
			m.d[i] = cells[cell] * m.x[i]
		}
		for top := 0; top < m.n; top += panel {
			copy(cells[m.cell(top, 0):][:panel], m.d[top:])
		}
	}
}
