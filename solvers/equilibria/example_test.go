package equilibria_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/solvers/equilibria"
)

func Example() {
	text, _ := experiments.Economy("mwg-15b6-three")
	e, err := economy.Parse("mwg-15b6-three", text)
	if err != nil {
		log.Fatal(err)
	}
	set, err := equilibria.Find(context.Background(), e, equilibria.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, found := range set.Equilibria {
		fmt.Printf("index %+d at price ratio %.4f\n", found.Index, found.Prices[0].Value/found.Prices[1].Value)
	}
	// Output:
	// index +1 at price ratio 0.4219
	// index -1 at price ratio 1.0000
	// index +1 at price ratio 2.3704
}
