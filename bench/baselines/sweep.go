package main

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
)

var speedup = regexp.MustCompile(`([0-9.]+) speedup`)

// sweep runs the harness's own benchmark, in which one worker and two take
// turns. Each round gives a ratio and not a time, so it reports the median.
func (c *comparison) sweep(ctx context.Context) error {
	output, err := exec.CommandContext(ctx, "go", "test", "-run", "^$", "-bench", "Harness/two-workers", "-benchtime", "1x",
		"-count", strconv.Itoa(c.rounds), "github.com/walraslab/walraslab/bench").CombinedOutput()
	var ratios []float64
	for _, match := range speedup.FindAllSubmatch(output, -1) {
		if ratio, err := strconv.ParseFloat(string(match[1]), 64); err == nil {
			ratios = append(ratios, ratio)
		}
	}
	if err != nil || len(ratios) != c.rounds {
		return fmt.Errorf("the benchmark failed (%v):\n%s", err, output)
	}
	slices.Sort(ratios)
	_, err = fmt.Fprintf(c.out, "A sweep of Table 2b on two workers against one: median %.2f, from %.2f to %.2f.\n",
		(ratios[(c.rounds-1)/2]+ratios[c.rounds/2])/2, ratios[0], ratios[c.rounds-1])
	return err
}
