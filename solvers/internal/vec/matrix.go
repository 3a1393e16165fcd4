package vec

// A Matrix is stored by rows: element (i, j) is Data[i*Stride+j]. Lowering
// Rows or Cols gives a view of its top left corner.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// NewMatrix returns a matrix of zeros. Its Stride may exceed its Cols.
func NewMatrix(rows, cols int) *Matrix {
	m := new(Matrix)
	m.Reshape(rows, cols)
	return m
}

// line is the number of elements in a cache line, and in the widest vector.
const line = 8

func wholeLines(n int) int { return (n + line - 1) &^ (line - 1) }

// Reshape gives m a new size, in its old storage if that is large enough. The
// elements are left with whatever values it held. Each row starts a cache line.
func (m *Matrix) Reshape(rows, cols int) {
	m.Rows, m.Cols, m.Stride = rows, cols, wholeLines(cols)
	if m.Stride%(8*line) == 0 {
		m.Stride += line // or a column would crowd into a few sets of the cache
	}
	size := rows * m.Stride
	if cap(m.Data) < size {
		// Go's allocator aligns a whole number of lines to a line.
		m.Data = make([]float64, size)
	}
	m.Data = m.Data[:size]
}

// Row returns row i, which shares the matrix's storage.
func (m *Matrix) Row(i int) []float64 {
	return m.Data[i*m.Stride:][:m.Cols]
}
