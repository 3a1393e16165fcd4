package main

import (
	"context"
	"fmt"
	"maps"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
)

var speedup = regexp.MustCompile(`two-workers-against-one/([a-z]+).* ([0-9.]+) speedup`)

// sweep runs the harness's own benchmark, in which one worker and two take
// turns. Each round gives a ratio and not a time, so it reports the median.
func (c *comparison) sweep(ctx context.Context) error {
	output, err := exec.CommandContext(ctx, "go", "test", "-run", "^$", "-bench", "Harness/two-workers", "-benchtime", "1x",
		"-count", strconv.Itoa(c.rounds), "github.com/walraslab/walraslab/bench").CombinedOutput()
	ratios := make(map[string][]float64) // by solver
	for _, match := range speedup.FindAllStringSubmatch(string(output), -1) {
		if ratio, err := strconv.ParseFloat(match[2], 64); err == nil {
			ratios[match[1]] = append(ratios[match[1]], ratio)
		}
	}
	if err != nil || len(ratios) == 0 {
		return fmt.Errorf("the benchmark failed (%v):\n%s", err, output)
	}
	w := c.table("A sweep of Table 2b on two workers against one", "solver\tmedian\tleast\tmost\t")
	for _, solver := range slices.Sorted(maps.Keys(ratios)) {
		r := slices.Sorted(slices.Values(ratios[solver]))
		fmt.Fprintf(w, "%s\t%.2f\t%.2f\t%.2f\t\n", solver, (r[(len(r)-1)/2]+r[len(r)/2])/2, r[0], r[len(r)-1])
	}
	return w.Flush()
}
