package cone_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/cone"
)

func Example() {
	e, err := generate.New(generate.Regional, 30, 1)
	if err != nil {
		log.Fatal(err)
	}
	r, err := solvers.Solve(context.Background(), e, cone.Solver{}, solvers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status)
	// Output: solved
}
