package policy_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/policy"
)

const village = `goods = ["food", "labor"]
producer = [{ name = "farm", type = "calibrated", outputs = { food = 50 }, inputs = { labor = 50 } }]
consumer = [{ name = "ann", type = "calibrated", purchases = { food = 50, labor = 50 }, endowment = { labor = 100 } }]
tax = [{ name = "vat", on = "purchases", goods = ["food"], rate = 1 }]`

// A tax of 100% leaves a third of the time for food, so utility is sqrt(2/3 × 4/3).
func Example() {
	e, err := economy.Parse("village.toml", []byte(village))
	if err != nil {
		log.Fatal(err)
	}
	benchmark, err := policy.NewBenchmark(context.Background(), e)
	if err != nil {
		log.Fatal(err)
	}
	r, err := solvers.Solve(context.Background(), e, auto.Solver{}, solvers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	changes := benchmark.Compare(r, "")
	fmt.Printf("farm %.2f%%, equivalent variation %.3f\n", changes.Levels.Of("farm"), changes.EquivalentVariations.Of("ann"))
	// Output: farm -33.33%, equivalent variation -5.719
}

func TestImbalancesNameEachAccountThatIsOut(t *testing.T) {
	if found, err := policy.Imbalances(testkit.Parse(t, village)); found != nil || err != nil {
		t.Errorf("a balanced benchmark has %v, %v", found, err)
	}
	found, err := policy.Imbalances(testkit.Parse(t, strings.Replace(village, "outputs = { food = 50", "outputs = { food = 54", 1)))
	want := []policy.Imbalance{{Account: policy.Market, Name: "food", Gap: 4, Size: 54}, {Account: policy.Producer, Name: "farm", Gap: 4, Size: 54}}
	near := func(a, b policy.Imbalance) bool {
		return a.Account == b.Account && a.Name == b.Name && math.Abs(a.Gap-b.Gap)+math.Abs(a.Size-b.Size) < 1e-9
	}
	if err != nil || !slices.EqualFunc(found, want, near) {
		t.Errorf("got %v, %v", found, err)
	}
}
