package walk

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

func withLevel(level vec.Level, f func()) {
	defer func(was vec.Level) { vec.CPU = was }(vec.CPU)
	vec.CPU = level
	f()
}

// randomColumns have a positive sum in the given units, so Bx = w is bounded.
func randomColumns(r *rand.Rand, count int, units []float64) [][]float64 {
	columns := make([][]float64, count)
	for j := range columns {
		columns[j] = Aligned(Padded(len(units)))
		size, sum := math.Pow(10, 8*r.Float64()-4), 0.0
		for i, unit := range units {
			if a := r.Float64() - 0.2; r.IntN(3) > 0 {
				columns[j][i], sum = a*unit*size, sum+a
			}
		}
		i := r.IntN(len(units))
		columns[j][i] += (1 + max(-sum, 0)) * units[i] * size
	}
	return columns
}

// Each set of kernels must keep Bx = w through several refreshes, with units
// that differ widely and zeros in w, and all must take the same path.
func TestBasisStaysFeasible(t *testing.T) {
	for _, n := range []int{1, 2, 7, 8, 9, 16, 17, 24, 33, 70} {
		r := rand.New(rand.NewPCG(1, uint64(n)))
		units, w := make([]float64, n), make([]float64, n)
		for i := range units {
			units[i] = math.Pow(10, 24*r.Float64()-12)
			w[i] = units[i] * float64((i+1)%5)
		}
		columns := randomColumns(r, 5*n+3, units)
		var first []int
		for _, level := range vec.Levels() {
			withLevel(level, func() {
				slots := enterAll(t, w, units, columns, 2500+10*n)
				if first == nil {
					first = slots
				} else if !slices.Equal(slots, first) {
					t.Errorf("n = %d: %v takes another path than the portable kernels", n, level)
				}
			})
		}
	}
}

func enterAll(t *testing.T, w, units []float64, columns [][]float64, count int) (slots []int) {
	n := len(w)
	b, held := NewBasis(w, units), make([][]float64, n)
	for i := range held {
		held[i] = make([]float64, n)
		held[i][i] = 1
	}
	for k := range count {
		column := columns[k%len(columns)]
		slot, ok := b.Enter(column)
		if !ok {
			t.Fatalf("n = %d, %v: column %d cannot enter", n, vec.CPU, k)
		}
		held[slot], slots = column, append(slots, slot)
	}
	x, duals := make([]float64, n), make([]float64, n)
	b.Solve(x, w)
	b.Duals(duals, x)
	if got, want := vec.Dot(duals, w), vec.Dot(x, x); math.Abs(got-want) > 1e-7*want {
		t.Errorf("n = %d, %v: the duals value w at %g, the costs at %g", n, vec.CPU, got, want)
	}
	if !b.Weights(x) {
		t.Fatalf("n = %d, %v: the basis is not feasible", n, vec.CPU)
	}
	for i := range w {
		sum := 0.0
		for slot, column := range held {
			sum += column[i] * x[slot]
		}
		if math.Abs(sum-w[i]) > 1e-7*units[i] {
			t.Errorf("n = %d, %v: row %d of Bx is %g, want %g", n, vec.CPU, i, sum, w[i])
		}
	}
	return slots
}

func TestBasisRefusesARayAndIgnoresATinyPivot(t *testing.T) {
	for _, level := range vec.Levels() {
		withLevel(level, func() {
			b := NewBasis([]float64{0, 1e6, 1}, nil)
			if _, ok := b.Enter([]float64{1e-12, -1, 0}); ok {
				t.Errorf("%v: a ray entered", level)
			}
			if slot, ok := b.Enter([]float64{1e-12, 1, 0}); !ok || slot != 1 {
				t.Errorf("%v: entered slot %d (%v), want 1", level, slot, ok)
			}
		})
	}
}

func TestWeightsRejectsAnInfeasibleBasis(t *testing.T) {
	b := NewBasis([]float64{1, 1}, nil)
	if b.Exchange(0, []float64{0, 1}) {
		t.Error("made a singular basis")
	}
	if !b.Exchange(0, []float64{1, 2}) || b.Weights(make([]float64, 2)) {
		t.Error("weights (1, -1) passed")
	}
}
