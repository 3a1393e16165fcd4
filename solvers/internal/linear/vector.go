package linear

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A Vector is sparse: it lists some indices, in increasing order, and a value for each.
type Vector struct {
	Index []int
	Value []float64
}

// Scaled is a vector times a factor.
type Scaled struct {
	Factor float64
	*Vector
}

// Dot returns the inner product with a dense vector.
func (v *Vector) Dot(x []float64) float64 {
	if contiguous(v.Index) {
		return vec.Dot(v.Value[:len(v.Index)], x[v.Index[0]:])
	}
	return v.ShortDot(x)
}

// ShortDot is Dot for a loop over many short vectors, into which the compiler inlines it.
func (v *Vector) ShortDot(x []float64) (sum float64) {
	values := v.Value[:len(v.Index)]
	for k, i := range v.Index {
		sum += values[k] * x[i]
	}
	return sum
}

// AbsDot returns the sum of the absolute values of the inner product's terms.
func (v *Vector) AbsDot(x []float64) (sum float64) {
	values := v.Value[:len(v.Index)]
	for k, i := range v.Index {
		sum += math.Abs(values[k] * x[i])
	}
	return sum
}

// AddTo adds factor times the vector to a dense one.
func (v *Vector) AddTo(dst []float64, factor float64) {
	if contiguous(v.Index) {
		vec.Axpy(dst[v.Index[0]:], factor, v.Value[:len(v.Index)])
	} else {
		v.shortAddTo(dst, factor)
	}
}

// shortAddTo is to AddTo as ShortDot is to Dot.
func (v *Vector) shortAddTo(dst []float64, factor float64) {
	values := v.Value[:len(v.Index)]
	for k, i := range v.Index {
		dst[i] += factor * values[k]
	}
}

// contiguous reports whether index is a run long enough for a dense kernel to pay.
func contiguous(index []int) bool {
	const shortest = 13
	n := len(index)
	return n >= shortest && index[n-1]-index[0] == n-1
}

// At returns the value at index i, which is 0 if it is not listed.
func (v *Vector) At(i int) float64 {
	k, found := slices.BinarySearch(v.Index, i)
	if !found {
		return 0
	}
	return v.Value[k]
}

// Below returns the part of the vector whose indices are below n. It shares the storage.
func (v *Vector) Below(n int) Vector {
	k := len(v.Index)
	for k > 0 && v.Index[k-1] >= n {
		k--
	}
	return Vector{v.Index[:k], v.Value[:k]}
}

// Full lists every element of a dense vector, whose storage it shares.
func Full(x []float64) Vector {
	v := Vector{make([]int, len(x)), x}
	for i := range v.Index {
		v.Index[i] = i
	}
	return v
}

// An Accumulator builds Vectors from terms that come in any order.
type Accumulator struct {
	sums    []float64
	seen    []bool
	touched []int
	// spare is storage for the next Vectors, which would be slow to allocate one by one.
	spare Vector
}

// blockSize is the storage to allocate at a time: for a few full vectors, but with
// a bound on what may be left unused.
func blockSize(n int) int { return min(4*n, 1<<14) }

// NewAccumulator returns an empty accumulator for indices below n.
func NewAccumulator(n int) *Accumulator {
	size := n + blockSize(n)
	index, values := make([]int, size), make([]float64, size)
	return &Accumulator{sums: values[:n:n], seen: make([]bool, n), touched: index[:0:n], spare: Vector{index[n:], values[n:]}}
}

// Add adds a term at index i. The index is listed even if the sum is 0.
func (a *Accumulator) Add(i int, term float64) {
	if !a.seen[i] {
		a.seen[i] = true
		a.touched = append(a.touched, i)
	}
	a.sums[i] += term
}

// AddVector adds factor times v.
func (a *Accumulator) AddVector(v Vector, factor float64) {
	for k, i := range v.Index {
		a.Add(i, factor*v.Value[k])
	}
}

// Take returns the sums, and empties the accumulator.
func (a *Accumulator) Take() Vector {
	n := len(a.touched)
	if len(a.spare.Index) < n {
		size := max(n, blockSize(len(a.sums)))
		a.spare = Vector{make([]int, size), make([]float64, size)}
	}
	index, values := a.spare.Index[:n:n], a.spare.Value[:n:n]
	a.spare.Index, a.spare.Value = a.spare.Index[n:], a.spare.Value[n:]
	a.sort()
	sums, seen := a.sums, a.seen[:len(a.sums)]
	for k, i := range a.touched {
		index[k], values[k] = i, sums[i]
		sums[i], seen[i] = 0, false
	}
	a.touched = a.touched[:0]
	return Vector{index, values}
}

// sort orders the indices, by a scan if so many are listed that it beats comparing them.
func (a *Accumulator) sort() {
	const scanShare = 8
	touched := a.touched
	if scanShare*len(touched) < len(a.seen) {
		slices.Sort(touched)
		return
	}
	// Each index is written, and kept only if it was seen: a branch would be mispredicted.
	for i, k := 0, 0; k < len(touched); i++ {
		touched[k] = i
		step := 0
		if a.seen[i] {
			step = 1
		}
		k += step
	}
}
