package auto_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
)

func Example() {
	text, _ := experiments.Economy("shoven-whalley")
	e, err := economy.Parse("shoven-whalley", text)
	if err != nil {
		log.Fatal(err)
	}
	r, err := solvers.Solve(context.Background(), e, auto.Solver{}, solvers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	r, _ = r.In("labor")
	fmt.Printf("%v: capital costs %.3f\n", r.Status, r.Prices.Of("capital"))
	// Output: solved: capital costs 1.373
}
