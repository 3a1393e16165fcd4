package economy_test

import (
	"fmt"

	"github.com/walraslab/walraslab/economy"
)

func Example() {
	e := &economy.Economy{
		Goods: []string{"bread", "wine"},
		Consumers: []economy.Consumer{{
			Name:      "ann",
			Form:      economy.CobbDouglas,
			Weights:   economy.Bundle{"bread": 0.75, "wine": 0.25},
			Endowment: economy.Bundle{"bread": 1, "wine": 1},
		}},
	}
	richer := e.Clone()
	if err := richer.Set("consumer.ann.endowment.wine", 12); err != nil {
		fmt.Println(err)
	}
	if err := richer.Check(); err != nil {
		fmt.Println(err)
	}
	fmt.Printf("%s", richer.TOML())
	// Output:
	// goods = ["bread", "wine"]
	//
	// [[consumer]]
	// name = "ann"
	// type = "cobb-douglas"
	// weights = { bread = 0.75, wine = 0.25 }
	// endowment = { bread = 1, wine = 12 }
}

func ExampleParse() {
	_, err := economy.Parse("village.toml", []byte(`goods = ["bread", "wine"]

[[consumer]]
name = "ann"
type = "CES"
elasticity = 0,5
weights = { bread = 3, wien = 1 }
endowment = { bread = 1, wine = 1 }
`))
	fmt.Println(err)
	// Output:
	// village.toml:6: consumer "ann": elasticity: 0,5 has a decimal comma; write a decimal point
	// village.toml:7: consumer "ann": unknown good "wien" in weights; did you mean "wine"?
}
