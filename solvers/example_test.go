package solvers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
)

func Example() {
	e := &economy.Economy{
		Goods: []string{"bread", "wine"},
		Consumers: []economy.Consumer{
			{Name: "baker", Form: economy.CobbDouglas, Weights: economy.Bundle{"bread": 3, "wine": 1}, Endowment: economy.Bundle{"bread": 1}},
			{Name: "vintner", Form: economy.CobbDouglas, Weights: economy.Bundle{"bread": 1, "wine": 1}, Endowment: economy.Bundle{"wine": 1}},
		},
	}
	r, err := solvers.Solve(context.Background(), e, auto.Solver{}, solvers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: bread %.4f, wine %.4f\n", r.Status, r.Prices.Of("bread"), r.Prices.Of("wine"))
	// Output: solved: bread 0.6667, wine 0.3333
}
