package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A Sparse vector lists some markets, in increasing order, and an amount in each.
type Sparse struct {
	Index []int
	Value []float64
}

// Dot returns the vector's value at prices p.
func (v Sparse) Dot(p []float64) float64 { return dot(v.Index, v.Value, p) }

// AddTo adds factor times the vector to dst.
func (v Sparse) AddTo(dst []float64, factor float64) { addTo(dst, factor, v.Index, v.Value) }

// Inner loops call dot and addTo, because Go passes slices in registers but
// copies a Sparse through memory, which costs more than a short loop.

func dot(index []int, values, p []float64) (sum float64) {
	values = values[:len(index)]
	if unbroken(index) {
		return vec.Dot(values, p[index[0]:])
	}
	for k, i := range index {
		sum += values[k] * p[i]
	}
	return sum
}

func addTo(dst []float64, factor float64, index []int, values []float64) {
	values = values[:len(index)]
	if unbroken(index) {
		vec.Axpy(dst[index[0]:], factor, values)
		return
	}
	for k, i := range index {
		dst[i] += factor * values[k]
	}
}

// unbroken reports whether index is a long run of neighbouring markets.
func unbroken(index []int) bool {
	n := len(index)
	return n > 12 && index[n-1]-index[0] == n-1
}

// At returns the amount in market i.
func (v Sparse) At(i int) float64 {
	if k, ok := slices.BinarySearch(v.Index, i); ok {
		return v.Value[k]
	}
	return 0
}

// A Tally builds Sparse vectors from amounts that come in any order.
type Tally struct {
	sums    []float64
	seen    []bool
	touched []int
}

func NewTally(n int) *Tally {
	return &Tally{make([]float64, n), make([]bool, n), make([]int, 0, n)}
}

func (t *Tally) Add(i int, amount float64) {
	if !t.seen[i] {
		t.seen[i] = true
		t.touched = append(t.touched, i)
	}
	t.sums[i] += amount
}

func (t *Tally) AddSparse(v Sparse, factor float64) {
	for k, i := range v.Index {
		t.Add(i, factor*v.Value[k])
	}
}

// addSpan adds the same amount to each of a good's markets.
func (t *Tally) addSpan(s *System, good int, amount float64) {
	first, count := s.span(good)
	for i := first; i < first+count; i++ {
		t.Add(i, amount)
	}
}

// take returns the sums, and empties the tally.
func (t *Tally) Take() Sparse {
	slices.Sort(t.touched)
	v := Sparse{slices.Clone(t.touched), make([]float64, len(t.touched))}
	for k, i := range v.Index {
		v.Value[k] = t.sums[i]
		t.sums[i], t.seen[i] = 0, false
	}
	t.touched = t.touched[:0]
	return v
}

// Normalize scales prices to sum to 1, and returns their former sum.
func Normalize(prices []float64) float64 {
	sum := 0.0
	for _, p := range prices {
		sum += p
	}
	for i := range prices {
		prices[i] /= sum
	}
	return sum
}

// Gross returns the value of the entries at prices p, whatever their signs.
func (v *Sparse) Gross(p []float64) (sum float64) {
	for k, i := range v.Index {
		sum += math.Abs(v.Value[k]) * p[i]
	}
	return sum
}
