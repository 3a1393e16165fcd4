package solvers_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
)

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, 1e-9, 1e-9) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// The expected values were computed independently, at 40 digits.
func TestLindahlTaxesAndPublicSupply(t *testing.T) {
	r := exact(t, testkit.Builtin(t, "table-2a"))
	near(t, "the supply of water", r.PublicSupply.Of("water"), 78.04789582598)
	for i, want := range []float64{3.971875406653, 7.973763155584, 9.524607602998} {
		near(t, r.Consumers[i].Name+"'s tax", r.Consumers[i].LindahlTaxes.Of("water"), want)
	}
	inWater, err := r.In("water")
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the taxes in water", inWater.Consumers[0].LindahlTaxes.Of("water")+inWater.Consumers[1].LindahlTaxes.Of("water")+inWater.Consumers[2].LindahlTaxes.Of("water"), 78.04789582598-4)
}

// Alone, ann consumes her (1, 1), at equal prices and with utility 1. At world
// prices (1, 4) she has 5 to spend, and consumes (2.5, 0.625) with utility 1.25.
func TestGainFromTrade(t *testing.T) {
	e := &economy.Economy{Goods: []string{"x", "y"}, Consumers: []economy.Consumer{
		{Name: "ann", Form: economy.CobbDouglas, Weights: bundle{"x": 1, "y": 1}, Endowment: bundle{"x": 1, "y": 1}},
	}}
	alone := exact(t, e)
	e.World = &economy.World{Prices: bundle{"x": 1, "y": 4}}
	trading := exact(t, e)
	near(t, "utility alone", alone.Consumers[0].Utility, 1)
	near(t, "utility with trade", trading.Consumers[0].Utility, 1.25)
	near(t, "consumption of y", trading.Consumers[0].Consumption.Of("y"), 0.625)
	near(t, "the gain", solvers.EquivalentVariation(trading, alone).Of("ann"), 0.25)

	trading, _ = trading.In("x")
	alone, _ = alone.In("x")
	near(t, "income in x", trading.Consumers[0].Income, 5)
	near(t, "the gain in x", solvers.EquivalentVariation(trading, alone).Of("ann"), 0.5)
}

func TestUtilityOfEachForm(t *testing.T) {
	// One consumer consumes her endowment, so utility is the direct formula at (4, 9).
	for elasticity, want := range map[float64]float64{0: 2, 0.5: 1 / (4.0/4 + 9.0/9), 2: math.Pow(math.Sqrt(2*4)+math.Sqrt(3*9), 2)} {
		r := exact(t, &economy.Economy{Goods: []string{"x", "y"}, Consumers: []economy.Consumer{
			consumer("ann", elasticity, bundle{"x": 2, "y": 3}, bundle{"x": 4, "y": 9}),
		}})
		near(t, "utility", r.Consumers[0].Utility, want)
	}
}

func TestANumeraireNeedsAPrice(t *testing.T) {
	r := exact(t, edge(t, "free-good"))
	for _, name := range []string{"y", "gold"} {
		if _, err := r.In(name); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
