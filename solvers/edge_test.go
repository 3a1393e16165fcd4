package solvers_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/newton"
	"github.com/walraslab/walraslab/solvers/scarf"
)

func edge(t *testing.T, name string) *economy.Economy {
	t.Helper()
	e, err := economy.Load(filepath.Join("..", "testdata", "edge", name+".toml"))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// wantPrices compares prices up to their level, each to nine digits.
func wantPrices(t *testing.T, r *solvers.Result, want ...float64) {
	t.Helper()
	sum := 0.0
	for _, p := range want {
		sum += p
	}
	if r.Status != solvers.Solved || r.Warnings != nil {
		t.Fatalf("%v (%s) %q", r.Status, r.Message, r.Warnings)
	}
	for i, p := range r.Prices {
		if !scalar.EqualWithinRel(p.Value, want[i]/sum, 1e-9) {
			t.Errorf("%s costs %v, want %v", p.Name, p.Value, want[i]/sum)
		}
	}
}

func TestEdgeCasesWithClosedForms(t *testing.T) {
	for name, want := range map[string][]float64{
		"billion-units":       {1, 5e-10},
		"elasticity-near-one": {2, 1, math.Sqrt2},
		"free-good":           {1, 0},
		"income-tax":          {4, 3},
		"owns-nothing":        {2, 1},
	} {
		t.Run(name, func(t *testing.T) {
			wantPrices(t, solve(t, edge(t, name), newton.Solver{}), want...)
			wantPrices(t, exact(t, edge(t, name)), want...)
		})
	}
}

func TestIllPosedEconomiesNameTheirAgents(t *testing.T) {
	methods := []solvers.Solver{auto.Solver{}, newton.Solver{}, scarf.Restart{}, scarf.Solver{}, scarf.Solver{Grid: 10000}}
	for _, s := range methods {
		for name, agents := range map[string][]string{"something-for-nothing": {"there", "back"}, "profitable-abroad": {"mill"}} {
			r := solve(t, edge(t, name), s)
			for _, agent := range agents {
				if r.Status != solvers.Unbounded || !strings.Contains(r.Message, agent) {
					t.Errorf("%+v on %s: %v (%s)", s, name, r.Status, r.Message)
				}
			}
		}
		if r := solve(t, edge(t, "no-equilibrium"), s); r.Status.Usable() && !strings.Contains(strings.Join(r.Warnings, " "), "c2") {
			t.Errorf("%+v with no equilibrium: %v, with warnings %q", s, r.Status, r.Warnings)
		}
	}
}

func consumer(name string, elasticity float64, weights, endowment economy.Bundle) economy.Consumer {
	return economy.Consumer{Name: name, Form: economy.CES, Elasticity: elasticity, Weights: weights, Endowment: endowment}
}

type bundle = economy.Bundle

// Bob owns only a good that nobody else wants, and ann has some of it to spare.
func TestNoEquilibriumIsNeverClean(t *testing.T) {
	for _, c := range []struct {
		elasticity float64
		weights    bundle
		holding    float64
	}{
		{1, bundle{"y": 1}, 1},
		{0, bundle{"y": 1}, 1},
		{2, bundle{"x": 1, "y": 1}, 0.5},
		{2, bundle{"x": 1, "y": 1}, 1e-8},
		{2, bundle{"x": 1, "y": 1}, 0},
	} {
		r := solve(t, &economy.Economy{Goods: []string{"x", "y"}, Consumers: []economy.Consumer{
			consumer("ann", 1, bundle{"x": 1}, bundle{"x": 1, "y": 1}),
			consumer("bob", c.elasticity, c.weights, bundle{"y": c.holding}),
		}}, auto.Solver{})
		if r.Status.Usable() && !strings.Contains(strings.Join(r.Warnings, " "), "bob") {
			t.Errorf("%+v: %v, with warnings %q", c, r.Status, r.Warnings)
		}
	}
}

// One consumer must want what she owns, so prices are (weight/holding)^(1/e).
func TestElasticitiesAndUnitsFarApart(t *testing.T) {
	for _, e := range []float64{0.2, 0.5, 1 - 1e-12, 1, 3, 20, 60} {
		for _, holding := range []float64{1e-3, 1, 7} {
			r := exact(t, &economy.Economy{Goods: []string{"x", "y"}, Consumers: []economy.Consumer{
				consumer("ann", e, bundle{"x": 1, "y": 3}, bundle{"x": 1, "y": holding}),
			}})
			if e == 1-1e-12 && len(r.Warnings) == 1 { // that the weights should sum to 1
				r.Warnings = nil
			}
			wantPrices(t, r, 1, math.Pow(3/holding, 1/e))
		}
	}
}

func TestOddButSoundEconomies(t *testing.T) {
	ann := consumer("ann", 1, bundle{"x": 3, "y": 1}, bundle{"x": 1, "y": 1})
	twin := ann
	twin.Name = "twin"
	mill := economy.Producer{Name: "mill", Form: economy.Activity, Net: bundle{"y": -1, "x": 2}}
	other := mill
	other.Name = "other"
	for name, c := range map[string]struct {
		economy.Economy
		want []float64
	}{
		"one good":            {economy.Economy{Goods: []string{"x"}, Consumers: []economy.Consumer{consumer("ann", 2, bundle{"x": 1}, bundle{"x": 5})}}, []float64{1}},
		"identical consumers": {economy.Economy{Goods: []string{"x", "y"}, Consumers: []economy.Consumer{ann, twin}}, []float64{3, 1}},
		"identical producers": {economy.Economy{Goods: []string{"x", "y"}, Consumers: []economy.Consumer{ann}, Producers: []economy.Producer{mill, other}}, []float64{1, 2}},
		"a zero weight, so a good that nobody wants": {economy.Economy{Goods: []string{"x", "y"}, Consumers: []economy.Consumer{
			consumer("ann", 2, bundle{"x": 1, "y": 0}, bundle{"x": 1, "y": 1}),
		}}, []float64{1, 0}},
	} {
		t.Run(name, func(t *testing.T) { wantPrices(t, exact(t, &c.Economy), c.want...) })
	}
	t.Run("a good that nobody wants or owns", func(t *testing.T) {
		r := exact(t, &economy.Economy{Goods: []string{"x", "y", "z"}, Consumers: []economy.Consumer{ann}})
		if ratio := r.Prices.Of("x") / r.Prices.Of("y"); !scalar.EqualWithinRel(ratio, 3, 1e-9) {
			t.Errorf("x/y = %v, want 3", ratio)
		}
	})
}

func TestAProducerThatCanNeverRun(t *testing.T) {
	r := exact(t, testkit.Parse(t, `
goods = ["x", "y", "gold"]
[[producer]]
name = "alchemist"
type = "activity"
net = { gold = -1, x = 5 }
[[consumer]]
name = "ann"
type = "cobb-douglas"
weights = { x = 1, y = 1 }
endowment = { x = 1, y = 2 }`))
	if r.Levels.Of("alchemist") != 0 || !scalar.EqualWithinRel(r.Prices.Of("x"), 2*r.Prices.Of("y"), 1e-9) {
		t.Errorf("prices %v and levels %v", r.Prices, r.Levels)
	}
}
