// Package workload names the economies on which speed is measured, for the
// benchmarks and the comparison with C alike.
package workload

import (
	"context"
	"fmt"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/solvers"
)

// A Walk is an economy and the grid to walk on.
type Walk struct {
	Economy *economy.Economy
	Grid    int
}

// Walks returns the walks on which steps a second are measured, from 9 to 80
// markets.
func Walks() []Walk {
	return []Walk{
		{Builtin("table-1"), 10000},
		{Builtin("scarf-exchange-10"), 10000},
		{Builtin("scarf-hansen-14"), 4000},
		{Generated(generate.Activity, 20, 1), 400},
		{Generated(generate.Regional, 20, 1), 400},
		{Generated(generate.Exchange, 40, 1), 800},
		{Generated(generate.Exchange, 80, 1), 400},
	}
}

// Time to an exact answer is measured on each of these families at each size.
var (
	Families = []generate.Family{generate.Exchange, generate.Complements, generate.Activity, generate.Regional}
	Sizes    = []int{10, 30, 100}
)

// Large returns the economy that shows the exact solvers at full stretch.
func Large() *economy.Economy { return Generated(generate.Regional, 1000, 1) }

// Builtin returns a built-in economy, and panics if the name is wrong.
func Builtin(name string) *economy.Economy {
	data, ok := experiments.Economy(name)
	if !ok {
		panic("no built-in economy " + name)
	}
	return must(economy.Parse(name, data))
}

// Generated returns a generated economy, and panics if the size is wrong.
func Generated(f generate.Family, size int, seed uint64) *economy.Economy {
	return must(generate.New(f, size, seed))
}

func must(e *economy.Economy, err error) *economy.Economy {
	if err != nil {
		panic(err)
	}
	return e
}

// Solve is [solvers.Solve], except that a result with no answer is an error:
// the time that it takes to fail must not pass for speed.
func Solve(ctx context.Context, e *economy.Economy, solver solvers.Solver, tolerance float64) (*solvers.Result, error) {
	r, err := solvers.Solve(ctx, e, solver, solvers.Settings{Tolerance: tolerance})
	if err == nil && !r.Status.Usable() {
		err = fmt.Errorf("%s: status %s: %s", e.Name, r.Status, r.Message)
	}
	return r, err
}
