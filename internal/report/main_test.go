package report

import (
	"flag"
	"log"
	"testing"
)

// TestMain seeds the property tests; -rapid.seed=0 draws a new seed.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1972"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}
