package interior_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

func TestSparseAndDenseSystemsGiveOneAnswer(t *testing.T) {
	for _, family := range []generate.Family{generate.Regional, generate.Growth, generate.Regions, generate.Applied, generate.Bads} {
		for seed := range uint64(4) {
			e := testkit.Generate(t, family, 40, seed)
			var prices [][]float64
			for _, storage := range []linear.Storage{linear.Dense, linear.Sparse} {
				m := interior.New(search.Problem{System: market.New(e), Tolerance: 1e-11, Storage: storage}, 1000)
				if !m.Solve(t.Context()) {
					t.Fatalf("%s, storage %v: %s", e.Name, storage, m.Outcome(t.Context()).Message)
				}
				prices = append(prices, m.Outcome(t.Context()).Prices)
			}
			if !floats.EqualApprox(prices[0], prices[1], 1e-8) {
				t.Errorf("%s: the dense system gives %v, and the sparse %v", e.Name, prices[0], prices[1])
			}
		}
	}
}
