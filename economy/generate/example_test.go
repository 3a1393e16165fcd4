package generate_test

import (
	"fmt"
	"log"

	"github.com/walraslab/walraslab/economy/generate"
)

func Example() {
	e, err := generate.New(generate.Regional, 8, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e.Name, e.Markets())
	// Output: regional-8-1 [factor1 factor2 good1 good2 good3 water[c1] water[c2] water[c3]]
}
