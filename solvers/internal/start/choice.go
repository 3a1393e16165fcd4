package start

import (
	"math"
	"math/rand/v2"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// A Choice is a user's choice of starting prices. The zero Choice is [Prices].
type Choice struct {
	// Equal starts every market at the same price, in the economy's own units.
	Equal bool
	// Random multiplies each price by a factor that Seed decides.
	Random bool
	Seed   uint64
	// Given has positive prices by market. Any other market keeps its place among them.
	Given map[string]float64
}

// widestFactor bounds a random start's factors, and its inverse does too.
const widestFactor = 4

// IsDefault reports whether the choice is the zero one.
func (c Choice) IsDefault() bool { return !c.Equal && !c.Random && len(c.Given) == 0 }

// For returns the chosen prices for a system, all above 0.
func (c Choice) For(s *market.System) []float64 {
	prices := Prices(s)
	switch {
	case c.Equal:
		for i := range prices {
			prices[i] = 1
		}
	case c.Random:
		random := rand.NewPCG(c.Seed, 1960)
		for i := range prices {
			prices[i] *= math.Pow(widestFactor, signedUniform(random))
		}
	case len(c.Given) > 0:
		c.overlay(s, prices)
	}
	return prices
}

// overlay puts in the given prices, and moves the others by their mean factor.
func (c Choice) overlay(s *market.System, prices []float64) {
	logSum, count := 0.0, 0.0
	for i, name := range s.Markets {
		if price, given := c.Given[name]; given {
			logSum, count = logSum+math.Log(price/prices[i]), count+1
		}
	}
	for i, name := range s.Markets {
		price, given := c.Given[name]
		if !given {
			price = prices[i] * math.Exp(logSum/max(count, 1))
		}
		prices[i] = price
	}
}
