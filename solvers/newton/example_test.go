package newton_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/newton"
)

func Example() {
	text, _ := experiments.Economy("mathiesen-3")
	e, err := economy.Parse("mathiesen-3", text)
	if err != nil {
		log.Fatal(err)
	}
	r, err := solvers.Solve(context.Background(), e, newton.Solver{}, solvers.Settings{Tolerance: 1e-12})
	if err != nil {
		log.Fatal(err)
	}
	r, _ = r.In("g2")
	fmt.Printf("%v: g1 costs %.6f, and the activity runs at %.6f\n", r.Status, r.Prices.Of("g1"), r.Levels.Of("y"))
	// Output: solved: g1 costs 6.000000, and the activity runs at 3.000000
}
