package market_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
)

// In this economy the mill turns half of x into y, at equal prices; z is free.
const mill = `
goods = ["x", "y", "z"]
[[producer]]
name = "mill"
type = "activity"
net = { x = -1, y = 1 }
[[producer]]
name = "waste"
type = "activity"
net = { x = -1 }
[[consumer]]
name = "ann"
type = "cobb-douglas"
weights = { x = 1, y = 1 }
endowment = { x = 2, z = 1 }
`

// Abroad she can turn x into y as well, and at the same rate.
const abroad = mill + "[world]\nprices = { x = 3, y = 3 }\n"

func TestResidualSeesEachFault(t *testing.T) {
	type v = []float64
	even, inf := v{0.5, 0.5, 0}, math.Inf(1)
	for _, c := range []struct {
		fault, economy          string
		prices, levels, imports v
		want                    float64
	}{
		{"none", mill, even, v{1, 0}, nil, 0},
		{"a shortage", mill, even, v{0.75, 0}, nil, 0.25},
		{"a profit", mill, v{0.2, 0.8, 0}, v{0.25, 0}, nil, 0.6},
		{"a producer run at a loss", mill, even, v{1, 2}, nil, 0.5},
		{"prices that do not sum to 1", mill, v{1, 1, 0}, v{1, 0}, nil, 1},
		{"a wanted good that is free", mill, v{1, 0, 0}, v{1, 0}, nil, inf},
		{"a negative level", mill, even, v{1, -1e-300}, nil, inf},
		{"a price that is no number", mill, v{0.5, 0.5, math.NaN()}, v{1, 0}, nil, inf},
		{"a missing level", mill, even, v{1}, nil, inf},
		{"none, with trade", abroad, even, v{0, 0}, v{-1, 1}, 0},
		{"imports that nobody pays for", abroad, even, v{0, 0}, v{0, 1}, 1},
		{"exports past the cap", abroad + "export_caps = { x = 1.5 }", even, v{0, 0}, v{-1, 1}, 0.25},
		{"prices unlike the world's", mill + "[world]\nprices = { x = 3, y = 4 }", even, v{1, 0}, v{0, 0}, 0.25},
		{"none, with a friction that is free", abroad + "import_costs = { y = { z = 1 } }", even, v{0, 0}, v{-1, 1}, 0},
		{"too little for the friction", abroad + "import_costs = { y = { z = 4 } }", even, v{0, 0}, v{-1, 1}, 0.75},
		{"an export forgone", mill + "[world]\nprices = { x = 1, y = 3 }\nexport_costs = { y = { x = 1 } }", even, v{1, 0}, v{0, 0}, 0.2},
	} {
		got := market.New(testkit.Parse(t, c.economy)).Residuals(market.Answer{Prices: c.prices, Levels: c.levels, NetImports: c.imports}).Global
		if !scalar.EqualWithinAbs(got, c.want, 1e-15) {
			t.Errorf("%s: the residual is %v, want %v", c.fault, got, c.want)
		}
	}
}

// Huge levels that cancel make any prices look right.
func TestChurningIsDoubted(t *testing.T) {
	s := market.New(testkit.Parse(t, `
goods = ["x", "y"]
producer = [{ name = "there", type = "activity", net = { x = -1, y = 1 } }, { name = "back", type = "activity", net = { x = 1, y = -1 } }]
consumer = [{ name = "ann", type = "cobb-douglas", weights = { x = 1, y = 1 }, endowment = { x = 2 } }]`))
	right := market.Answer{Prices: []float64{0.5, 0.5}, Levels: []float64{1, 0}}
	wrong := market.Answer{Prices: right.Prices, Levels: []float64{1e12, 1e12}}
	doubts, none := diagnose.Warnings(s, wrong, true), diagnose.Warnings(s, right, true)
	if residual := s.Residuals(wrong).Global; residual > 1e-10 || doubts == nil || none != nil {
		t.Errorf("residual %g, warnings %q and %q", residual, doubts, none)
	}
}

// The mill runs at a loss, but the whole of y is worth 1e-12 of the economy.
func TestLocalResidualSeesACheapMarket(t *testing.T) {
	s := market.New(testkit.Parse(t, `
goods = ["x", "y", "z"]
producer = [{ name = "mill", type = "activity", net = { z = -1, y = 1 } }]
consumer = [{ name = "ann", type = "leontief", weights = { x = 1, y = 1 }, endowment = { x = 1, z = 1 } }]`))
	r := s.Residuals(market.Answer{Prices: []float64{1 - 4e-12, 1e-12, 3e-12}, Levels: []float64{1}})
	if r.Global > 1e-10 || !scalar.EqualWithinAbs(r.Local, 0.5, 1e-9) {
		t.Errorf("got %+v, want a local residual of (3-1)/(3+1)", r)
	}
}
