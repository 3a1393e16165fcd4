package scarf_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// Ann spends a quarter of her income on Bob's wine, and Bob half of his on her
// bread, so bread must cost twice as much as wine.
func ExampleSolver() {
	e := &economy.Economy{
		Goods: []string{"bread", "wine"},
		Consumers: []economy.Consumer{
			{Name: "ann", Form: economy.CobbDouglas, Weights: economy.Bundle{"bread": 3, "wine": 1}, Endowment: economy.Bundle{"bread": 1}},
			{Name: "bob", Form: economy.CobbDouglas, Weights: economy.Bundle{"bread": 1, "wine": 1}, Endowment: economy.Bundle{"wine": 1}},
		},
	}
	r, err := solvers.Solve(context.Background(), e, scarf.Solver{Grid: 100_000, Boundary: scarf.Refine}, solvers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: bread %.4f, wine %.4f\n", r.Status, r.Prices.Of("bread"), r.Prices.Of("wine"))
	// Output: approximate: bread 0.6667, wine 0.3333
}
