package vec

// A Matrix is stored by rows: element (i, j) is Data[i*Stride+j]. Lowering
// Rows or Cols gives a view of its top left corner.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// NewMatrix returns a matrix of zeros. Its Stride may exceed its Cols.
func NewMatrix(rows, cols int) *Matrix {
	return &Matrix{rows, cols, cols, make([]float64, rows*cols)}
}

// Row returns row i, which shares the matrix's storage.
func (m *Matrix) Row(i int) []float64 {
	return m.Data[i*m.Stride:][:m.Cols]
}

// Zero sets every element to 0.
func (m *Matrix) Zero() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// AddOuter adds uᵀv to the top left u.Cols by v.Cols corner of dst. Each row
// of u, with the same row of v, is one term of rank one.
func AddOuter(dst, u, v *Matrix) {
	for k := range u.Rows {
		for i, a := range u.Row(k) {
			Axpy(dst.Row(i), a, v.Row(k))
		}
	}
}
