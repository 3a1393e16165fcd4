package linear

import (
	"context"
	"math"
	"sync"

	"github.com/walraslab/walraslab/solvers/internal/sparse"
)

// A System is the bordered saddle-point system of one Newton step:
//
//	M dx + sum_j Column_j dy_j - BorderColumn dt = r
//	     - Row_j . dx + Diagonal_j dy_j         = s_j   for each pair j
//	       BorderRow . dx                       = 0
//
// In an economy x holds the prices and y the producers' levels. The last row
// fixes the price level. Its unknown dt adds a multiple of some extra demand,
// which absorbs the equation that Walras' law makes redundant.
//
// An infinite diagonal, in M or in a pair, holds that unknown still.
type System struct {
	Matrix
	Pairs []Pair
	// BorderColumn and BorderRow are dense. If they are nil, dt is 0.
	BorderColumn, BorderRow []float64
	// Sizes are positive and typical of each x, and Volumes of the terms in each
	// of M's rows. They make pivots and safeguards independent of units.
	Sizes, Volumes []float64
	// Storage is settled by the first factorization that needs to, unless it is set before.
	Storage Storage

	factors  factorization
	dense    dense
	woodbury woodbury
	sparse   sparseLU
}

// A Pair is the column, row and diagonal of one unknown y.
type Pair struct {
	Column, Row *Vector
	// Diagonal is at least 0. Where it is too small to divide by, the
	// factorization raises it, and Newton's next step mends the error.
	Diagonal float64
}

// Storage is a way of holding the factors.
type Storage int

const (
	Automatic Storage = iota // chosen from the pattern
	Dense
	Sparse
)

// A factorization is one way of solving a System.
type factorization interface {
	solve(s *System, x, y []float64) (dt float64)
	sign() int
}

// The ways in which a factorization fails.
var (
	ErrSingular = sparse.ErrSingular
	ErrTooLarge = sparse.ErrTooLarge
)

const (
	// ridge is the least relative addition to the diagonal that survives
	// rounding. It keeps the system regular where prices are not unique.
	ridge = 2e-15
	// alwaysDense is the size up to which ordering a sparse matrix costs more than it saves.
	alwaysDense = 160
	// mostDense is the largest dense system: with its factors it takes 2.3 GB.
	mostDense = 12_000
	// denseSpeed is about how many operations the dense kernels do in the time of one
	// in the bound on a sparse factorization, which is a few times too high.
	denseSpeed = 5
)

// systems carry their storage and the ordering of a sparse pattern, but no
// numbers, from one search to the next, as along a sweep.
var systems = sync.Pool{New: func() any { return new(System) }}

// NewSystem returns an empty system. All that it factors should have one pattern.
func NewSystem() *System { return systems.Get().(*System) }

// Release ends the system's use, and leaves its storage for the next.
func (s *System) Release() {
	s.Pairs, s.Storage, s.factors = s.Pairs[:0], Automatic, nil
	s.BorderColumn, s.BorderRow, s.Sizes, s.Volumes = nil, nil, nil, nil
	s.sparse.lu.ForgetPivots()
	systems.Put(s)
}

// Factor factors the system as it stands. The error may be the context's.
func (s *System) Factor(ctx context.Context) error {
	if s.Storage != Sparse && s.woodbury.reduce(s) {
		s.factors = &s.woodbury
		return s.woodbury.factor()
	}
	if err := s.ChooseStorage(ctx); err != nil {
		return err
	}
	if s.Storage == Sparse {
		s.factors = &s.sparse
		s.sparse.assemble(s)
		return s.sparse.lu.Factor(ctx, &s.sparse.matrix)
	}
	s.factors = &s.dense
	return s.dense.factor(ctx, s)
}

// ChooseStorage settles an Automatic storage from the pattern, by the operations that each would take.
func (s *System) ChooseStorage(ctx context.Context) error {
	if s.Storage != Automatic {
		return nil
	}
	n := len(s.Diagonal)
	const fullShare = 8 // a matrix with one entry in this many fills in altogether
	if n <= alwaysDense || n <= mostDense && s.countEntries()*fullShare > n*n {
		s.Storage = Dense
		return nil
	}
	s.sparse.assemble(s)
	operations, err := s.sparse.lu.Analyze(ctx, &s.sparse.matrix)
	if err != nil {
		return err
	}
	s.Storage = Sparse
	if n <= mostDense && denseSpeed*operations > 2*math.Pow(float64(n), 3)/3 {
		s.Storage = Dense
	}
	return nil
}

// SparseMatrix returns the scaled matrix that the sparse LU was last given, for benchmarks.
func (s *System) SparseMatrix() *sparse.Matrix { return &s.sparse.matrix }

func (s *System) countEntries() int {
	count := len(s.entries)
	for _, p := range s.products {
		count += p.rows() + p.columns
	}
	for _, pair := range s.Pairs {
		count += len(pair.Column.Index) + len(pair.Row.Index)
	}
	return count
}

// Solve overwrites the right-hand sides r and s with dx and dy, and returns dt.
func (s *System) Solve(x, y []float64) (dt float64) { return s.factors.solve(s, x, y) }

// Sign returns the sign of the determinant, 1 or -1.
func (s *System) Sign() int { return s.factors.sign() }

// Coupling returns the diagonal at which eliminating a pair would change M by
// about as much as M's own entries. It is 0 for a pair that touches nothing.
func (s *System) Coupling(p *Pair) (sum float64) {
	index, sizes, volumes := p.Column.Index, s.Sizes, s.Volumes[:len(s.Sizes)]
	column, row := p.Column.Value[:len(index)], p.Row.Value[:len(index)]
	for k, i := range index {
		// Two factors, since either product of the four could leave float64's range.
		term := (column[k] * sizes[i]) * (row[k] / volumes[i])
		if term < 0 { // seldom, so this is quicker than math.Abs
			term = -term
		}
		sum += term
	}
	return sum
}

// regularized returns a pair's diagonal, raised to its coupling over stiffness.
func (s *System) regularized(p *Pair, stiffness float64) float64 {
	if math.IsInf(p.Diagonal, 1) {
		return p.Diagonal
	}
	coupling := s.Coupling(p)
	if coupling == 0 {
		return math.Inf(1)
	}
	if coupling > stiffness*p.Diagonal {
		return coupling / stiffness
	}
	return p.Diagonal
}

func (s *System) held(i int) bool { return math.IsInf(s.Diagonal[i], 1) }

// borderScale makes the border row's terms sum to 1.
func (s *System) borderScale() float64 {
	sum := 0.0
	for i, entry := range s.BorderRow {
		sum += math.Abs(entry) * s.Sizes[i]
	}
	return 1 / sum
}

// multiply multiplies the first elements of x by the factors.
func multiply(x, factors []float64) {
	x = x[:len(factors)]
	for i, factor := range factors {
		x[i] *= factor
	}
}
