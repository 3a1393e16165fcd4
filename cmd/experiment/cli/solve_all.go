package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers/equilibria"
)

func (j *solveJob) solveAll(ctx context.Context) error {
	stop := showElapsed(j.cmd.ErrOrStderr(), "searching")
	answers, warnings, err := j.findAll(ctx)
	stop()
	if err != nil {
		return err
	}
	warn(j.cmd, warnings...)
	for i, a := range answers {
		for _, w := range a.Warnings {
			warn(j.cmd, fmt.Sprintf("equilibrium %d: %s", i+1, w))
		}
	}
	if j.json {
		err = printJSON(j.cmd.OutOrStdout(), newEquilibriaJSON(answers, warnings))
	} else {
		printEquilibria(j.cmd.OutOrStdout(), j.name, j.economy, answers)
	}
	if err == nil && len(answers) == 0 {
		err = errors.New(j.name + ": no equilibrium was found")
	}
	return err
}

func (j *solveJob) findAll(ctx context.Context) (answers []answer, warnings []string, err error) {
	set, elapsed, err := j.timeSearch(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, found := range set.Equilibria {
		found.Elapsed = elapsed
		a, err := j.present(ctx, found.Result)
		if err != nil {
			return nil, nil, err
		}
		a.index = &found.Index
		answers = append(answers, a)
	}
	return answers, set.Warnings, nil
}

// timeSearch gives the median time of the repeats, which follow one search to warm up.
func (j *solveJob) timeSearch(ctx context.Context) (set *equilibria.Set, median time.Duration, err error) {
	var times []time.Duration
	for warm := j.repeats == 1; len(times) < j.repeats; warm = true {
		start := time.Now()
		if set, err = j.search(ctx); err != nil {
			return nil, 0, err
		}
		if warm {
			times = append(times, time.Since(start))
		}
	}
	return set, options.Median(times), nil
}

func (j *solveJob) search(ctx context.Context) (*equilibria.Set, error) {
	if j.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, j.timeout)
		defer cancel()
	}
	return equilibria.Find(ctx, j.economy, equilibria.Settings{Tolerance: j.options.Tolerance()})
}
