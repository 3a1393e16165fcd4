package alloc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
)

// Ann has 30 in bread and 10 in money, and wants to spend half on wine: she
// buys 20 of it, and sells 10 of bread.
func Example() {
	e := &economy.Economy{
		Goods: []string{"bread", "wine"},
		Consumers: []economy.Consumer{{
			Name: "ann", Form: economy.CobbDouglas, Weights: economy.Bundle{"bread": 1, "wine": 1},
			Endowment: economy.Bundle{"bread": 30}, Money: 10,
		}},
		World: &economy.World{Prices: economy.Bundle{"bread": 1, "wine": 4}},
	}
	r, err := solvers.Solve(context.Background(), e, alloc.Model{}, solvers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("bread %.2f, wine %.2f\n", r.Allocation.Of("bread"), r.Allocation.Of("wine"))
	// Output: bread -1.00, wine 2.00
}
