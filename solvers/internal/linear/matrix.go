package linear

import "slices"

// A Matrix is square, and recorded as a diagonal plus single entries plus outer
// products. It refers to the vectors that it is given, and does not copy them.
type Matrix struct {
	Diagonal []float64

	entries  []entry
	products []product
	// rights backs the products' right factors.
	rights []Scaled
}

type entry struct {
	row, column int
	value       float64
}

// A product is left times the transposed sum of rights[first:last].
type product struct {
	left        *Vector
	first, last int
	// columns counts the entries of the right factor.
	columns int
}

// rows counts the entries of the left factor.
func (p *product) rows() int { return len(p.left.Index) }

// Reset makes m the zero matrix of size n.
func (m *Matrix) Reset(n int) {
	m.Diagonal = resized(m.Diagonal, n)
	clear(m.Diagonal)
	m.entries, m.products, m.rights = m.entries[:0], m.products[:0], m.rights[:0]
}

// Add adds one entry.
func (m *Matrix) Add(row, column int, value float64) {
	m.entries = append(m.entries, entry{row, column, value})
}

// AddToRow adds factor times v to a row.
func (m *Matrix) AddToRow(row int, factor float64, v *Vector) {
	for k, column := range v.Index {
		m.Add(row, column, factor*v.Value[k])
	}
}

// AddOuter adds the outer product of left with factor times right.
func (m *Matrix) AddOuter(left *Vector, factor float64, right *Vector) {
	m.products = append(m.products, product{left, len(m.rights), len(m.rights), 0})
	m.ExtendOuter(factor, right)
}

// ExtendOuter adds factor times right to the right factor of the last outer product.
func (m *Matrix) ExtendOuter(factor float64, right *Vector) {
	if len(right.Index) > 0 {
		m.rights = append(m.rights, Scaled{factor, right})
		p := &m.products[len(m.products)-1]
		p.last++
		p.columns += len(right.Index)
	}
}

// Visit calls visit for each term of each element. The terms of one element add up.
func (m *Matrix) Visit(visit func(row, column int, value float64)) {
	for i, value := range m.Diagonal {
		visit(i, i, value)
	}
	for _, e := range m.entries {
		visit(e.row, e.column, e.value)
	}
	for _, p := range m.products {
		for _, right := range m.rightsOf(p) {
			for k, row := range p.left.Index {
				for l, column := range right.Index {
					visit(row, column, right.Factor*p.left.Value[k]*right.Value[l])
				}
			}
		}
	}
}

func (m *Matrix) rightsOf(p product) []Scaled { return m.rights[p.first:p.last] }

// resized returns a slice of length n, in x's storage if that is large enough.
func resized[T any](x []T, n int) []T { return slices.Grow(x[:0], n)[:n] }
