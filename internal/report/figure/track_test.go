package figure

import (
	"math"
	"slices"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// The solver averages its own final set, so the two agree only if the tracker
// has followed every replacement.
func TestTrackerEndsAtTheSolversFinalSet(t *testing.T) {
	e := &economy.Economy{Goods: []string{"x", "y", "z"}, Consumers: []economy.Consumer{{
		Name: "c", Form: economy.CobbDouglas, Weights: economy.Bundle{"x": 0.62, "y": 0.27, "z": 0.11}, Endowment: economy.Bundle{"x": 1, "y": 1, "z": 1},
	}}}
	for _, corner := range e.Goods {
		for _, solver := range []scarf.Solver{{Grid: 20}, {Grid: 100, Bounds: map[string]int{"x": 55, "y": 20}}, {Grid: 100, Boundary: scarf.Refine}} {
			solver.StartCorner = corner
			tracker := Tracker{Walk: Walk{Goods: [3]string(e.Goods)}}
			result, err := solvers.Solve(t.Context(), e, solver, solvers.Settings{Trace: func(s solvers.Step) {
				tracker.Step(s.Number, s.Grid, Prices(s.Point), s.Label)
			}})
			if err != nil {
				t.Fatal(err)
			}
			sets := tracker.leg().Sets
			for i, price := range centre(sets[len(sets)-1]) {
				if math.Abs(price-result.Prices[i].Value) > 1e-12 {
					t.Errorf("%+v: the last set has %s at %g, and the answer at %g", solver, e.Goods[i], price, result.Prices[i].Value)
				}
			}
			if got := texts(t, SVG(tracker.Walk)); !slices.Contains(got, "price of z = 1") || !slices.Contains(got, "start") {
				t.Errorf("the figure says only %q", got)
			}
		}
	}
}
