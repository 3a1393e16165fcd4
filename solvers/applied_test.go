package solvers_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/scarf"
)

func TestGeneratedEconomiesOfRealKinds(t *testing.T) {
	families := []generate.Family{generate.Applied, generate.Bads, generate.Growth, generate.Generations, generate.Regions, generate.Chain}
	for k := range *economies {
		e := testkit.Generate(t, families[k%len(families)], 8+k*37%53, *firstSeed+uint64(k/len(families)))
		if residual := testkit.LocalResidual(e, exact(t, e)); residual > 1e-9 {
			t.Errorf("%s: the independent local residual is %g", e.Name, residual)
		}
	}
}

// sameIn compares the amounts that the first list has, after scaling each list by its first.
func sameIn(t *testing.T, what string, a, b solvers.Amounts) {
	t.Helper()
	for _, x := range a {
		if got, want := b.Of(x.Name)/b.Of(a[0].Name), x.Value/a[0].Value; !(math.Abs(got-want) <= 1e-8*max(1, math.Abs(want))) {
			t.Errorf("%s: %s is %v, want %v", what, x.Name, got, want)
		}
	}
}

// town makes food from three factors, as the given lines say, after a shock to them.
func town(t *rapid.T, test *testing.T, lines ...string) (all []*solvers.Result) {
	amount, elasticity := rapid.Float64Range(1, 9), rapid.Float64Range(0.2, 3)
	numbers := strings.NewReplacer("E1", fmt.Sprint(elasticity.Draw(t, "e1")), "E2", fmt.Sprint(elasticity.Draw(t, "e2")),
		"OWNED", fmt.Sprint(amount.Draw(t, "land")), "RATE", fmt.Sprint(rapid.Float64Range(-0.3, 2).Draw(t, "rate")))
	for _, line := range lines {
		all = append(all, exact(test, testkit.Parse(test, numbers.Replace(`goods = ["labor", "land", "tools", "food", "kit"]
[[consumer]]
name = "ann"
type = "calibrated"
purchases = { food = 9, labor = 1 }
elasticity = E2
endowment = { labor = 3, land = OWNED, tools = 2 }
[[producer]]
name = "farm"
type = "calibrated"
outputs = { food = 9 }
elasticity = E1
`+line))))
	}
	return all
}

func TestWaysOfWritingOneTechnologyAgree(t *testing.T) {
	const flat, nest = "inputs = { labor = 2, land = 3, tools = 4 }\n", "inputs = { labor = 2 }\n[[producer.nest]]\nname = 'kit'\ninputs = { land = 3, tools = 4 }\n"
	rapid.Check(t, func(draw *rapid.T) {
		r := town(draw, t, flat, nest+"elasticity = E1", nest+"elasticity = E2",
			"inputs = { labor = 2, kit = 7 }\n[[producer]]\nname = 'kit'\ntype = 'calibrated'\noutputs = { kit = 7 }\ninputs = { land = 3, tools = 4 }\nelasticity = E2",
			flat+"[[tax]]\nname = 'vat'\non = 'purchases'\nrate = RATE")
		sameIn(t, "a nest with its parent's elasticity", r[0].Prices[:4], r[1].Prices)
		sameIn(t, "a nest as a producer", r[2].Prices[:4], r[3].Prices)
		if before, after := r[0].Levels.Of("farm"), r[4].Levels.Of("farm"); math.Abs(before-after) > 1e-8 {
			t.Errorf("a uniform tax moved the farm from %v to %v", before, after)
		}
	})
}

func TestScarfApproachesTheExactAnswer(t *testing.T) {
	for _, name := range []string{"shoven-whalley-tax", "purchase-subsidy", "three-levels", "whey-glut", "table-1-pollution"} {
		e := testkit.Builtin(t, name)
		want := exact(t, e).Prices
		for _, grid := range []int{1000, 100_000} {
			for i, p := range solve(t, e, scarf.Solver{Grid: grid, Boundary: scarf.Refine}).Prices {
				if math.Abs(p.Value-want[i].Value) > 30/float64(grid) {
					t.Errorf("%s, grid %d: %s costs %v, want %v", name, grid, p.Name, p.Value, want[i].Value)
				}
			}
		}
	}
}

func TestAPublicBadMirrorsCleanWater(t *testing.T) {
	rapid.Check(t, func(draw *rapid.T) {
		clean, dirty := testkit.Builtin(t, "table-1"), testkit.Builtin(t, "table-1-pollution")
		factor := rapid.Float64Range(0.3, 3).Draw(draw, "factor")
		if err := errors.Join(clean.Scale("consumer.*.endowment.capital", factor), dirty.Scale("consumer.*.endowment.capital", factor)); err != nil {
			t.Fatal(err)
		}
		mirrored := exact(t, dirty).Prices
		for i, p := range exact(t, clean).Prices {
			if strings.HasPrefix(p.Name, "water") {
				p.Value = -p.Value
			}
			if math.Abs(mirrored[i].Value-p.Value) > 1e-9 {
				t.Errorf("%s costs %v, want %v", mirrored[i].Name, mirrored[i].Value, p.Value)
			}
		}
	})
}

// A bad's equilibrium is that of free disposal just where its price is at least 0,
// and that of a market in disposal just where it is at most 0.
func TestOnlyASignFreePriceCoversAByProduct(t *testing.T) {
	rapid.Check(t, func(draw *rapid.T) {
		e := testkit.Builtin(t, "whey-glut")
		e.Consumers[0].Endowment["pens"] = float64(rapid.IntRange(5, 60).Draw(draw, "pens"))
		dumped := e.Clone()
		dumped.Goods, dumped.Bads = append(dumped.Goods, "whey"), nil
		serviced := dumped.Clone()
		for _, p := range serviced.Producers {
			p.Net["whey"] = -p.Net["whey"]
		}
		r := exact(t, e)
		agrees := func(other *economy.Economy) bool {
			return math.Abs(exact(t, other).Levels.Of("dairy")-r.Levels.Of("dairy")) < 1e-7
		}
		if whey := r.Prices.Of("whey"); agrees(dumped) != (whey > -1e-9) || agrees(serviced) != (whey < 1e-9) {
			t.Errorf("whey costs %v; free disposal agrees: %v; a service agrees: %v", whey, agrees(dumped), agrees(serviced))
		}
	})
}
