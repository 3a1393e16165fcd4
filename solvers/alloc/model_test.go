package alloc_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// limits are the allocations that each closure tends to, computed at 40 digits.
var limits = map[string]map[alloc.Closure][]float64{
	"table-2a": {alloc.Funded: {-0.043139, 0.769732, 0.233592, 0.039814}, alloc.Report: {-0.043967, 0.770154, 0.233703, 0.040110}},
	"table-2b": {alloc.Funded: {-0.171769, 0.882845, 0.402652, -0.113728}, alloc.Report: {-0.181937, 0.890924, 0.405601, -0.114587}},
	"table-3":  {alloc.Funded: {0.658676, 0.225758, 0.079868, 0.035698}, alloc.Report: {0.658676, 0.225758, 0.079868, 0.035698}},
}

func solve(t *testing.T, e *economy.Economy, m alloc.Model) *solvers.Result {
	t.Helper()
	r, err := solvers.Solve(t.Context(), e, m, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func within(r *solvers.Result, got solvers.Amounts, want []float64, tolerance float64) bool {
	return r.Status.Usable() && slices.EqualFunc(got, want, func(a solvers.Amount, w float64) bool { return math.Abs(a.Value-w) <= tolerance })
}

// table2b has the options of the report's Table 2b.
func table2b() alloc.Model {
	return alloc.Model{
		Closure: alloc.Report, StartCorner: "cement",
		Bounds: map[string]int{"unskilled": -26, "technical": 85, "steel": 40, "cement": -20},
		Inner: scarf.Solver{Bounds: map[string]int{
			"unskilled": 11, "technical": 4, "cement": 13, "capital": 13, "local": 15, "water[c1]": 3, "water[c2]": 6, "water[c3]": 8,
		}},
	}
}

func TestTable2bInAnyUnitOfMoney(t *testing.T) {
	for _, unit := range []float64{1, 0.01, 7.3, 1e9 / 3} {
		e := testkit.Builtin(t, "table-2b")
		for i := range e.Consumers {
			e.Consumers[i].Money *= unit
		}
		for good := range e.World.Prices {
			e.World.Prices[good] *= unit
			e.World.ExportCaps[good] *= unit
		}
		r := solve(t, e, table2b())
		if !within(r, r.Allocation, []float64{-0.168, 0.875, 0.411, -0.118}, 5e-4) ||
			!within(r, r.Supply, []float64{15.7, -0.4, 2.0, 5.2, 12.1, 101.8, 89.9, 89.9, 89.9}, 0.05) {
			t.Errorf("unit %g: %v with allocation %v and supply %v", unit, r.Status, r.Allocation, r.Supply)
		}
	}
}

// With these caps, Table 3's walk starts where there is no equilibrium.
func TestDefaultsNearTheLimitWithAndWithoutCaps(t *testing.T) {
	for name, byClosure := range limits {
		for closure, want := range byClosure {
			e := testkit.Builtin(t, name)
			for _, e.World.ExportCaps = range []economy.Bundle{e.World.ExportCaps, nil} {
				if r := solve(t, e, alloc.Model{Closure: closure}); !within(r, r.Allocation, want, 3e-4) {
					t.Errorf("%s, %v, caps %v: %v at %v: %s", name, closure, e.World.ExportCaps, r.Status, r.Allocation, r.Message)
				}
			}
		}
	}
}

func TestRefiningBothGrids(t *testing.T) {
	for closure, want := range limits["table-2b"] {
		m := alloc.Model{Closure: closure, Grid: 1000, Boundary: scarf.Refine, Inner: scarf.Solver{Grid: 20000, Boundary: scarf.Refine}}
		if r := solve(t, testkit.Builtin(t, "table-2b"), m); !within(r, r.Allocation, want, 3e-3) {
			t.Errorf("%v: %v at %v", closure, r.Status, r.Allocation)
		}
	}
}

// Here an inner solve depends on the last, so the walk relies on keeping labels.
func TestCoarseInnerGridsEndFromEveryCorner(t *testing.T) {
	for _, corner := range []string{"unskilled", "technical", "steel", "cement"} {
		m := alloc.Model{Grid: 30, StartCorner: corner, MaxSteps: 2000, Inner: scarf.Solver{Grid: 40, Boundary: scarf.Widen}}
		if r := solve(t, testkit.Builtin(t, "table-2a"), m); r.Status != solvers.Approximate {
			t.Errorf("from %s: %v: %s", corner, r.Status, r.Message)
		}
	}
}

func TestBindingCaps(t *testing.T) {
	r := solve(t, testkit.Builtin(t, "table-2b-capped"), alloc.Model{Grid: 100_000, Boundary: scarf.Refine})
	if !within(r, r.Allocation, []float64{-0.1, 0.832180, 0.367820, -0.1}, 3e-5) {
		t.Errorf("%v at %v", r.Status, r.Allocation)
	}
}

func TestEndsAreExplained(t *testing.T) {
	abroad, err := economy.Load("../../testdata/edge/profitable-abroad.toml")
	if err != nil {
		t.Fatal(err)
	}
	e, poor := testkit.Builtin(t, "table-2b"), abroad.Clone()
	poor.Producers, poor.Consumers[0].Money = nil, 1e-9
	inner := alloc.Model{Grid: 10, Inner: scarf.Solver{Bounds: map[string]int{"capital": 30}}}
	for _, c := range []struct {
		economy *economy.Economy
		model   alloc.Model
		status  solvers.Status
		says    string
	}{
		{abroad, alloc.Model{}, solvers.Unbounded, `"mill"`},
		{poor, alloc.Model{}, solvers.OnBoundary, "as far as allocations go"},
		{e, alloc.Model{Bounds: map[string]int{"cement": 0}}, solvers.OnBoundary, `allocations touches the bounds of "cement", so`},
		{e, inner, solvers.OnBoundary, `price bounds of "capital"`},
		{e, alloc.Model{MaxSteps: 5}, solvers.StepLimit, "alloc_max_steps"},
		{e, alloc.Model{Inner: scarf.Solver{MaxSteps: 5}}, solvers.StepLimit, "at the allocation (unskilled 2.17, "},
	} {
		if r := solve(t, c.economy, c.model); r.Status != c.status || !strings.Contains(r.Message, c.says) {
			t.Errorf("%v: %s; want %v: %s", r.Status, r.Message, c.status, c.says)
		}
	}
}

func TestUnsuitedEconomies(t *testing.T) {
	for says, change := range map[string]func(*economy.Economy){
		"[world]":     func(e *economy.Economy) { e.World = nil },
		"costs":       func(e *economy.Economy) { e.World.ImportCosts = map[string]economy.Bundle{"steel": {"unskilled": 0.1}} },
		"it has none": func(e *economy.Economy) { e.Consumers[0].Money, e.Consumers[1].Money, e.Consumers[2].Money = 0, 0, 0 },
		"export cap":  func(e *economy.Economy) { delete(e.World.ExportCaps, "steel") },
	} {
		e := testkit.Builtin(t, "table-2a")
		change(e)
		if err := solvers.Check(e, alloc.Model{Boundary: scarf.Natural}); !errors.Is(err, solvers.ErrUnsuited) || !strings.Contains(err.Error(), says) {
			t.Errorf("error %v, want one about %s", err, says)
		}
	}
}

func TestTraceAndCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var steps []solvers.Step
	_, err := solvers.Solve(ctx, testkit.Builtin(t, "table-2b"), table2b(), solvers.Settings{Trace: func(step solvers.Step) {
		steps = append(steps, step)
		cancel()
	}})
	if !errors.Is(err, context.Canceled) || len(steps) > 3 || steps[0].Stage != "allocations" || !strings.HasPrefix(steps[0].Label, "prices unskilled 0.") {
		t.Errorf("error %v after steps %v", err, steps)
	}
}

// With fixed proportions, a good is free at home as soon as there is too much of it.
func TestAPriceThatJumpsIsNamed(t *testing.T) {
	e := testkit.Parse(t, `
goods = ["x", "y"]
[world]
prices = { x = 1, y = 2 }
[[consumer]]
name = "ann"
type = "leontief"
weights = { x = 1, y = 3 }
endowment = { x = 1 }
money = 10`)
	if r := solve(t, e, alloc.Model{}); r.Status != solvers.Approximate || !strings.Contains(strings.Join(r.Warnings, " "), "far below the world's") {
		t.Errorf("%v at %v, with warnings %q", r.Status, r.Prices, r.Warnings)
	}
}

// The closed economy leaves the price of such a good open.
func TestAGoodThatNobodyHoldsOrUsesHasTheWorldsPrice(t *testing.T) {
	e := testkit.Parse(t, `goods = ["bread", "wine", "silk"]
consumer = [{ name = "town", type = "cobb-douglas", weights = { bread = 1, wine = 1 }, endowment = { bread = 4 }, money = 2 }]
world = { prices = { bread = 1, wine = 2, silk = 5 } }`)
	r, err := solvers.Solve(t.Context(), e, alloc.Model{}, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if ratio := r.Prices.Of("silk") / r.Prices.Of("bread"); !r.Status.Usable() || !(math.Abs(ratio-5) < 0.1) {
		t.Errorf("%v (%s): silk costs %g loaves", r.Status, r.Message, ratio)
	}
}
