package market_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/start"
)

// The expected input use is Table 2a's of the 1972 report.
func TestInputUseAtTheReportsPrices(t *testing.T) {
	ev := market.New(testkit.Builtin(t, "table-2a")).NewEvaluator()
	ev.Evaluate([]float64{78, 78, 74, 80, 165, 163, 48, 98, 116})
	for j, want := range map[int][]float64{0: {0.375, 0.624, 0.888, 0.248}, 6: {0.337, 1.685, 0.711, 0.657}} {
		for i, used := range want {
			if got := -ev.Net(j).At(i); math.Abs(got-used) > 5e-4 {
				t.Errorf("producer %d uses %v of good %d, want %v", j, got, i, used)
			}
		}
	}
}

// systems visits closed systems of every kind, with random unknowns and levels.
func systems(t *testing.T, visit func(s *market.System, x, levels []float64)) {
	random := rand.New(rand.NewPCG(1, 2))
	positive := func(n int, spread float64) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = math.Exp(random.NormFloat64() * spread)
		}
		return v
	}
	try := func(s *market.System) {
		x := positive(s.Size(), 0.3)
		for i, kind := range s.Kinds {
			if kind == market.Bad {
				x[i] /= -20
			}
		}
		visit(s, x, positive(len(s.Producers), 0.5))
	}
	for seed := range uint64(100) {
		try(market.New(testkit.Random(testkit.Rough, seed)))
	}
	for seed := range uint64(12) {
		try(market.New(testkit.Generate(t, generate.Applied, 4, seed)))
		try(market.New(testkit.Generate(t, generate.Bads, 12, seed)))
	}
	for _, name := range []string{"shoven-whalley-tax", "three-levels", "joint-taxes", "equal-yield", "table-1-pollution"} {
		try(market.New(testkit.Builtin(t, name)))
	}
	// The allocation model's two closures. The larger sales are more than the seller can pay for.
	e := testkit.Builtin(t, "table-2b")
	e.Consumers[0].TaxRate = 0.25
	region := market.New(e)
	for _, amount := range []float64{0.1, 1, 100} {
		sales := linear.Vector{Index: []int{0, 3}, Value: []float64{amount, 2 * amount}}
		sums := linear.NewAccumulator(region.Size())
		funded, unfunded := region.WithConsumers(slices.Clone(region.Consumers), sums), region.WithConsumers(slices.Clone(region.Consumers), sums)
		funded.Consumers[0].Debts, unfunded.Outside = sales, make([]float64, len(region.Markets))
		sales.AddTo(unfunded.Outside, 1)
		try(funded)
		try(unfunded)
	}
}

func TestJacobianMatchesFiniteDifferences(t *testing.T) {
	const h = 1e-6
	systems(t, func(s *market.System, x, levels []float64) {
		n, ev := len(x), s.NewEvaluator()
		rows := func(k int, factor float64) (values, profits []float64) {
			moved := slices.Clone(x)
			moved[k] *= factor
			ev.Evaluate(moved)
			sold, bought := ev.Volumes(market.Answer{Prices: ev.Prices, Levels: levels})
			return floats.SubTo(make([]float64, n), sold, bought), slices.Clone(ev.Profits)
		}
		var m linear.Matrix
		m.Reset(n)
		ev.Evaluate(x)
		ev.AddJacobian(&m, levels, 1)
		jacobian := mat.NewDense(n+len(levels), n, nil)
		m.Visit(func(i, k int, value float64) { jacobian.Set(i, k, jacobian.At(i, k)+value) })
		for j := range levels {
			ev.ProfitGradient(j).AddTo(jacobian.RawRowView(n+j), 1)
		}
		for k := range n {
			up, down := slices.Concat(pair(rows(k, 1+h))...), slices.Concat(pair(rows(k, 1-h))...)
			for i := range up {
				want := (up[i] - down[i]) / (2 * h * x[k])
				if got := jacobian.At(i, k); !scalar.EqualWithinAbsOrRel(got, want, 1e-6*(1+math.Abs(up[i])), 1e-6) {
					t.Fatalf("%v: the derivative of row %d by unknown %d is %v, want %v", s.Markets, i, k, got, want)
				}
			}
		}
	})
}

func pair(a, b []float64) [][]float64 { return [][]float64{a, b} }

func TestWalrasLawAndHomogeneity(t *testing.T) {
	systems(t, func(s *market.System, prices, _ []float64) {
		if s.Size() > len(s.Markets) {
			return // revenue is not yet what the taxes yield
		}
		ev := s.NewEvaluator()
		ev.Evaluate(prices)
		if spent, wealth := floats.Dot(prices, ev.Demand), floats.Dot(prices, s.Endowment); !scalar.EqualWithinRel(spent, wealth, 1e-12) {
			t.Fatalf("%v: consumers spend %v of %v", s.Markets, spent, wealth)
		}
		demand := slices.Clone(ev.Demand)
		floats.Scale(1e-200, prices)
		if ev.Evaluate(prices); !floats.EqualApprox(ev.Demand, demand, 1e-11) {
			t.Fatalf("%v: demand changed with the price level, from %v to %v", s.Markets, demand, ev.Demand)
		}
	})
}

func TestCostIsAccurateNearElasticityOne(t *testing.T) {
	for _, offset := range []float64{0, 1e-15, -1e-12, 1e-9, -1e-6} {
		ev := market.New(&economy.Economy{
			Goods: []string{"x", "y", "z"},
			Producers: []economy.Producer{{
				Name: "mix", Form: economy.CES, Elasticity: 1 + offset, Output: "z", Inputs: economy.Bundle{"x": 0.5, "y": 0.5},
			}},
			Consumers: []economy.Consumer{{Name: "ann", Form: economy.Leontief, Weights: economy.Bundle{"z": 1}}},
		}).NewEvaluator()
		ev.Evaluate([]float64{4, 1, 0})
		// To first order, log cost falls by half the variance of log prices.
		if want := 2 * math.Exp(-offset*math.Ln2*math.Ln2/2); !scalar.EqualWithinRel(-ev.Profits[0], want, 1e-14) {
			t.Errorf("at elasticity 1%+g the cost is %v, want %v", offset, -ev.Profits[0], want)
		}
	}
}

func TestEvaluationAllocatesNothing(t *testing.T) {
	s := market.New(testkit.Builtin(t, "table-1"))
	ev, prices, levels := s.NewEvaluator(), start.Prices(s), make([]float64, len(s.Producers))
	if n := testing.AllocsPerRun(10, func() { ev.Evaluate(prices); ev.Measure(levels) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
