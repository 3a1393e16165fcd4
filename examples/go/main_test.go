package main

import (
	"testing"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/solvers"
)

func TestTheMethodSolvesAnExchangeEconomy(t *testing.T) {
	e, err := generate.New(generate.Exchange, 10, 1)
	if err != nil {
		t.Fatal(err)
	}
	r, err := solvers.Solve(t.Context(), e, solvers.Use(relative{0.5}), solvers.Settings{})
	if err != nil || r.Status != solvers.Solved {
		t.Errorf("%+v, %v", r, err)
	}
}
