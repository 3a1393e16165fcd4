package scarf_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/input/lookup"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// table1 is the equilibrium of the report's Table 1, computed at 40 digits.
var table1 = []float64{
	0.0667768729009, 0.1252066366892, 0.1103129232821, 0.02231428880262, 0.2011630983524,
	0.1990434525441, 0.05908865656213, 0.1207621432985, 0.09533192756799,
}

// named returns a built-in or generated economy, or else an edge case.
func named(t *testing.T, name string) *economy.Economy {
	t.Helper()
	e, err := economy.Load("../../testdata/edge/" + name + ".toml")
	if data, missing := lookup.BuiltIn(name); missing == nil {
		e, err = economy.Parse(name, data)
	}
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func mustSolve(t *testing.T, e *economy.Economy, s solvers.Solver) *solvers.Result {
	t.Helper()
	r, err := solvers.Solve(t.Context(), e, s, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// gap is the largest error in a usable answer's prices.
func gap(r *solvers.Result, want []float64) (most float64) {
	if !r.Status.Usable() {
		return math.Inf(1)
	}
	for i, price := range r.Prices {
		most = max(most, math.Abs(price.Value-want[i]))
	}
	return most
}

func TestErrorFallsWithTheGrid(t *testing.T) {
	e := named(t, "table-1")
	for grid := 100; grid <= 1e9; grid *= 10 {
		r := mustSolve(t, e, scarf.Solver{Grid: grid, Boundary: scarf.Refine})
		if steps := gap(r, table1) * float64(grid); steps > 3 || r.Residual > 1e-7+50/float64(grid) {
			t.Errorf("grid %d: %v, %.3g steps from the answer, residual %g", grid, r.Status, steps, r.Residual)
		}
	}
}

func TestLongWalksFromEveryCorner(t *testing.T) {
	e, grid := named(t, "table-1"), 100_000
	if testing.Short() {
		grid = 5000
	}
	refined := mustSolve(t, e, scarf.Solver{Grid: grid, Boundary: scarf.Refine})
	for _, corner := range e.Markets() {
		r := mustSolve(t, e, scarf.Solver{Grid: grid, StartCorner: corner})
		if steps := gap(r, table1) * float64(grid); steps > 2 {
			t.Errorf("from %s: %v, %.3g steps from the answer", corner, r.Status, steps)
		}
		if grid == 100_000 && refined.Steps > r.Steps/20 {
			t.Errorf("from %s: %d steps, against %d to refine", corner, r.Steps, refined.Steps)
		}
	}
}

func TestDegenerateEconomyEnds(t *testing.T) {
	e, want := named(t, "degenerate"), []float64{0.1123, 0.0808, 0.0427, 0.0772, 0.1019, 0.1229, 0.1142, 0.1158, 0.1089, 0.1233}
	for _, corner := range e.Markets() {
		if r := mustSolve(t, e, scarf.Solver{Grid: 1000, StartCorner: corner}); gap(r, want) > 3e-3 {
			t.Errorf("from %s: %v at %v", corner, r.Status, r.Prices)
		}
	}
}

func TestAgreesWithTheExactSolver(t *testing.T) {
	for _, family := range []string{"exchange", "activity", "regional"} {
		for seed := 1; seed <= 20; seed++ {
			e := named(t, fmt.Sprintf("%s-%d-%d", family, 4+seed%6, seed))
			var exact []float64
			for _, price := range mustSolve(t, e, auto.Solver{}).Prices {
				exact = append(exact, price.Value)
			}
			s := scarf.Solver{Grid: 1e6, Boundary: scarf.Refine, StartCorner: e.Markets()[seed%len(exact)]}
			if r := mustSolve(t, e, s); gap(r, exact) > 1e-4 {
				t.Errorf("%s: %v at %v, want %v", e.Name, r.Status, r.Prices, exact)
			}
		}
	}
}

// On this grid the perturbation alone makes one vertex's weight negative.
func TestLevelsOnAVeryFineGrid(t *testing.T) {
	if r := mustSolve(t, named(t, "regional-11-16"), scarf.Solver{Grid: 1e8, Boundary: scarf.Refine}); !(r.Residual < 1e-6) {
		t.Errorf("residual %g", r.Residual)
	}
}

func TestFalseBounds(t *testing.T) {
	e := named(t, "table-1")
	s := scarf.Solver{Grid: 1000, Bounds: map[string]int{"cement": 300, "local": 10}}
	if r := mustSolve(t, e, s); r.Status != solvers.OnBoundary || !strings.Contains(r.Message, `bounds of "cement", so`) {
		t.Errorf("fixed: %v: %s", r.Status, r.Message)
	}
	for _, s.Boundary = range []scarf.Boundary{scarf.Widen, scarf.Refine} {
		if r := mustSolve(t, e, s); gap(r, table1) > 2e-3 {
			t.Errorf("%v: %v at %v", s.Boundary, r.Status, r.Prices)
		}
	}
}

// The dam runs in Table 1, so a way to undo it changes no price.
func TestProducersThatUndoOneAnother(t *testing.T) {
	e := named(t, "table-1")
	undo := economy.Bundle{"unskilled": 0.8, "technical": 0.8, "steel": 0.9, "cement": 1, "water": -1}
	e.Producers = append(e.Producers, economy.Producer{Name: "undam", Form: economy.Activity, Net: undo})
	for _, s := range []scarf.Solver{{Grid: 1000}, {Grid: 1000, StartCorner: "steel"}, {Grid: 100000, Boundary: scarf.Refine}} {
		if r := mustSolve(t, e, s); r.Status != solvers.Approximate || gap(r, table1) > 5/float64(s.Grid) {
			t.Errorf("%+v: %v (%s), off by %g", s, r.Status, r.Message, gap(r, table1))
		}
	}
	r, err := solvers.Solve(t.Context(), e, scarf.Restart{}, solvers.Settings{Tolerance: 1e-6})
	if err != nil || gap(r, table1) > 1e-5 || r.Warnings != nil {
		t.Errorf("restart: %+v, %v", r, err)
	}
}

func TestEndsAreExplained(t *testing.T) {
	for _, c := range []struct {
		economy *economy.Economy
		solver  scarf.Solver
		status  solvers.Status
		says    string
	}{
		{named(t, "billion-units"), scarf.Solver{}, solvers.Approximate, `too coarse to tell a price from 0 for "y"`},
		{named(t, "something-for-nothing"), scarf.Solver{}, solvers.Unbounded, `"there" and "back"`},
		{named(t, "table-1"), scarf.Solver{MaxSteps: 10}, solvers.StepLimit, "after 10 steps"},
	} {
		r := mustSolve(t, c.economy, c.solver)
		if said := fmt.Sprint(r.Message, r.Warnings); r.Status != c.status || !strings.Contains(said, c.says) {
			t.Errorf("%v: %s; want %v: %s", r.Status, said, c.status, c.says)
		}
	}
}

func TestTraceShowsEveryStep(t *testing.T) {
	var labels []string
	trace := func(step solvers.Step) {
		if len(labels) == 0 && !slices.Equal(step.Point, []float64{0.1, 0.8, 0.1}) {
			t.Errorf("the walk starts at %v", step.Point)
		}
		if labels = append(labels, step.Label); step.Number != len(labels) || step.Grid != 10 {
			t.Errorf("step %d on grid %d, want %d on 10", step.Number, step.Grid, len(labels))
		}
	}
	e := named(t, "elasticity-near-one")
	r, err := solvers.Solve(t.Context(), e, scarf.Solver{Grid: 10, StartCorner: "y"}, solvers.Settings{Trace: trace})
	if err != nil || r.Steps != int64(len(labels)) || !slices.Contains(labels, "demand") || !slices.Contains(labels, "producer mix") {
		t.Errorf("error %v, labels %q", err, labels)
	}
}
