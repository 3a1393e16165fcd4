package trade_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/trade"
)

// Ann has 30 in bread and 10 in money, and wants to spend half on wine: she
// buys 5 bottles, and sells 10 loaves. Told to import bread, she would not.
func Example() {
	e := &economy.Economy{
		Goods: []string{"bread", "wine"},
		Consumers: []economy.Consumer{{
			Name: "ann", Form: economy.CobbDouglas, Weights: economy.Bundle{"bread": 1, "wine": 1},
			Endowment: economy.Bundle{"bread": 30}, Money: 10,
		}},
		World: &economy.World{Prices: economy.Bundle{"bread": 1, "wine": 4}},
	}
	r, err := solvers.Solve(context.Background(), e, trade.Model{}, solvers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: bread %.2f, wine %.2f\n", r.Status, r.NetImports.Of("bread"), r.NetImports.Of("wine"))

	given := trade.Model{Directions: trade.Given, Flows: map[string]trade.Flow{"bread": trade.Import, "wine": trade.Import}}
	if r, err = solvers.Solve(context.Background(), e, given, solvers.Settings{}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %s\n", r.Status, r.Message)
	// Output:
	// solved: bread -10.00, wine 5.00
	// wrong-directions: it would pay the region to export "bread" rather than import
}
