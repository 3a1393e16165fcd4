package linear

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/sparse"
)

// sparseLU keeps the system sparse. Its unknowns are dx, dy, dt, and then one
// more, z = v . dx, for each large outer product u v'. That z is the change in
// an income or in a nest's price index.
//
// Rows and columns are scaled so that each unknown is a relative change. A held
// unknown has scale 0, which keeps the pattern the same at every step.
type sparseLU struct {
	matrix sparse.Matrix
	lu     sparse.LU
	// rowScales and columnScales are those of dx and dy.
	rowScales, columnScales []float64
	right                   []float64
}

// sparseStiffness bounds a pair's coupling over its diagonal. No pair is
// eliminated here, so it need only keep the system regular where levels are not
// unique. A long chain of periods needs it this large: its weakest response
// falls as the square of its length.
const sparseStiffness = 1e13

// needsUnknown reports whether an outer product has many more entries than its two factors.
func (p *product) needsUnknown() bool { return p.rows()*p.columns > 4*(p.rows()+p.columns) }

func (f *sparseLU) assemble(s *System) {
	n := len(s.Diagonal)
	border := n + len(s.Pairs)
	size := border + 1
	for _, p := range s.products {
		if p.needsUnknown() {
			size++
		}
	}
	f.matrix.Reset(size)
	f.rowScales, f.columnScales, f.right = resized(f.rowScales, border), resized(f.columnScales, border), resized(f.right, size)
	f.addDiagonal(s)
	for _, e := range s.entries {
		f.matrix.Add(e.row, e.column, f.rowScales[e.row]*e.value*f.columnScales[e.column])
	}
	for j := range s.Pairs {
		f.addPair(s, n+j, &s.Pairs[j])
	}
	f.addBorder(s, border)
	next := border + 1
	for _, p := range s.products {
		rights := s.rightsOf(p)
		if p.needsUnknown() {
			f.addProductUnknown(next, p.left, rights)
			next++
			continue
		}
		for k, i := range p.left.Index {
			for _, right := range rights {
				f.addRow(i, f.rowScales[i]*p.left.Value[k]*right.Factor, right.Vector)
			}
		}
	}
}

// addDiagonal also sets the scales of dx.
func (f *sparseLU) addDiagonal(s *System) {
	for i, diagonal := range s.Diagonal {
		if s.held(i) {
			f.rowScales[i], f.columnScales[i] = 0, 0
			f.matrix.Add(i, i, 1)
			continue
		}
		diagonal *= s.Sizes[i]
		f.rowScales[i], f.columnScales[i] = 1/(math.Abs(diagonal)+s.Volumes[i]), s.Sizes[i]
		f.matrix.Add(i, i, f.rowScales[i]*diagonal+ridge)
	}
}

// addPair adds a pair as unknown z, and sets its scales.
func (f *sparseLU) addPair(s *System, z int, pair *Pair) {
	diagonal := s.regularized(pair, sparseStiffness)
	rowScale, columnScale, pivot := 0.0, 0.0, 1.0
	if !math.IsInf(diagonal, 1) {
		largest := 0.0
		for k, i := range pair.Column.Index {
			largest = max(largest, math.Abs(pair.Column.Value[k])/s.Volumes[i])
		}
		columnScale = 1 / largest
		rowScale = 1 / (pair.Row.AbsDot(s.Sizes) + diagonal*columnScale)
		pivot = rowScale * diagonal * columnScale
	}
	f.rowScales[z], f.columnScales[z] = rowScale, columnScale
	f.matrix.Add(z, z, pivot)
	f.addColumn(z, columnScale, pair.Column)
	f.addRow(z, -rowScale, pair.Row)
}

func (f *sparseLU) addBorder(s *System, z int) {
	if s.BorderRow == nil {
		f.matrix.Add(z, z, 1)
		return
	}
	scale := s.borderScale()
	for i, entry := range s.BorderRow {
		f.matrix.Add(i, z, -f.rowScales[i]*s.BorderColumn[i])
		f.matrix.Add(z, i, scale*entry*f.columnScales[i])
	}
}

// addProductUnknown adds an outer product as unknown z.
func (f *sparseLU) addProductUnknown(z int, left *Vector, rights []Scaled) {
	scale := 0.0
	for _, right := range rights {
		scale += math.Abs(right.Factor) * right.AbsDot(f.columnScales)
	}
	f.matrix.Add(z, z, 1)
	f.addColumn(z, scale, left)
	for _, right := range rights {
		factor := 0.0
		if scale != 0 {
			factor = -right.Factor / scale
		}
		f.addRow(z, factor, right.Vector)
	}
}

func (f *sparseLU) addRow(row int, factor float64, v *Vector) {
	for k, j := range v.Index {
		f.matrix.Add(row, j, factor*(v.Value[k]*f.columnScales[j]))
	}
}

func (f *sparseLU) addColumn(column int, factor float64, v *Vector) {
	for k, i := range v.Index {
		f.matrix.Add(i, column, factor*(v.Value[k]*f.rowScales[i]))
	}
}

func (f *sparseLU) solve(_ *System, x, y []float64) float64 {
	clear(f.right)
	copy(f.right, x)
	copy(f.right[len(x):], y)
	multiply(f.right, f.rowScales)
	f.lu.Solve(f.right)
	multiply(f.right, f.columnScales)
	copy(x, f.right)
	copy(y, f.right[len(x):])
	return f.right[len(x)+len(y)]
}

func (f *sparseLU) sign() int { return f.lu.Sign() }
