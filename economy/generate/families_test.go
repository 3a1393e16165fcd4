package generate_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/trade"
)

func solve(t *testing.T, f generate.Family, size int, seed uint64) (*economy.Economy, *solvers.Result) {
	t.Helper()
	e, err := generate.New(f, size, seed)
	if err != nil {
		t.Fatal(err)
	}
	var solver solvers.Solver = auto.Solver{}
	if e.World != nil {
		solver = trade.Model{}
	}
	r, err := solvers.Solve(t.Context(), e, solver, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != solvers.Solved {
		t.Fatalf("%s: %s: %s", e.Name, r.Status, r.Message)
	}
	return e, r
}

func TestEveryEconomyIsValidAndOfItsSize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := rapid.SampledFrom(generate.Families()).Draw(t, "family")
		size := rapid.IntRange(5, 300).Draw(t, "size")
		e, err := generate.New(f, size, rapid.Uint64().Draw(t, "seed"))
		if err != nil {
			t.Fatal(err)
		}
		if err := e.Check(); err != nil {
			t.Fatal(err)
		}
		got := len(e.Markets())
		if f == generate.Trading {
			got = len(e.World.Prices)
		}
		if f == generate.Applied { // its size counts sectors, each with several markets
			got = min(got, size)
		}
		if f >= generate.Growth && size-got < 4 && got < size { // periods and regions come whole
			got = size
		}
		if got != size || (e.World != nil) != (f == generate.Trading) {
			t.Fatalf("%s has size %d and world %v", e.Name, got, e.World)
		}
	})
}

// The smallest sizes are where a recipe runs out of goods to choose from.
func TestSmallEconomiesHaveAnEquilibrium(t *testing.T) {
	for _, f := range generate.Families() {
		for size := 2; size <= 9; size++ {
			if _, err := generate.New(f, size, 0); err != nil && size < 5 {
				continue // below the family's least size
			}
			for seed := range uint64(12) {
				solve(t, f, size, seed)
			}
		}
	}
}

func zeros(amounts solvers.Amounts) (share float64) {
	for _, a := range amounts {
		if a.Value == 0 {
			share += 1 / float64(len(amounts))
		}
	}
	return share
}

func TestActivityLeavesGoodsFreeAndActivitiesIdle(t *testing.T) {
	for seed := range uint64(5) {
		if e, r := solve(t, generate.Activity, 100, seed); zeros(r.Prices) < 0.08 || zeros(r.Levels) < 0.5 {
			t.Errorf("%s: %.2f of the goods are free and %.2f of the activities idle", e.Name, zeros(r.Prices), zeros(r.Levels))
		}
	}
}

func TestRegionalRunsBothKindsOfProducer(t *testing.T) {
	e, r := solve(t, generate.Regional, 100, 1)
	running := map[economy.Form]int{}
	for _, p := range e.Producers {
		if r.Levels.Of(p.Name) > 0 {
			running[p.Form]++
		}
	}
	if min(running[economy.Activity], running[economy.CES], running[economy.CobbDouglas]) < 5 {
		t.Errorf("running producers by form: %v", running)
	}
}

func TestTradeRunsBothWaysAndSomeCapsBind(t *testing.T) {
	var imported, capped, uncapped int
	for seed := range uint64(10) {
		e, r := solve(t, generate.Trading, 4, seed)
		for _, net := range r.NetImports {
			switch sales := -net.Value * e.World.Prices[net.Name]; {
			case sales < 0:
				imported++
			case sales > e.World.ExportCaps[net.Name]-1e-6:
				capped++
			default:
				uncapped++
			}
		}
	}
	if min(imported, capped, uncapped) < 3 {
		t.Errorf("%d goods are imported, %d exported up to the cap and %d below it", imported, capped, uncapped)
	}
}

// Relative incomes have no units. Seeds 0, 1 and 2 give the three kinds.
func TestUnitsChangeNothingReal(t *testing.T) {
	shares := func(r *solvers.Result) (shares []float64) {
		for _, c := range r.Consumers {
			shares = append(shares, c.Income/r.Consumers[0].Income)
		}
		return shares
	}
	for seed, f := range []generate.Family{generate.Exchange, generate.Activity, generate.Regional} {
		_, plain := solve(t, f, 30, uint64(seed))
		_, scaled := solve(t, generate.Units, 30, uint64(seed))
		if !slices.EqualFunc(shares(plain), shares(scaled), func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
			t.Errorf("%s: relative incomes are %v, but %v in other units", f, shares(plain), shares(scaled))
		}
		least, most := math.Inf(1), 0.0
		for i, supply := range scaled.Supply {
			if before := plain.Supply[i].Value; before > 1e-6 {
				least, most = min(least, supply.Value/before), max(most, supply.Value/before)
			}
		}
		if most/least < 1e4 {
			t.Errorf("%s: units range only from %g to %g", f, least, most)
		}
	}
}

func TestEveryPriceMatchesItsClosedForm(t *testing.T) {
	for _, f := range []generate.Family{generate.Growth, generate.Generations, generate.Chain} {
		for seed := range uint64(5) {
			e, r := solve(t, f, 400, seed)
			known := generate.KnownPrices(f, 400, seed)
			for i, price := range r.Prices {
				if want := known[i]; !(math.Abs(price.Value-want) <= 1e-6*want) {
					t.Fatalf("%s: %s costs %g, want %g", e.Name, price.Name, price.Value, want)
				}
			}
		}
	}
}
