package equilibria_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/equilibria"
)

func TestASavedEquilibriumKeepsItsIndex(t *testing.T) {
	data, err := json.Marshal(equilibria.Equilibrium{Result: &solvers.Result{Steps: 5, DemandScale: math.NaN()}, Index: -1})
	if err != nil {
		t.Fatal(err)
	}
	var saved equilibria.Equilibrium
	if err := json.Unmarshal(data, &saved); err != nil {
		t.Fatal(err)
	}
	if saved.Index != -1 || saved.Steps != 5 || !math.IsNaN(saved.DemandScale) {
		t.Errorf("%s gives index %d and %+v", data, saved.Index, saved.Result)
	}
}
