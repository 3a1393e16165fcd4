package bench

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/bench/internal/workload"
	"github.com/walraslab/walraslab/economy/calibrate"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/cone"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// BenchmarkScale solves sparse economies of growing size.
func BenchmarkScale(b *testing.B) {
	run := func(f generate.Family, size int) {
		b.Run(fmt.Sprintf("family=%s/markets=%d", f, size), func(b *testing.B) {
			timedSolve{name: "solver=auto", economy: workload.Generated(f, size, 1), solver: auto.Solver{}}.run(b)
		})
	}
	for _, f := range []generate.Family{generate.Growth, generate.Generations, generate.Regions} {
		run(f, 4000)
		run(f, 40_000)
	}
	run(generate.Growth, 100_000)
}

// BenchmarkCone sets the polar-cone search against the restart method, and then goes beyond its reach.
func BenchmarkCone(b *testing.B) {
	for _, f := range []generate.Family{generate.Activity, generate.Regional} {
		e := workload.Generated(f, 30, 1)
		timedSolve{fmt.Sprintf("family=%s/goods=30/solver=cone", f), e, cone.Solver{}, 1e-6}.run(b)
		timedSolve{fmt.Sprintf("family=%s/goods=30/solver=restart", f), e, scarf.Restart{MaxSteps: 50_000_000}, 1e-6}.run(b)
	}
	timedSolve{name: "family=regional/goods=1000/solver=cone", economy: workload.Large(), solver: cone.Solver{}}.run(b)
}

// BenchmarkCalibrate calibrates a table of the size of the United States' detailed
// one, with a third of its cells filled, and solves it with its taxes cut by a fifth.
func BenchmarkCalibrate(b *testing.B) {
	const sectors = 389
	const recipe = `file = "table.csv"
balance = true
accounts = { sectors = ["s*"], factors = ["labor", "capital"], taxes = ["tax"], households = ["people"], world = ["abroad"] }`
	var labels []string
	for k := range sectors {
		labels = append(labels, fmt.Sprint("s", k))
	}
	random, table := rand.New(rand.NewPCG(1, 1)), new(bytes.Buffer)
	fmt.Fprintf(table, ",%s,people,abroad", strings.Join(labels, ","))
	for r, label := range append(labels, "labor", "capital", "tax", "abroad") {
		fmt.Fprint(table, "\n", label)
		for c := range sectors + 2 {
			size := 0.0
			if (r < sectors) != (c < sectors) {
				size = 50
			} else if r < sectors && random.IntN(3) == 0 {
				size = 1
			}
			fmt.Fprintf(table, ",%.3f", size*(0.5+random.Float64()))
		}
	}
	for b.Loop() {
		c, err := calibrate.Parse(b.Context(), "recipe.toml", []byte(recipe), func(string) ([]byte, error) { return table.Bytes(), nil })
		if err == nil {
			err = c.Economy.Scale("tax.*.rate", 0.8)
		}
		if err == nil {
			_, err = workload.Solve(b.Context(), c.Economy, auto.Solver{}, 0)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
