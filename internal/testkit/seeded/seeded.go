// Package seeded makes property tests draw the same cases on every run. Import
// it for that effect beside rapid; the flag -rapid.seed=0 then draws new ones.
package seeded

import (
	"flag"
	"log"

	_ "pgregory.net/rapid" // defines the flag
)

func init() {
	if err := flag.Set("rapid.seed", "1972"); err != nil {
		log.Fatal(err)
	}
}
