package linear

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// dense eliminates the pairs, which leaves the Schur complement
//
//	M + sum_j Column_j Row_j' / Diagonal_j
//
// with its border: one system of size n+1, however many producers there are.
type dense struct {
	matrix vec.Matrix
	lu     vec.LU
	// weights are 1/Diagonal, by pair.
	weights []float64
	// rowScales free the choice of pivots from units. Column scales would not change it.
	rowScales []float64
	right     []float64
	held      []int

	// lefts and rights hold the full outer products that wait for one matrix product.
	lefts, rights vec.Matrix
	waiting       int
}

const (
	// denseStiffness is the largest weight, relative to M, that elimination can
	// bear: it costs that many digits of M, and a Newton step gains as many.
	denseStiffness = 1e8
	// batch is how many full outer products make a matrix product worth its overhead.
	batch = 32
	// fullShare says that an outer product is full if it has one entry in this many.
	fullShare = 12
)

func (d *dense) factor(ctx context.Context, s *System) error {
	d.assemble(s)
	d.scaleAndBorder(s)
	if !d.lu.FactorContext(ctx, &d.matrix) {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return ErrSingular
	}
	return nil
}

// assemble sets the matrix to the Schur complement, without M's diagonal.
func (d *dense) assemble(s *System) {
	n := len(s.Diagonal)
	d.matrix.Reshape(n+1, n+1)
	clear(d.matrix.Data)
	d.lefts.Reshape(batch, n)
	d.rights.Reshape(batch, n)
	for _, e := range s.entries {
		d.matrix.Data[e.row*d.matrix.Stride+e.column] += e.value
	}
	for _, p := range s.products {
		d.addOuter(p.left, s.rightsOf(p), p.rows()*p.columns)
	}
	d.weights = resized(d.weights, len(s.Pairs))
	for j := range s.Pairs {
		pair := &s.Pairs[j]
		d.weights[j] = 1 / s.regularized(pair, denseStiffness)
		switch weight, entries := d.weights[j], len(pair.Column.Index)*len(pair.Row.Index); {
		case weight == 0:
		case d.isSmall(entries):
			scatterOuter(&d.matrix, weight, pair.Column, pair.Row)
		default:
			d.addOuter(pair.Column, []Scaled{{weight, pair.Row}}, entries)
		}
	}
	d.flush()
}

func (d *dense) scaleAndBorder(s *System) {
	n := len(s.Diagonal)
	d.rowScales, d.held = resized(d.rowScales, n), d.held[:0]
	for i, diagonal := range s.Diagonal {
		row := d.matrix.Row(i)
		if s.held(i) {
			clear(row)
			d.rowScales[i], d.held = 0, append(d.held, i)
			continue
		}
		row[i] += diagonal
		row[i] += ridge * math.Abs(row[i])
		if s.BorderColumn != nil {
			row[n] = -s.BorderColumn[i]
		}
		d.rowScales[i] = 1 / (math.Abs(row[i])*s.Sizes[i] + s.Volumes[i])
		vec.Scale(row, d.rowScales[i])
	}
	if s.BorderRow != nil {
		vec.Axpy(d.matrix.Row(n), s.borderScale(), s.BorderRow)
	} else {
		d.matrix.Row(n)[n] = 1
	}
	// A held unknown's row and column are the identity's.
	for _, j := range d.held {
		for i := 0; i <= n; i++ {
			d.matrix.Data[i*d.matrix.Stride+j] = 0
		}
		d.matrix.Row(j)[j] = 1
	}
}

// isSmall reports whether an outer product's entries cost less than writing out its factors, or than a full one.
func (d *dense) isSmall(entries int) bool {
	n := d.lefts.Cols
	return entries <= 2*n+16 || entries*fullShare < n*n
}

// addOuter adds a small outer product entry by entry, and queues a full one.
func (d *dense) addOuter(left *Vector, rights []Scaled, entries int) {
	if !slices.ContainsFunc(rights, func(right Scaled) bool { return right.Factor != 0 }) {
		return
	}
	if d.isSmall(entries) {
		for _, right := range rights {
			if right.Factor != 0 {
				scatterOuter(&d.matrix, right.Factor, left, right.Vector)
			}
		}
		return
	}
	u, v := d.lefts.Row(d.waiting), d.rights.Row(d.waiting)
	clear(u)
	clear(v)
	left.AddTo(u, 1)
	for _, right := range rights {
		right.AddTo(v, right.Factor)
	}
	d.waiting++
	if d.waiting == batch {
		d.flush()
	}
}

// flush adds the queued outer products, as one matrix product.
func (d *dense) flush() {
	if d.waiting == 0 {
		return
	}
	lefts, rights := d.lefts, d.rights
	lefts.Rows, rights.Rows = d.waiting, d.waiting
	vec.AddOuter(&d.matrix, &lefts, &rights)
	d.waiting = 0
}

// scatterOuter adds factor * u * v' to dst, entry by entry.
func scatterOuter(dst *vec.Matrix, factor float64, u, v *Vector) {
	data, stride := dst.Data, dst.Stride
	rows, weights := u.Index, u.Value[:len(u.Index)]
	columns, values := v.Index, v.Value[:len(v.Index)]
	// The loops are so short that it pays to take two rows at a time.
	for k := len(rows) - 1; k > 0; k -= 2 {
		first, second := rows[k]*stride, rows[k-1]*stride
		a, b := factor*weights[k], factor*weights[k-1]
		for l, j := range columns {
			data[first+j] += a * values[l]
			data[second+j] += b * values[l]
		}
	}
	if len(rows)%2 == 1 {
		first, a := rows[0]*stride, factor*weights[0]
		for l, j := range columns {
			data[first+j] += a * values[l]
		}
	}
}

func (d *dense) solve(s *System, x, y []float64) float64 {
	d.right = append(append(d.right[:0], x...), 0)
	right, weights := d.right, d.weights
	pairs := s.Pairs[:len(weights)]
	for j, weight := range weights {
		if weight != 0 {
			pairs[j].Column.shortAddTo(right, -weight*y[j])
		}
	}
	multiply(right, d.rowScales)
	d.lu.Solve(right)
	copy(x, right)
	for j, weight := range weights {
		if weight == 0 {
			y[j] = 0
		} else {
			y[j] = weight * (y[j] + pairs[j].Row.ShortDot(x))
		}
	}
	return right[len(x)]
}

func (d *dense) sign() int { return d.lu.Sign() }
