package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/walraslab/walraslab/bench/internal/workload"
	"github.com/walraslab/walraslab/solvers/scarf"
)

func (c *comparison) buildPlainScarf(ctx context.Context) (program, error) {
	return c.build(ctx, "plain_scarf", "-ffast-math", "-lm")
}

func (c *comparison) walk(ctx context.Context) error {
	plain, err := c.buildPlainScarf(ctx)
	if err != nil {
		return err
	}
	w := c.table("Steps a second, against plain_scarf.c",
		"economy\tgrid\tC steps\tour steps\tprice gap\tC ns/step\tour ns/step\tratio\t")
	var ratios []float64
	for _, walk := range workload.Walks() {
		r, err := c.raceWalk(ctx, plain, walk)
		if err != nil {
			return err
		}
		ratios = append(ratios, r.theirs/r.ours)
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%.1g\t%.0f\t%.1f\t%.1f\t\n",
			walk.Economy.Name, walk.Grid, r.theirSteps, r.ourSteps, r.gap, 1e9*r.theirs, 1e9*r.ours, r.theirs/r.ours)
	}
	w.Flush()
	_, err = fmt.Fprintf(c.out, "Geometric mean %.1f, least %.1f.\n", geometricMean(ratios), slices.Min(ratios))
	return err
}

// A walkRace is one walk made by both sides. They break ties differently, so
// their steps and answers may differ a little.
type walkRace struct {
	theirSteps, ourSteps int64
	theirs, ours         float64 // seconds a step
	gap                  float64 // the largest difference between the prices
}

func (c *comparison) raceWalk(ctx context.Context, plain program, walk workload.Walk) (walkRace, error) {
	race, flat := walkRace{theirs: math.Inf(1), ours: math.Inf(1)}, flatten(walk.Economy)
	for range c.rounds {
		a, err := plain.solve(ctx, flat, strconv.Itoa(walk.Grid))
		if err != nil {
			return race, err
		}
		r, err := workload.Solve(ctx, walk.Economy, scarf.Solver{Grid: walk.Grid}, 0)
		if err != nil {
			return race, err
		}
		race.theirSteps, race.theirs = a.Steps, min(race.theirs, a.Seconds/float64(a.Steps))
		race.ourSteps, race.ours = r.Steps, min(race.ours, r.Elapsed.Seconds()/float64(r.Steps))
		for i, price := range r.Prices {
			race.gap = max(race.gap, math.Abs(price.Value-a.Prices[i]))
		}
	}
	return race, nil
}
