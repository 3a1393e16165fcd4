package market_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// The expected input use is Table 2a's of the 1972 report.
func TestInputUseAtTheReportsPrices(t *testing.T) {
	pt := market.New(testkit.Builtin(t, "table-2a")).NewPoint()
	pt.At([]float64{78, 78, 74, 80, 165, 163, 48, 98, 116})
	for j, want := range map[int][]float64{0: {0.375, 0.624, 0.888, 0.248}, 6: {0.337, 1.685, 0.711, 0.657}} {
		for i, used := range want {
			if got := -pt.Net(j).At(i); math.Abs(got-used) > 5e-4 {
				t.Errorf("producer %d uses %v of good %d, want %v", j, got, i, used)
			}
		}
	}
}

// systems visits random closed systems of every kind, with random prices and levels.
func systems(t *testing.T, visit func(s *market.System, prices, levels []float64)) {
	random := rand.New(rand.NewPCG(1, 2))
	positive := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = math.Exp(random.NormFloat64() / 2)
		}
		return v
	}
	try := func(s *market.System) { visit(s, positive(len(s.Markets)), positive(len(s.Producers))) }
	for seed := range uint64(100) {
		try(market.New(testkit.Random(testkit.Rough, seed)))
	}
	e := testkit.Builtin(t, "table-2b")
	e.Consumers[0].TaxRate = 0.25
	region := market.New(e)
	for range 10 {
		// The last allocation leaves some consumers unable to pay their debts.
		for _, shares := range [][]float64{{-0.2, 0.9, 0.4, -0.1}, {-9, 0.1, 9.8, 0.1}, {0.1, 0.1, 0.1, -20}} {
			try(region.Allocate(shares, true))
			try(region.Allocate(shares, false))
		}
		try(region.Open([]market.Route{market.Merged, market.Imported, market.Merged, market.BothWays}).Closed)
	}
}

func TestSlopesMatchFiniteDifferences(t *testing.T) {
	const scale, h = 0.8, 1e-6
	systems(t, func(s *market.System, prices, levels []float64) {
		n, pt := len(prices), s.NewPoint()
		excess := func(k int, factor float64) []float64 {
			moved, v := slices.Clone(prices), make([]float64, n)
			moved[k] *= factor
			pt.At(moved)
			pt.Supply(v, levels)
			floats.AddScaled(v, -scale, pt.Demand)
			return v
		}
		slopes := vec.NewMatrix(n, n)
		pt.At(prices)
		pt.AddSlopes(slopes, levels, scale)
		for k := range n {
			up, down := excess(k, 1+h), excess(k, 1-h)
			for i := range n {
				want := (up[i] - down[i]) / (2 * h * prices[k])
				if got := slopes.Row(i)[k]; !scalar.EqualWithinAbsOrRel(got, want, 1e-7*(1+math.Abs(up[i])), 1e-6) {
					t.Fatalf("%v: the slope of market %d by price %d is %v, want %v", s.Markets, i, k, got, want)
				}
			}
		}
	})
}

func TestWalrasLawAndHomogeneity(t *testing.T) {
	systems(t, func(s *market.System, prices, _ []float64) {
		pt := s.NewPoint()
		pt.At(prices)
		if spent, wealth := floats.Dot(prices, pt.Demand), floats.Dot(prices, s.Endowment); !scalar.EqualWithinRel(spent, wealth, 1e-12) {
			t.Fatalf("%v: consumers spend %v of %v", s.Markets, spent, wealth)
		}
		demand := slices.Clone(pt.Demand)
		floats.Scale(1e-200, prices)
		if pt.At(prices); !floats.EqualApprox(pt.Demand, demand, 1e-11) {
			t.Fatalf("%v: demand changed with the price level, from %v to %v", s.Markets, demand, pt.Demand)
		}
	})
}

func TestCostIsAccurateNearElasticityOne(t *testing.T) {
	for _, offset := range []float64{0, 1e-15, -1e-12, 1e-9, -1e-6} {
		pt := market.New(&economy.Economy{
			Goods: []string{"x", "y", "z"},
			Producers: []economy.Producer{{
				Name: "mix", Form: economy.CES, Elasticity: 1 + offset, Output: "z", Inputs: economy.Bundle{"x": 0.5, "y": 0.5},
			}},
			Consumers: []economy.Consumer{{Name: "ann", Form: economy.Leontief, Weights: economy.Bundle{"z": 1}}},
		}).NewPoint()
		pt.At([]float64{4, 1, 0})
		// To first order, log cost falls by half the variance of log prices.
		if want := 2 * math.Exp(-offset*math.Ln2*math.Ln2/2); !scalar.EqualWithinRel(-pt.Profits[0], want, 1e-14) {
			t.Errorf("at elasticity 1%+g the cost is %v, want %v", offset, -pt.Profits[0], want)
		}
	}
}

func TestEvaluationAllocatesNothing(t *testing.T) {
	s := market.New(testkit.Builtin(t, "table-1"))
	pt, prices, levels := s.NewPoint(), s.StartPrices(), make([]float64, len(s.Producers))
	if n := testing.AllocsPerRun(10, func() { pt.At(prices); pt.Residual(levels) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
