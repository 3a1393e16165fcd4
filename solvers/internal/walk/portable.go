package walk

import (
	"math"
	"unsafe"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A strip is as many rows of one column as have their sums kept in registers.
type strip = [4]float64

// sweepGo applies the update that was put off, and solves B d = column.
func (m *inverse) sweepGo(column []float64) {
	column = column[:m.n]
	pending := m.panelAt(m.pending)
	for top := 0; top < m.n; top += len(strip{}) {
		cells, eta, d := m.panelAt(top), (*strip)(m.eta[top:]), (*strip)(m.d[top:])
		*d = strip{}
		for first := range 2 { // the even columns, and then the odd ones
			sweepStrip(d, eta, cells, top, pending, m.pending, column, first)
		}
	}
}

// panelAt returns the columns of the panel that holds a row.
func (m *inverse) panelAt(row int) [][panel]float64 {
	return unsafe.Slice((*[panel]float64)(m.cells[m.cell(row&^(panel-1), 0):]), m.n)
}

// sweepStrip sweeps every other column of the strip that begins at row top, and adds its sums to d.
func sweepStrip(d, eta *strip, cells [][panel]float64, top int, pending [][panel]float64, row int, column []float64, first int) {
	// These spare the loop its checks of bounds.
	top, row = top&(panel-len(d)), row&(panel-1)
	pending, column = pending[:len(cells)], column[:len(cells)]
	e0, e1, e2, e3 := -eta[0], -eta[1], -eta[2], -eta[3]
	var s0, s1, s2, s3 float64
	for j := uint(first); j < uint(len(cells)); j += 2 {
		f, a, c := pending[j][row], column[j], &cells[j]
		c0, c1, c2, c3 := vec.MulAdd(f, e0, c[top]), vec.MulAdd(f, e1, c[top+1]), vec.MulAdd(f, e2, c[top+2]), vec.MulAdd(f, e3, c[top+3])
		c[top], c[top+1], c[top+2], c[top+3] = c0, c1, c2, c3
		s0, s1, s2, s3 = vec.MulAdd(a, c0, s0), vec.MulAdd(a, c1, s1), vec.MulAdd(a, c2, s2), vec.MulAdd(a, c3, s3)
	}
	d[0], d[1], d[2], d[3] = d[0]+s0, d[1]+s1, d[2]+s2, d[3]+s3
}

// exchangeGo is the common case of the ratio test, after a sweep: the weight
// that reaches 0 first has a sound pivot. It then puts the column in that slot.
// In any other case it returns -1.
func (m *inverse) exchangeGo(column []float64) (slot int) {
	const nearly = 1 - 1e-9 // which is wider than the bits that a ratio gives up
	steepest, largest := 0.0, 0.0
	ds := m.d[:m.n]
	xs, sizes := m.x[:len(ds)], m.sizes[:len(ds)]
	for i, d := range ds {
		// Division is slow, and few slots come near the steepest so far.
		if x := xs[i]; !(d < nearly*steepest*x) {
			if r := ratio(d, x, i, m.tagMask); r > steepest {
				steepest = r
			}
		}
		if size := math.Abs(d) * sizes[i]; size > largest {
			largest = size
		}
	}
	slot = int(math.Float64bits(steepest) & m.tagMask)
	if !(m.d[slot]*m.sizes[slot] > m.leastPivot*largest) {
		return -1
	}
	m.put(slot, column)
	return slot
}
