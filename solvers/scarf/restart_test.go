package scarf_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

func ExampleRestart() {
	e, err := generate.New(generate.Regional, 10, 1)
	if err != nil {
		log.Fatal(err)
	}
	r, err := solvers.Solve(context.Background(), e, scarf.Restart{}, solvers.Settings{Tolerance: 1e-5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status)
	// Output: solved
}

func TestRestartSolvesTenGoodsOfEveryFamily(t *testing.T) {
	for _, family := range generate.Families() {
		for seed := range uint64(12) {
			e, solver := named(t, fmt.Sprintf("%v-10-%d", family, 5000+seed)), solvers.Solver(scarf.Restart{})
			if e.World != nil {
				solver = trade.Model{Inner: solver}
			}
			r, err := solvers.Solve(t.Context(), e, solver, solvers.Settings{Tolerance: 1e-5})
			if family == generate.Applied && seed%4 != 0 && errors.Is(err, solvers.ErrUnsuited) {
				continue // it has a closure
			}
			if err != nil || r.Status != solvers.Solved || testkit.Residual(e, r) > 1e-5 {
				t.Errorf("%s: %+v, %v", e.Name, r, err)
			}
		}
	}
}

func TestRestartSaysWhyItStops(t *testing.T) {
	for _, c := range []struct {
		name   string
		solver scarf.Restart
		status solvers.Status
		want   string
	}{
		{"scarf-exchange-10", scarf.Restart{}, solvers.Solved, ""},
		{"billion-units", scarf.Restart{}, solvers.Solved, ""},
		{"free-good", scarf.Restart{}, solvers.Solved, ""},
		{"table-1", scarf.Restart{}, solvers.Approximate, "refined no further"},
		{"table-1", scarf.Restart{MaxSteps: 500}, solvers.StepLimit, "after 500 steps"},
		{"something-for-nothing", scarf.Restart{}, solvers.Unbounded, `"there" and "back"`},
	} {
		r := mustSolve(t, named(t, c.name), c.solver)
		if r.Status != c.status || !strings.Contains(r.Message, c.want) || r.Steps > 20000 || r.Status.Usable() && r.Residual > 1e-6 {
			t.Errorf("%s: %v with residual %.2g after %d steps: %s", c.name, r.Status, r.Residual, r.Steps, r.Message)
		}
	}
}

// The limits for Table 2b were computed independently, at 40 digits.
func TestRestartInsideTheAllocationModel(t *testing.T) {
	for closure, want := range map[alloc.Closure]float64{alloc.Funded: -0.1717690556743, alloc.Report: -0.1819373764628} {
		m := alloc.Model{Inner: scarf.Restart{}, Closure: closure, Bounds: map[string]int{"unskilled": -21, "technical": 85, "steel": 38, "cement": -14}}
		r := mustSolve(t, named(t, "table-2b"), m)
		if got := r.Allocation.Of("unskilled"); r.Status != solvers.Approximate || !(math.Abs(got-want) < 2e-4) {
			t.Errorf("%v: %v with %.5f, want %.5f: %s", closure, r.Status, got, want, r.Message)
		}
	}
}

// Rounding leads the last round of this economy back to its start.
func TestVariableDimensionEndsWithItsBestRound(t *testing.T) {
	e := named(t, "regional-30-77000008")
	r, err := solvers.Solve(t.Context(), e, scarf.VariableDimension{}, solvers.Settings{Tolerance: 1e-6})
	if err != nil || !r.Status.Usable() || testkit.Residual(e, r) > 1e-4 {
		t.Errorf("%+v, %v", r, err)
	}
}
