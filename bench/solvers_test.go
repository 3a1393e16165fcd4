package bench

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/walraslab/walraslab/bench/internal/workload"
	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/newton"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

// A timedSolve is one benchmark. Its name has the key=value parts that benchstat reads.
type timedSolve struct {
	name      string
	economy   *economy.Economy
	solver    solvers.Solver
	tolerance float64
}

func (s timedSolve) run(b *testing.B) {
	b.Run(s.name, func(b *testing.B) {
		b.ReportAllocs()
		var steps, pivots float64
		var searching time.Duration
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for b.Loop() {
			r, err := workload.Solve(b.Context(), s.economy, s.solver, s.tolerance)
			if err != nil {
				b.Fatal(err)
			}
			steps, pivots, searching = steps+float64(r.Steps), pivots+float64(r.Pivots), searching+r.Elapsed
		}
		runtime.ReadMemStats(&after)
		b.ReportMetric(float64(searching)/float64(b.N), "search-ns/op")
		b.ReportMetric(steps/float64(b.N), "steps/op")
		if pivots > 0 {
			b.ReportMetric(steps/searching.Seconds(), "steps/s")
			b.ReportMetric(pivots/searching.Seconds(), "pivots/s")
			b.ReportMetric(float64(after.Mallocs-before.Mallocs)/steps, "allocs/step") // the set-up's included
		}
	})
}

func BenchmarkWalk(b *testing.B) {
	for _, w := range workload.Walks() {
		name := fmt.Sprintf("economy=%s/markets=%d/grid=%d", w.Economy.Name, len(w.Economy.Markets()), w.Grid)
		timedSolve{name: name, economy: w.Economy, solver: scarf.Solver{Grid: w.Grid}}.run(b)
	}
}

func BenchmarkBoundary(b *testing.B) {
	e := workload.Builtin("table-1")
	for _, grid := range []int{1000, 100_000} {
		for _, boundary := range []scarf.Boundary{scarf.Natural, scarf.Widen, scarf.Refine} {
			name := fmt.Sprintf("grid=%d/boundary=%s", grid, boundary)
			timedSolve{name: name, economy: e, solver: scarf.Solver{Grid: grid, Boundary: boundary}}.run(b)
		}
	}
}

// The walk is refined, to be short beside the averaging. It is the same in
// each three, so the excess over the barycenter is the linear program's cost.
func BenchmarkAveraging(b *testing.B) {
	for _, e := range []*economy.Economy{
		workload.Builtin("table-1"),
		workload.Builtin("scarf-hansen-14"),
		workload.Generated(generate.Exchange, 10, 1),
		workload.Generated(generate.Exchange, 40, 1),
	} {
		for _, averaging := range []scarf.Averaging{scarf.Barycenter, scarf.LP, scarf.LPLinearized} {
			solver := scarf.Solver{Grid: 4000, Boundary: scarf.Refine, Averaging: averaging}
			timedSolve{name: fmt.Sprintf("economy=%s/averaging=%s", e.Name, averaging), economy: e, solver: solver}.run(b)
		}
	}
}

func BenchmarkNewton(b *testing.B) { exactly(b, newton.Solver{}) }
func BenchmarkAuto(b *testing.B)   { exactly(b, auto.Solver{}) }

func exactly(b *testing.B, solver solvers.Solver) {
	for _, family := range append(workload.Families, generate.Units) {
		for _, size := range workload.Sizes {
			name := fmt.Sprintf("family=%s/goods=%d", family, size)
			timedSolve{name: name, economy: workload.Generated(family, size, 1), solver: solver}.run(b)
		}
	}
	timedSolve{name: "family=regional/goods=1000", economy: workload.Large(), solver: solver}.run(b)
}

func BenchmarkRestart(b *testing.B) {
	for _, family := range workload.Families {
		for _, size := range []int{5, 10, 20} {
			name := fmt.Sprintf("family=%s/goods=%d", family, size)
			timedSolve{name, workload.Generated(family, size, 1), scarf.Restart{}, 1e-5}.run(b)
		}
	}
}

func BenchmarkTrade(b *testing.B) {
	for _, directions := range []trade.Directions{trade.Free, trade.Enumerate, trade.Allocation} {
		for _, e := range regions() {
			name := fmt.Sprintf("directions=%s/economy=%s", directions, e.Name)
			timedSolve{name: name, economy: e, solver: trade.Model{Directions: directions}}.run(b)
		}
	}
}

func BenchmarkAllocation(b *testing.B) {
	for _, closure := range []alloc.Closure{alloc.Funded, alloc.Report} {
		for _, e := range regions() {
			name := fmt.Sprintf("closure=%s/economy=%s", closure, e.Name)
			timedSolve{name: name + "/inner=auto", economy: e, solver: alloc.Model{Closure: closure}}.run(b)
			timedSolve{name: name + "/inner=scarf", economy: e, solver: alloc.Model{Closure: closure, Inner: scarf.Solver{}}}.run(b)
		}
	}
}

// regions are the report's, and generated ones with ever more traded goods.
func regions() []*economy.Economy {
	all := []*economy.Economy{workload.Builtin("table-2b")}
	for _, traded := range []int{2, 4, 8} {
		all = append(all, workload.Generated(generate.Trading, traded, 1))
	}
	return all
}
