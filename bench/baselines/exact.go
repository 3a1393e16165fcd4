package main

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/walraslab/walraslab/bench/internal/workload"
	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
)

const (
	// Siconos stops by a measure of its own, so its answer counts as exact with
	// a residual ten times what ours must reach.
	theirTolerance = 10 * solvers.DefaultTolerance
	// solvesARound is what siconos_newton.c takes the fastest of.
	solvesARound = 5
)

func (c *comparison) buildSiconos(ctx context.Context) (program, error) {
	return c.build(ctx, "siconos_newton", "-I/usr/include/siconos", "-I/usr/include/siconos/numerics", "-lsiconos_numerics", "-lm")
}

func (c *comparison) exact(ctx context.Context) error {
	siconos, err := c.buildSiconos(ctx)
	if err != nil {
		return err
	}
	w := c.table(fmt.Sprintf("Time to a residual of %g, against siconos_newton.c: geometric means over the seeds that it solves to %g",
		solvers.DefaultTolerance, theirTolerance),
		"family\tgoods\tC solves\tC steps\tour steps\tC µs\tour µs\tratio\twhole call µs\t")
	var ratios, wholeRatios []float64
	for _, family := range workload.Families {
		for _, size := range workload.Sizes {
			r, solved, err := c.raceFamily(ctx, siconos, family, size)
			if err != nil {
				return err
			}
			fmt.Fprintf(w, "%s\t%d\t%d of %d\t", family, size, solved, c.seeds)
			if solved == 0 {
				fmt.Fprintln(w, "\t\t\t\t\t\t")
				continue
			}
			ratios, wholeRatios = append(ratios, r.theirs/r.ours), append(wholeRatios, r.theirs/r.whole)
			fmt.Fprintf(w, "%.0f\t%.0f\t%.1f\t%.1f\t%.1f\t%.1f\t\n", r.theirSteps, r.ourSteps, 1e6*r.theirs, 1e6*r.ours, r.theirs/r.ours, 1e6*r.whole)
		}
	}
	w.Flush()
	_, err = fmt.Fprintf(c.out, "Geometric mean %.1f. We solve every seed.\n"+
		"For the whole call, which also checks the economy, resolves its names, and grades and names the answer: %.1f.\n",
		geometricMean(ratios), geometricMean(wholeRatios))
	return err
}

// An exactRace is one economy solved by both sides, or the mean of several.
type exactRace struct {
	theirSteps, ourSteps float64
	theirs, ours         float64 // seconds of solving
	whole                float64 // seconds in our call of solvers.Solve
}

func (c *comparison) raceFamily(ctx context.Context, siconos program, f generate.Family, size int) (mean exactRace, solved int, err error) {
	var theirSteps, ourSteps, theirs, ours, whole []float64
	for seed := range uint64(c.seeds) {
		r, ok, err := c.raceExact(ctx, siconos, workload.Generated(f, size, seed+1))
		if err != nil {
			return mean, 0, err
		}
		if ok {
			theirSteps, ourSteps = append(theirSteps, r.theirSteps), append(ourSteps, r.ourSteps)
			theirs, ours, whole = append(theirs, r.theirs), append(ours, r.ours), append(whole, r.whole)
		}
	}
	g := geometricMean
	return exactRace{g(theirSteps), g(ourSteps), g(theirs), g(ours), g(whole)}, len(ours), nil
}

// raceExact reports whether Siconos solves e. That we do not is an error.
func (c *comparison) raceExact(ctx context.Context, siconos program, e *economy.Economy) (race exactRace, ok bool, err error) {
	race = exactRace{theirs: math.Inf(1), ours: math.Inf(1), whole: math.Inf(1)}
	flat := flatten(e)
	for range c.rounds {
		for range solvesARound {
			began := time.Now()
			r, err := workload.Solve(ctx, e, auto.Solver{}, solvers.DefaultTolerance)
			if err != nil {
				return race, false, err
			}
			race.whole = min(race.whole, time.Since(began).Seconds())
			race.ourSteps, race.ours = float64(r.Steps), min(race.ours, r.Elapsed.Seconds())
		}
		a, err := siconos.solve(ctx, flat)
		if err != nil || residual(e, a.Prices, a.Levels) > theirTolerance {
			return race, false, err
		}
		race.theirSteps, race.theirs = float64(a.Steps), min(race.theirs, a.Seconds)
	}
	return race, true, nil
}

func (c *comparison) large(ctx context.Context) error {
	e, fastest := workload.Large(), time.Duration(math.MaxInt64)
	var r *solvers.Result
	for range c.rounds {
		var err error
		if r, err = workload.Solve(ctx, e, auto.Solver{}, solvers.DefaultTolerance); err != nil {
			return err
		}
		fastest = min(fastest, r.Elapsed)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory) // Sys never falls
	_, err := fmt.Fprintf(c.out, "%s: residual %.1g after %d steps and %.3f s. This process has held at most %d MB.\n",
		e.Name, r.Residual, r.Steps, fastest.Seconds(), memory.Sys/1e6)
	return err
}

// residual grades another program's answer.
func residual(e *economy.Economy, prices, levels []float64) float64 {
	var r solvers.Result
	for i, name := range e.Markets() {
		r.Prices = append(r.Prices, solvers.Amount{Name: name, Value: prices[i]})
	}
	for j, p := range e.Producers {
		r.Levels = append(r.Levels, solvers.Amount{Name: p.Name, Value: levels[j]})
	}
	return testkit.Residual(e, &r)
}
