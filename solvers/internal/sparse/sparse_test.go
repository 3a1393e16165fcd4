package sparse

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// fill builds a matrix with a random pattern, a weak diagonal, repeated places
// and a dense border. The values come from a generator of their own.
func fill(m *Matrix, n int, pattern, values uint64) *mat.Dense {
	places, numbers := rand.New(rand.NewPCG(pattern, 1)), rand.New(rand.NewPCG(values, 2))
	full := mat.NewDense(n, n, nil)
	add := func(i, j int, x float64) {
		m.Add(i, j, x)
		full.Set(i, j, full.At(i, j)+x)
	}
	m.Reset(n)
	for i, j := range places.Perm(n) {
		add(i, j, 2+numbers.Float64())
		add(i, i, 1e-13)
		add(i, places.IntN(n), numbers.NormFloat64())
		add(i, n-1, numbers.NormFloat64())
		add(0, i, numbers.NormFloat64())
	}
	return full
}

func TestSolutionsAndSignsAreGonums(t *testing.T) {
	var m Matrix
	var lu LU
	for seed := range uint64(300) {
		// Each size has two patterns, and each pattern three sets of values.
		n := 1 + int(seed/6)*3
		full := fill(&m, n, seed/3, seed)
		if err := lu.Factor(t.Context(), &m); err != nil {
			t.Fatal(seed, err)
		}
		x := make([]float64, n)
		for i := range x {
			x[i] = math.Sin(float64(i + 1))
		}
		var want mat.VecDense
		if err := want.SolveVec(full, mat.NewVecDense(n, x)); err != nil {
			t.Fatal(seed, err)
		}
		lu.Solve(x)
		if !mat.EqualApprox(&want, mat.NewVecDense(n, x), 1e-8) {
			t.Errorf("seed %d: the solutions differ", seed)
		}
		if _, sign := mat.LogDet(full); lu.Sign() != int(sign) {
			t.Errorf("seed %d: sign %d, want %g", seed, lu.Sign(), sign)
		}
	}
}

// ring is a cycle in shuffled order, with a dense first row and column whose entries are large.
func ring(m *Matrix, n int) {
	at := rand.New(rand.NewPCG(1, 1)).Perm(n - 1)
	m.Reset(n)
	m.Add(0, 0, 1)
	for k, i := range at {
		m.Add(i+1, i+1, 3)
		m.Add(i+1, at[(k+1)%len(at)]+1, -1)
		m.Add(at[(k+1)%len(at)]+1, i+1, -1)
		m.Add(0, i+1, 100)
		m.Add(i+1, 0, 1)
	}
}

func TestDenseRowsCauseNoFill(t *testing.T) {
	const n = 5000
	var m Matrix
	var lu LU
	ring(&m, n)
	if err := lu.Factor(t.Context(), &m); err != nil || lu.Entries() > 10*n {
		t.Errorf("%d entries, error %v", lu.Entries(), err)
	}
}

// The first column to be eliminated has next to nothing outside the dense row.
func TestADenseRowIsNoEarlyPivot(t *testing.T) {
	const n = 2000
	var first, m Matrix
	var lu LU
	ring(&first, n)
	if _, err := lu.Analyze(t.Context(), &first); err != nil {
		t.Fatal(err)
	}
	weak, x := int(lu.columns[0]), make([]float64, n)
	m.Reset(n)
	first.Visit(func(row, column int, value float64) {
		if column == weak && row != 0 {
			value *= 1e-15
		}
		m.Add(row, column, value)
		x[row] += value // so that the solution is all ones
	})
	if err := lu.Factor(t.Context(), &m); err != nil || lu.Entries() > 10*n {
		t.Fatalf("%d entries, error %v", lu.Entries(), err)
	}
	lu.Solve(x)
	for i, value := range x {
		if !(math.Abs(value-1) < 1e-6) {
			t.Fatalf("element %d is %g, not 1", i, value)
		}
	}
}

func TestSingularMatricesAndEndedContextsAreErrors(t *testing.T) {
	var m Matrix
	var lu LU
	for _, x := range []float64{0, math.NaN(), math.Inf(1)} {
		m.Reset(2)
		m.Add(0, 0, 1)
		m.Add(1, 1, x)
		if err := lu.Factor(t.Context(), &m); !errors.Is(err, ErrSingular) {
			t.Errorf("pivot %g: %v", x, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	ring(&m, 1000)
	if err := lu.Factor(ctx, &m); err != nil {
		t.Fatal(err)
	}
	cancel()
	if err := lu.Factor(ctx, &m); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
