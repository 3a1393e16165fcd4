package solvers_test

import (
	"testing"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// Each of these economies is left unsolved, within the steps allowed, if the one safeguard is taken out. They
// were found by doing that on some 30,000 random economies.
func TestEachSafeguardHasAnEconomyThatNeedsIt(t *testing.T) {
	for _, c := range []struct {
		safeguard string
		solver    solvers.Solver
		tolerance float64
		seeds     []uint64
	}{
		{"starting a market's counterpart", auto.Solver{}, 1e-10, []uint64{7855, 9163, 29581}},
		{"keeping tiny prices", auto.Solver{}, 1e-10, []uint64{9575, 11134, 14318}},
		{"refining a descent in logarithms", auto.Solver{MaxSteps: 200}, 1e-10, []uint64{23, 32, 82}},
		{"the homotopy", auto.Solver{MaxSteps: 200}, 1e-10, []uint64{255, 1428}},
		{"steps in logarithms", auto.Solver{}, 1e-10, []uint64{22475, 4403}},
		{"scattered starts", auto.Solver{}, 1e-10, []uint64{3290, 18211}},
		{"falling back on the cone", auto.Solver{}, 1e-10, []uint64{27799}},
		{"falling back on Merrill's method", auto.Solver{}, 1e-10, []uint64{11265}},
		{"shutting down traces", scarf.Restart{MaxSteps: 20_000}, 1e-6, []uint64{5, 75, 104}},
	} {
		for _, seed := range c.seeds {
			e := testkit.Random(testkit.Extreme, seed)
			r, err := solvers.Solve(t.Context(), e, c.solver, solvers.Settings{Tolerance: c.tolerance})
			if err != nil {
				t.Fatal(err)
			}
			if r.Status != solvers.Solved || !(testkit.Residual(e, r) <= c.tolerance) {
				t.Errorf("%s, seed %d: %v (%s)", c.safeguard, seed, r.Status, r.Message)
			}
		}
	}
}

// With the default tolerances alone, each of these walks is a numerical failure.
func TestAWalkIsRetriedWithOtherTolerances(t *testing.T) {
	for seed, solver := range map[uint64]scarf.Solver{2358: {Grid: 200}, 3029: {Grid: 1_000_000, Boundary: scarf.Refine}} {
		if r := solve(t, testkit.Random(testkit.Extreme, seed), solver); !r.Status.Usable() {
			t.Errorf("seed %d: %v (%s)", seed, r.Status, r.Message)
		}
	}
}

// A grid leaves the hidden price of room a little off, which may flatter an answer.
func TestAnAnswerWithBadsIsGradedAsShown(t *testing.T) {
	for seed := range uint64(6) {
		e := testkit.Generate(t, generate.Bads, 10, 5000+seed)
		r, err := solvers.Solve(t.Context(), e, scarf.Restart{}, solvers.Settings{Tolerance: 1e-3})
		if err != nil {
			t.Fatal(err)
		}
		if shown := testkit.Residual(e, r); !(r.Residual >= shown*(1-1e-6)) {
			t.Errorf("%s: the residual is %g, but from the prices shown %g", e.Name, r.Residual, shown)
		}
	}
}
