package interior

import (
	"math"
	"slices"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// awayFromEquilibrium sets up a linear system in which one price is held still.
func awayFromEquilibrium(e *economy.Economy, seed int) *Method {
	m := New(search.Problem{System: market.New(e)}, 1)
	m.point.At(Scatter(m.system.StartPrices(), seed))
	copy(m.volumes, m.system.Endowment)
	m.own[3] = math.Inf(1)
	return m
}

func TestLowRankAgreesWithTheFullSystem(t *testing.T) {
	for seed := range 20 {
		e, err := generate.New(generate.Units, 24+seed, uint64(3*seed))
		if err != nil {
			t.Fatal(err)
		}
		e.Consumers[0].TaxRate = 0.3
		m := awayFromEquilibrium(e, 4*seed)
		solve := func() ([]float64, int) {
			copy(m.right, m.system.Endowment)
			m.right[0] *= -2
			dp, dx := m.solve()
			for i, price := range m.point.Prices {
				dp[i] /= price
			}
			return append(slices.Clone(dp), dx), m.lu.Sign()
		}
		if !m.factor(m.point, nil, 0.9, m.point.Demand, m.system.Endowment) || !m.reduced {
			t.Fatalf("%s is not reduced", e.Name)
		}
		got, gotSign := solve()
		m.reduced = false
		m.assemble(m.point, nil, 0.9, m.point.Demand, m.system.Endowment)
		m.lu.Factor(&m.matrix)
		want, wantSign := solve()
		if gotSign != wantSign || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9*(1+math.Abs(b)) }) {
			t.Errorf("%s: sign %d and step\n%v, want %d and\n%v", e.Name, gotSign, got, wantSign, want)
		}
	}
}

func TestFixedProportionsKeepTheFullSystem(t *testing.T) {
	e, err := generate.New(generate.Exchange, 30, 1)
	if err != nil {
		t.Fatal(err)
	}
	for i := range e.Consumers {
		e.Consumers[i].Form, e.Consumers[i].Elasticity = economy.Leontief, 0
	}
	if m := awayFromEquilibrium(e, 0); m.reduce(m.point, 1, m.point.Demand, m.system.Endowment) {
		t.Error("divided by a diagonal of zeros")
	}
}
