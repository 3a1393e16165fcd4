package scarf

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/simplicial"
)

// byGonum solves the program in standard form, from the slack basis. Gonum has
// no guard against degeneracy, so the limits are moved a little.
func byGonum(t *testing.T, p *averagingProgram) market.Answer {
	rows, n, unknowns := len(p.limits), len(p.vertices), len(p.columns)
	a, costs := mat.NewDense(rows, unknowns+rows, nil), make([]float64, unknowns+rows)
	for j, column := range p.columns {
		a.SetCol(j, column)
	}
	floats.AddConst(-1, costs[:n])
	limits, slacks := make([]float64, rows), make([]int, rows)
	for i := range rows {
		limits[i], slacks[i] = p.limits[i]+1e-10*math.Sqrt(float64(i+2)), unknowns+i
		a.Set(i, slacks[i], 1)
	}
	_, x, err := lp.Simplex(costs, a, limits, 1e-11, slacks)
	if err != nil {
		t.Fatal(err)
	}
	answer, err := p.answer(x[:n], x[n:unknowns])
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestAveragingAgreesWithGonumsSimplex(t *testing.T) {
	for _, name := range []string{"scarf-exchange-10", "scarf-activity-6", "shoven-whalley", "table-1"} {
		system := market.New(testkit.Builtin(t, name))
		for _, grid := range []int{100, 250, 1000} {
			plan, err := Solver{Grid: grid}.plan(system)
			if err != nil {
				t.Fatal(err)
			}
			final := plan.Search(t.Context(), gridProblem(simplicial.New(system), grid))
			for _, linearized := range []bool{false, true} {
				program := newAveragingProgram(simplicial.New(system), &final, linearized, 0)
				got, _, err := program.solve(t.Context())
				want := byGonum(t, program)
				if err != nil || !floats.EqualApprox(got.Prices, want.Prices, 1e-8) || !floats.EqualApprox(got.Levels, want.Levels, 1e-6) {
					t.Errorf("%s, grid %d, linearized %v: got %v, %v; gonum has %v", name, grid, linearized, got, err, want)
				}
			}
		}
	}
}
