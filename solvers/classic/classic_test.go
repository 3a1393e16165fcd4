package classic_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/classic"
)

func Example() {
	data, _ := experiments.Economy("scarf-1960")
	e, err := economy.Parse("scarf-1960", data)
	if err != nil {
		log.Fatal(err)
	}
	// Scarf built this economy to show that raising the prices of scarce goods can circle for ever.
	settings := solvers.Settings{Start: solvers.Start{Rule: solvers.RandomStart, Seed: 1}}
	for _, solver := range []solvers.Solver{classic.Mathiesen{}, classic.FischerBurmeister{}, classic.Tatonnement{}} {
		r, err := solvers.Solve(context.Background(), e, solver, settings)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Status)
	}
	// Output:
	// solved
	// solved
	// step-limit
}

func TestClassicsSolveGeneratedEconomies(t *testing.T) {
	all := []generate.Family{generate.Exchange, generate.Complements, generate.Activity, generate.Regional, generate.Bads, generate.Applied}
	for _, c := range []struct {
		solver   solvers.Solver
		families []generate.Family
	}{{classic.Mathiesen{}, all}, {classic.FischerBurmeister{}, all}, {classic.Tatonnement{}, all[:1]}} {
		const count = 60
		solved := 0
		for k := range count {
			e := testkit.Generate(t, c.families[k%len(c.families)], 10, uint64(k))
			r, err := solvers.Solve(t.Context(), e, c.solver, solvers.Settings{})
			if err != nil {
				t.Fatal(err)
			}
			if r.Status == solvers.Solved && testkit.Residual(e, r) <= 1e-9 && r.Evaluations > 0 {
				solved++
			}
		}
		if solved < count*95/100 {
			t.Errorf("%T solved %d of %d", c.solver, solved, count)
		}
	}
}
