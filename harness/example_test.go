package harness_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/harness"
)

// The grid does not apply to newton, so that run is made only once.
func Example() {
	plan, err := harness.Parse("example.toml", []byte(`
		[[case]]
		economy = "table-1"

		[[method]]
		solver = ["newton", "scarf"]
		grid = [100, 1000]
	`))
	if err != nil {
		log.Fatal(err)
	}
	for i := range plan.Len() {
		row, err := plan.Run(i).Execute(context.Background())
		if err != nil {
			log.Fatal(err)
		}
		solver, _ := row.Setting("solver")
		if grid, ok := row.Setting("grid"); ok {
			fmt.Println(solver, "on grid", grid, "is", row.Status)
		} else {
			fmt.Println(solver, "has", row.Status, "it")
		}
	}
	// Output:
	// newton has solved it
	// scarf on grid 100 is approximate
	// scarf on grid 1000 is approximate
}
