package sparse

import "slices"

// A Matrix is square, and built from terms that add up. Building it again with
// the same places in the same order reuses all work on its pattern.
type Matrix struct {
	size   int
	places []place
	// count is the number of terms since Reset.
	count int
	// terms holds their values, only while the pattern is not yet compressed.
	terms      []float64
	compressed bool

	// columns has one entry for each distinct place.
	columns columns
	// version counts the patterns that the matrix has had.
	version int
}

// A place is a term's row and column, and its position in the compressed form.
type place struct{ row, column, slot int32 }

// columns is a matrix in compressed sparse column form.
type columns struct {
	start  []int // of each column in rows and values, and the end of the last
	rows   []int32
	values []float64
}

func (c *columns) reset() {
	c.start, c.rows, c.values = append(c.start[:0], 0), c.rows[:0], c.values[:0]
}

func (c *columns) column(j int) ([]int32, []float64) {
	first, last := c.start[j], c.start[j+1]
	return c.rows[first:last], c.values[first:last]
}

// Reset makes m the zero matrix of size n.
func (m *Matrix) Reset(n int) {
	if n != m.size {
		m.compressed = false
	}
	if !m.compressed {
		m.places, m.terms = m.places[:0], m.terms[:0]
	}
	m.size, m.count = n, 0
	clear(m.columns.values)
}

// Add adds a term to an element.
func (m *Matrix) Add(row, column int, value float64) {
	if m.compressed && m.count < len(m.places) {
		if p := m.places[m.count]; int(p.row) == row && int(p.column) == column {
			m.columns.values[p.slot] += value
			m.count++
			return
		}
	}
	m.expand()
	m.places = append(m.places, place{row: int32(row), column: int32(column)})
	m.terms = append(m.terms, value)
	m.count++
}

// expand turns the sums so far back into terms, when the pattern proves to be new.
func (m *Matrix) expand() {
	if !m.compressed {
		return
	}
	m.compressed, m.places, m.terms = false, m.places[:m.count], m.terms[:0]
	for _, p := range m.places {
		m.terms = append(m.terms, m.columns.values[p.slot])
		m.columns.values[p.slot] = 0 // it is counted once
	}
}

// compress sorts the terms by column and adds up those of one place, unless that is done.
func (m *Matrix) compress() {
	if m.compressed && m.count == len(m.places) {
		return
	}
	m.expand()
	next := make([]int, m.size+1)
	for _, p := range m.places {
		next[p.column+1]++
	}
	for j := range m.size {
		next[j+1] += next[j]
	}
	sorted := make([]int32, len(m.places))
	for k, p := range m.places {
		sorted[next[p.column]] = int32(k)
		next[p.column]++
	}

	c := &m.columns
	c.reset()
	c.rows, c.values = slices.Grow(c.rows, len(sorted)), slices.Grow(c.values, len(sorted))
	slots := slices.Repeat([]int32{-1}, m.size) // by row: its latest slot
	first := 0
	for j := range m.size {
		for _, k := range sorted[first:next[j]] {
			p := &m.places[k]
			if int(slots[p.row]) < c.start[j] {
				slots[p.row] = int32(len(c.rows))
				c.rows, c.values = append(c.rows, p.row), append(c.values, 0)
			}
			p.slot = slots[p.row]
			c.values[p.slot] += m.terms[k]
		}
		first = next[j]
		c.start = append(c.start, len(c.rows))
	}
	m.terms, m.compressed = nil, true
	m.version++
}

// Size returns the number of rows.
func (m *Matrix) Size() int { return m.size }

// Visit calls visit once for each element in the pattern, column by column.
func (m *Matrix) Visit(visit func(row, column int, value float64)) {
	m.compress()
	for j := range m.size {
		rows, values := m.columns.column(j)
		for k, i := range rows {
			visit(int(i), j, values[k])
		}
	}
}
