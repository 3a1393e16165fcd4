package restart

import (
	"context"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

func problem(t *testing.T, name string) search.Problem {
	return search.Problem{System: market.New(testkit.Builtin(t, name)), Tolerance: 1e-10}
}

// Mathiesen's economy has prices 6 : 1 : 5, and its activity runs at level 3.
func TestRoundsCloseInOnTheEquilibrium(t *testing.T) {
	p, traced := problem(t, "mathiesen-3"), int64(0)
	p.Trace = func(search.Step) { traced++ }
	m := New(p, Merrill, 1e6)
	rounds := slices.Collect(m.Rounds(t.Context()))
	if len(rounds) < 14 || m.Work().Steps != traced {
		t.Fatalf("%d rounds and %d steps, of which %d were traced", len(rounds), m.Work().Steps, traced)
	}
	bound := 1.0
	for k, round := range rounds[:14] {
		if !floats.EqualApprox(round.Prices, []float64{6.0 / 12, 1.0 / 12, 5.0 / 12}, bound) || !floats.EqualApprox(round.Levels, []float64{3}, 3*bound) {
			t.Errorf("round %d is %v, not within %.2g", k, round, bound)
		}
		bound /= refinement
	}
}

// Of this economy's three equilibria, the outer two attract the walk.
func TestAPreviousAnswerChoosesTheEquilibrium(t *testing.T) {
	var first []float64
	for _, start := range [][]float64{{0.2, 0.8}, {0.8, 0.2}} {
		p := problem(t, "mwg-15b6-three")
		p.Previous.Prices = start
		m := New(p, Merrill, 1e6)
		for range m.Rounds(t.Context()) {
		}
		out := m.Outcome()
		if out.End != search.Converged || (out.Prices[0] < 0.5) != (start[0] < 0.5) || floats.EqualApprox(out.Prices, first, 0.1) {
			t.Errorf("from %v: %+v", start, out)
		}
		first = out.Prices
	}
}

func TestTheContextStopsARound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m, rounds := New(problem(t, "table-1"), Merrill, 1e6), 0
	for range m.Rounds(ctx) {
		rounds++
		cancel()
	}
	if out := m.Outcome(); out.End != search.Stopped || rounds != 1 {
		t.Errorf("%+v after %d rounds", out, rounds)
	}
}
