package solvers_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/equilibria"
	"github.com/walraslab/walraslab/solvers/scarf"
)

const faults = "../testdata/faults"

func fault(t *testing.T, name string) *economy.Economy {
	t.Helper()
	e, err := economy.Load(filepath.Join(faults, name+".toml"))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// The prices beside each file were computed independently.
func TestEveryPriceIsRightOnItsOwnScale(t *testing.T) {
	files, _ := filepath.Glob(faults + "/*.prices.json")
	if len(files) < 4 {
		t.Fatalf("only %v", files)
	}
	for _, file := range files {
		var want map[string]float64
		data, err := os.ReadFile(file)
		if err != nil || json.Unmarshal(data, &want) != nil {
			t.Fatal(file, err)
		}
		name := strings.TrimSuffix(filepath.Base(file), ".prices.json")
		r := exact(t, fault(t, name))
		if name == "allocation-oversold" {
			if r, err = solvers.Solve(t.Context(), fault(t, name), alloc.Model{}, solvers.Settings{}); err != nil || !r.Status.Usable() {
				t.Fatal(r, err)
			}
		}
		for market, price := range want {
			if got := r.Prices.Of(market); !(math.Abs(got-price) <= 1e-6*price) {
				t.Errorf("%s: %s costs %g, want %g", name, market, got, price)
			}
		}
	}
}

func TestNoEquilibriumIsAFailureWithItsCause(t *testing.T) {
	for name, e := range map[string]*economy.Economy{"none-farm": fault(t, "none-farm"), "eats-itself": fault(t, "eats-itself"), "edge": edge(t, "no-equilibrium")} {
		if r := solve(t, e, auto.Solver{}); r.Status != solvers.Failed || !strings.Contains(r.Message, "equilibrium") && !strings.Contains(r.Message, "mill uses 1.1") {
			t.Errorf("%s: %v (%s)", name, r.Status, r.Message)
		}
	}
	waste := testkit.Parse(t, `goods = ["labor", "room"]
bads = ["waste"]
producer = [{ name = "dump", type = "activity", net = { room = -1, waste = -1 } }]
consumer = [{ name = "town", type = "cobb-douglas", weights = { labor = 1 }, endowment = { labor = 9, room = 6, waste = 10 } }]`)
	if r := solve(t, waste, auto.Solver{}); r.Status != solvers.Failed || !strings.Contains(r.Message, "waste") {
		t.Errorf("10 of waste and room for 6: %v (%s)", r.Status, r.Message)
	}
}

func TestWhatIsNotDeterminedIsSaid(t *testing.T) {
	for name, want := range map[string]string{"continuum": "not unique", "near-one": "sum to", "unused-good": "", "empty-sector": ""} {
		r, err := solvers.Solve(t.Context(), fault(t, name), auto.Solver{}, solvers.Settings{CheckUniqueness: true})
		if err != nil {
			t.Fatal(err)
		}
		if warnings := strings.Join(r.Warnings, "\n"); r.Status != solvers.Solved || !strings.Contains(warnings, want) || want == "" && warnings != "" {
			t.Errorf("%s: %v, with warnings %q", name, r.Status, warnings)
		}
	}
}

func TestThreeEquilibriaBesideABifurcation(t *testing.T) {
	for _, elasticity := range []float64{0.33333, 0.333333} {
		e := fault(t, "pitchfork")
		if err := e.Set("consumer.*.elasticity", elasticity); err != nil {
			t.Fatal(err)
		}
		found, err := equilibria.Find(t.Context(), e, equilibria.Settings{})
		if err != nil || len(found.Equilibria) != 3 || found.Warnings != nil {
			t.Errorf("at elasticity %g: %+v, %v", elasticity, found, err)
		}
	}
}

func TestLinearizedProgramBesideACheapGood(t *testing.T) {
	if r := solve(t, fault(t, "lp-cheap-land"), scarf.Solver{Grid: 1000, Averaging: scarf.LPLinearized}); r.Status != solvers.Approximate {
		t.Errorf("%v (%s)", r.Status, r.Message)
	}
}

// Demand for two goods is 1e-20 of the rest. The prices were computed independently.
func TestRestartSeesTinyDemands(t *testing.T) {
	r := solve(t, fault(t, "restart-elastic"), scarf.Restart{MaxSteps: 20_000})
	for market, want := range map[string]float64{"f0": 0.2311566618, "g0": 0.2454993527, "g1": 0.2311566618, "g2": 0.0466879710} {
		if got := r.Prices.Of(market); !r.Status.Usable() || !(math.Abs(got-want) < 1e-6) {
			t.Errorf("%v: %s costs %g, want %g", r.Status, market, got, want)
		}
	}
}
