package simplex

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"
)

type program struct {
	columns       [][]float64
	gains, limits []float64
}

// solve adds the columns one at a time, and solves after each, if stepwise.
func (lp program) solve(t *testing.T, stepwise bool) ([]float64, error) {
	p := New(lp.limits)
	for j, column := range lp.columns {
		p.Add(column, lp.gains[j])
		if !stepwise && j < len(lp.columns)-1 {
			continue
		}
		if err := p.Maximise(t.Context()); err != nil {
			return nil, err
		}
	}
	return p.Solution()
}

// gonumOptimum solves lp in standard form, from the slack basis.
func gonumOptimum(lp program) (float64, error) {
	rows, unknowns := len(lp.limits), len(lp.columns)
	a, costs := mat.NewDense(rows, unknowns+rows, nil), make([]float64, unknowns+rows)
	for j, column := range lp.columns {
		a.SetCol(j, column)
		costs[j] = -lp.gains[j]
	}
	slacks := make([]int, rows)
	for i := range slacks {
		slacks[i] = unknowns + i
		a.Set(i, slacks[i], 1)
	}
	least, _, err := gonumlp.Simplex(costs, a, lp.limits, 1e-11, slacks)
	return -least, err
}

// agreesWithGonum checks that solve finds a feasible x with gonum's
// optimum, or that both find lp unbounded, which it reports.
func agreesWithGonum(t *testing.T, lp program, stepwise bool) (unbounded bool) {
	t.Helper()
	want, wantErr := gonumOptimum(lp)
	x, err := lp.solve(t, stepwise)
	if errors.Is(wantErr, gonumlp.ErrUnbounded) && errors.Is(err, ErrUnbounded) {
		return true
	}
	if err != nil || wantErr != nil {
		t.Fatalf("got %v, and gonum %v", err, wantErr)
	}
	if got := floats.Dot(x, lp.gains); math.Abs(got-want) > 1e-8*(1+math.Abs(want)) {
		t.Errorf("optimum %.12g, and gonum's %.12g", got, want)
	}
	slack := slices.Clone(lp.limits)
	for j, column := range lp.columns {
		floats.AddScaled(slack, -x[j], column)
	}
	if floats.Min(x) < 0 || floats.Min(slack) < -1e-8*(1+floats.Max(x)) {
		t.Errorf("x = %g is not feasible: slacks %g", x, slack)
	}
	return false
}

func TestSimplexAgreesWithGonum(t *testing.T) {
	const trials = 300
	random, unbounded := rand.New(rand.NewPCG(1, 2)), 0
	draw := func(n int, shift float64) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = random.Float64() + shift
		}
		return x
	}
	for trial := range trials {
		rows, unknowns := 1+random.IntN(10), 1+random.IntN(12)
		lp := program{gains: draw(unknowns, -0.3), limits: draw(rows, 0)}
		for range unknowns {
			lp.columns = append(lp.columns, draw(rows, -0.45))
		}
		if agreesWithGonum(t, lp, trial%2 == 0) {
			unbounded++
		}
	}
	if unbounded < 10 || unbounded > trials-100 {
		t.Errorf("%d of %d were unbounded: the sample misses one kind", unbounded, trials)
	}
}

// Beale's program cycles under the textbook's rules. Its optimum is 1/20.
func TestSimplexDoesNotCycle(t *testing.T) {
	x, err := program{
		columns: [][]float64{{0.25, 0.5, 0}, {-60, -90, 0}, {-0.04, -0.02, 1}, {9, 3, 0}},
		gains:   []float64{0.75, -150, 0.02, -6},
		limits:  []float64{0, 0, 1},
	}.solve(t, false)
	if want := []float64{0.04, 0, 1, 0}; err != nil || !floats.EqualApprox(x, want, 1e-12) {
		t.Errorf("got %g, %v; want %g", x, err, want)
	}
}
