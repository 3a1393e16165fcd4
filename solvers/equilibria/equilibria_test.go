package equilibria_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/equilibria"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

func find(t *testing.T, e *economy.Economy, settings equilibria.Settings) (set *equilibria.Set, indices []int) {
	t.Helper()
	set, err := equilibria.Find(t.Context(), e, settings)
	if err != nil {
		t.Fatal(err)
	}
	for _, found := range set.Equilibria {
		if residual := testkit.Residual(e, found.Result); found.Status != solvers.Solved || residual > 1e-10 {
			t.Errorf("%v, with independent residual %g", found.Status, residual)
		}
		indices = append(indices, found.Index)
	}
	return set, indices
}

func solve(t *testing.T, e *economy.Economy, s solvers.Solver) *solvers.Result {
	t.Helper()
	r, err := solvers.Solve(t.Context(), e, s, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFindsAllWithTheirIndices(t *testing.T) {
	for name, want := range map[string][]int{
		"kehoe-4": {1, -1, 1}, "mwg-15b6-three": {1, -1, 1}, "scarf-1960": {1}, "scarf-hansen-14": {1}, "table-2b-capped": {1}, "table-3": {1},
	} {
		if set, got := find(t, testkit.Builtin(t, name), equilibria.Settings{}); !slices.Equal(got, want) || set.Warnings != nil {
			t.Errorf("%s: indices %v with warnings %q, want %v", name, got, set.Warnings, want)
		}
	}
}

// islands joins two economies with three equilibria each, by a good of little
// value that ties their price levels together. Together they have nine.
func islands(t *testing.T) *economy.Economy {
	e := &economy.Economy{Goods: []string{"link"}}
	for _, island := range []string{"a", "b"} {
		one := testkit.Builtin(t, "mwg-15b6-three")
		rename := func(b economy.Bundle, link float64) economy.Bundle {
			renamed := economy.Bundle{"link": link}
			for good, amount := range b {
				renamed[island+good] = amount
			}
			return renamed
		}
		for _, good := range one.Goods {
			e.Goods = append(e.Goods, island+good)
		}
		for _, c := range one.Consumers {
			c.Name, c.Weights, c.Endowment = island+c.Name, rename(c.Weights, 2), rename(c.Endowment, 0.5)
			e.Consumers = append(e.Consumers, c)
		}
	}
	return e
}

func TestWarnsJustWhenTheIndicesShowSomeMissing(t *testing.T) {
	warned := false
	for _, starts := range []int{1, 2, 3, 4, 6, 0} {
		set, indices := find(t, islands(t), equilibria.Settings{Starts: starts})
		sum := 0
		for _, index := range indices {
			sum += index
		}
		missing := strings.Contains(strings.Join(set.Warnings, " "), "missing")
		if warned = warned || missing; missing != (sum != 1) || starts == 0 && len(indices) != 9 {
			t.Errorf("%d starts: indices %v, warnings %q", starts, indices, set.Warnings)
		}
	}
	if !warned {
		t.Error("no search was short enough to miss one")
	}
}

// With fixed proportions and neither good to spare, any prices clear both markets.
const continuum = `
goods = ["x", "y"]
[[consumer]]
name = "ann"
type = "leontief"
weights = { x = 1, y = 1 }
endowment = { x = 1, y = 1 }`

func TestEquilibriaThatMissTheToleranceAreCounted(t *testing.T) {
	set, _ := find(t, testkit.Builtin(t, "kehoe-4"), equilibria.Settings{Tolerance: 1e-30})
	if len(set.Equilibria) < 3 && !strings.Contains(strings.Join(set.Warnings, " "), "of the 3 equilibria") {
		t.Errorf("%d equilibria, and warnings %q", len(set.Equilibria), set.Warnings)
	}
}

func TestPricesThatAreNotUnique(t *testing.T) {
	e := testkit.Parse(t, continuum)
	if set, indices := find(t, e, equilibria.Settings{}); !slices.Equal(indices, []int{0}) || !strings.Contains(set.Warnings[0], "not unique") {
		t.Errorf("indices %v, warnings %q", indices, set.Warnings)
	}
	if d := equilibria.NewReference(e).Distance(t.Context(), solve(t, e, scarf.Solver{})); !math.IsNaN(d.Price) || !strings.Contains(d.Warning, "not unique") {
		t.Errorf("%+v", d)
	}
}

func TestDistanceIsToTheNearest(t *testing.T) {
	e := testkit.Builtin(t, "mwg-15b6-three")
	reference := equilibria.NewReference(e)
	// The textbook's price ratios are (3/4)^3, 1 and (4/3)^3.
	for price, want := range map[float64]float64{0.1: 27.0/91 - 0.1, 0.45: 0.05, 0.5: 0, 0.65: 64.0/91 - 0.65} {
		r := &solvers.Result{Prices: solvers.Amounts{{Name: e.Goods[0], Value: price}, {Name: e.Goods[1], Value: 1 - price}}}
		if d := reference.Distance(t.Context(), r); math.Abs(d.Price-want) > 1e-12 || !math.IsNaN(d.Allocation) || d.Warning != "" {
			t.Errorf("at %v: %+v, want %v", price, d, want)
		}
	}
}

func TestAllocationError(t *testing.T) {
	e := testkit.Builtin(t, "table-3")
	r := solve(t, e, trade.Model{})
	r.Allocation[3].Value = -0.020 // as the report printed it; exactly, it is 0.03569797016205
	if d := equilibria.NewReference(e).Distance(t.Context(), r); math.Abs(d.Allocation-0.05569797016205) > 1e-11 || d.Price > 1e-11 {
		t.Errorf("%+v", d)
	}
}

// At these world prices, labour earns the same in either export.
const ricardo = `
goods = ["labour", "cloth", "wine"]
[world]
prices = { cloth = 1, wine = 2 }
[[producer]]
name = "loom"
type = "activity"
net = { labour = -1, cloth = 2 }
[[producer]]
name = "vineyard"
type = "activity"
net = { labour = -1, wine = 1 }
[[consumer]]
name = "ann"
type = "cobb-douglas"
weights = { cloth = 1, wine = 1 }
endowment = { labour = 10 }
money = 1`

func TestTradeThatIsNotUnique(t *testing.T) {
	e := testkit.Parse(t, ricardo)
	for wine, unique := range map[float64]bool{1.999: true, 2: false, 2.001: true} {
		e.World.Prices["wine"] = wine
		d := equilibria.NewReference(e).Distance(t.Context(), solve(t, e, trade.Model{Directions: trade.Enumerate}))
		set, _ := find(t, e, equilibria.Settings{})
		if !(d.Price < 1e-10) || (d.Allocation < 1e-9) != unique || (d.Warning == "") != unique || (set.Warnings == nil) != unique {
			t.Errorf("with wine at %v: %+v, and warnings %q", wine, d, set.Warnings)
		}
	}
}

// Neither traces of production nor a price of 0 may make a point of a continuum
// pass for a regular equilibrium.
func TestAContinuumIsListedOnce(t *testing.T) {
	for seed := range uint64(600) {
		set, indices := find(t, testkit.Random(testkit.Rough, seed), equilibria.Settings{Starts: 10})
		if len(indices) > 1 && slices.Contains(indices, 0) {
			t.Errorf("seed %d: indices %v, warnings %q", seed, indices, set.Warnings)
		}
	}
}

func TestAReferenceOutlivesACancelledCall(t *testing.T) {
	e := testkit.Builtin(t, "table-1")
	r, reference := solve(t, e, auto.Solver{}), equilibria.NewReference(e)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if d := reference.Distance(cancelled, r); !math.IsNaN(d.Price) || d.Warning == "" {
		t.Errorf("when cancelled: %+v", d)
	}
	if d := reference.Distance(t.Context(), r); !(d.Price < 1e-11) {
		t.Errorf("afterwards: %+v", d)
	}
}
