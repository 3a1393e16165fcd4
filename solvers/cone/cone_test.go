package cone

import (
	"testing"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

func TestNoLabelledPriceGivesAProfit(t *testing.T) {
	for _, family := range []generate.Family{generate.Activity, generate.Regional, generate.Bads} {
		for seed := range uint64(5) {
			e, labels := testkit.Generate(t, family, 20, seed), 0
			w := newWalk(t.Context(), search.Problem{System: market.New(e), Tolerance: 1e-10})
			w.labelled = func(ev *market.Evaluator) {
				labels++
				for j, profit := range ev.Profits {
					if profit > 0 {
						t.Fatalf("%s: producer %d would make %g", e.Name, j, profit)
					}
				}
			}
			if out := w.search(defaultSteps); out.End != search.Converged || labels == 0 {
				t.Errorf("%s: %d labels; %s", e.Name, labels, out.Message)
			}
		}
	}
}
