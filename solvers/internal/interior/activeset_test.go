package interior_test

import (
	"testing"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A new workspace has evaluated nothing, and must still know which producers earn.
func TestAStartAtTheAnswerNeedsNoSearch(t *testing.T) {
	for _, family := range []generate.Family{generate.Exchange, generate.Activity, generate.Regional, generate.Applied, generate.Bads} {
		for seed := range uint64(4) {
			e := testkit.Generate(t, family, 20, seed)
			p := search.Problem{System: market.New(e), Tolerance: 1e-10}
			cold := interior.New(p, 1000)
			if !cold.Solve(t.Context()) {
				t.Fatalf("%s: %s", e.Name, cold.Outcome(t.Context()).Message)
			}
			p.Previous = cold.Outcome(t.Context()).Answer
			if warm := interior.New(p, 1000); !warm.Solve(t.Context()) || warm.Work().Steps > 1 {
				t.Errorf("%s: %d steps from its own answer, to a local residual of %g", e.Name, warm.Work().Steps, warm.Best().Local)
			}
		}
	}
}
