package walk

import "math"

// sweepGo applies the update that was put off, and solves B d = column.
func (m *inverse) sweepGo(column []float64) {
	for top := 0; top < m.n; top += panel {
		var sums [2][panel]float64 // of the even and the odd columns
		eta := m.eta[top:min(top+panel, m.n)]
		for j, a := range column[:m.n] {
			f, cells, sum := m.cells[m.cell(m.pending, j)], m.cells[m.cell(top, j):][:len(eta)], sums[j&1][:len(eta)]
			for i, e := range eta {
				cells[i] = math.FMA(-f, e, cells[i])
				sum[i] = math.FMA(a, cells[i], sum[i])
			}
		}
		for i := range eta {
			m.d[top+i] = sums[0][i] + sums[1][i]
		}
	}
}

// exchangeGo is the common case of the ratio test, after a sweep: the weight
// that reaches 0 first has a sound pivot. It then puts the column in that slot.
// In any other case it returns -1.
func (m *inverse) exchangeGo(column []float64) (slot int) {
	steepest, largest := 0.0, 0.0
	for i, d := range m.d[:m.n] {
		if r := m.ratio(i); r > steepest {
			steepest = r
		}
		if size := math.Abs(d) * m.sizes[i]; size > largest {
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
