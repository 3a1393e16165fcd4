package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/policy"
)

// A solveJob is one use of the solve command.
type solveJob struct {
	cmd *cobra.Command
	solveFlags

	// prepare sets these from the flags.
	name     string
	economy  *economy.Economy
	options  *options.Options
	hasWorld bool // even if the model leaves it out

	// watchers are told of each step.
	watchers []func(solvers.Step)
}

func newSolveCommand() *cobra.Command {
	job := new(solveJob)
	job.cmd = &cobra.Command{
		Use:   "solve ECONOMY",
		Short: "Compute one economy's equilibrium",
		Long: `Solve computes an equilibrium, and prints it as tables like the 1972 report's.
ECONOMY is a file, a recipe, a built-in name, or FAMILY-SIZE-SEED for a generated economy.
With no options the answer is exact. The exit status is 1 if there is no usable answer.`,
		Example: `  experiment solve table-2a
  experiment solve region.toml --numeraire labour --json
  experiment solve table-2b --set world.prices.steel=2
  experiment solve table-1 --solver scarf --grid 1000 --averaging lp-linearized
  experiment solve table-3 --model allocation --alloc-grid 500 --alloc-boundary refine
  experiment solve tariff --scale 'tax.*.rate=0.8'
  experiment solve model.toml --benchmark
  experiment solve kehoe-4 --all
  experiment solve scarf-1960 --solver scarf --grid 20 --plot walk.svg
  experiment solve regional-100-1 --repeats 10`,
		Args:              oneArgument("economy"),
		ValidArgsFunction: completeFrom(experiments.Economies()),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := job.prepare(args[0]); err != nil {
				return badInput(err)
			}
			if job.benchmark {
				return job.checkBenchmark()
			}
			if job.all {
				return job.solveAll(cmd.Context())
			}
			return job.solve(cmd.Context())
		},
	}
	job.define(job.cmd)
	return job.cmd
}

const baselineNoTrade, baselineBenchmark = "no-trade", "benchmark"

// An answer is a result as the user asked to see it.
type answer struct {
	*solvers.Result
	numeraire string // empty if prices sum to 1
	// baseline is what the changes are against, if anything. Against no trade there are only equivalent variations.
	baseline string
	changes  policy.Changes
	index    *int // only among all equilibria
}

func (j *solveJob) solve(ctx context.Context) error {
	stop, draw := j.showWork(), j.startPlot()
	a, err := j.compute(ctx)
	stop()
	if err != nil {
		return err
	}
	plotErr := draw(a.Result)
	warn(j.cmd, a.Warnings...)
	if j.json {
		err = printJSON(j.cmd.OutOrStdout(), newAnswerJSON(a))
	} else {
		j.printHeading()
		out := bufio.NewWriter(j.cmd.OutOrStdout())
		printAnswer(out, j.economy, a)
		err = out.Flush()
	}
	if err = errors.Join(err, plotErr); err == nil && !a.Status.Usable() {
		err = fmt.Errorf("%s: no usable answer: the status is %s", j.name, a.Status)
	}
	return err
}

// showWork starts the trace, or else the clock.
func (j *solveJob) showWork() (stop func()) {
	if !j.trace {
		return showElapsed(j.cmd.ErrOrStderr(), "solving")
	}
	w := j.cmd.OutOrStdout()
	if j.json { // which must stay one object
		w = j.cmd.ErrOrStderr()
	}
	t := newTracer(w)
	j.watchers = append(j.watchers, t.step)
	return t.close
}

func (j *solveJob) compute(ctx context.Context) (answer, error) {
	trial := j.options.Trial()
	trial.Repeats, trial.Timeout, trial.Settings.CheckUniqueness = j.repeats, j.timeout, true
	if len(j.watchers) > 0 {
		trial.Settings.Trace = func(step solvers.Step) {
			for _, watch := range j.watchers {
				watch(step)
			}
		}
	}
	result, times, err := trial.Run(ctx, j.economy)
	if err != nil {
		return answer{}, err
	}
	result.Elapsed = options.Median(times)
	return j.present(ctx, result)
}

// present puts a result in the numeraire, and sets it against its baseline.
func (j *solveJob) present(ctx context.Context, result *solvers.Result) (answer, error) {
	a := answer{Result: result}
	if j.numeraire != "" && result.Prices != nil {
		if in, err := result.In(j.numeraire); err == nil {
			a.Result, a.numeraire = in, j.numeraire
		} else if result.Status.Usable() {
			return a, badInput(fmt.Errorf("--numeraire: %w", err))
		}
	}
	switch {
	case !result.Status.Usable():
	case j.economy.World != nil:
		return j.againstNoTrade(ctx, a)
	case policy.HasBenchmark(j.economy):
		return j.againstBenchmark(ctx, a)
	}
	return a, nil
}

func (j *solveJob) againstBenchmark(ctx context.Context, a answer) (answer, error) {
	if j.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, j.timeout)
		defer cancel()
	}
	benchmark, err := policy.NewBenchmark(ctx, j.economy)
	if err != nil {
		return a, err
	}
	if benchmark.Warning != "" {
		a.Warnings = append(a.Warnings, benchmark.Warning)
	}
	a.baseline, a.changes = baselineBenchmark, benchmark.Compare(a.Result, j.numeraire)
	return a, nil
}

func (j *solveJob) againstNoTrade(ctx context.Context, a answer) (answer, error) {
	a.baseline = baselineNoTrade
	baseline, warning, err := options.NoTrade(ctx, j.economy, j.timeout)
	if err != nil {
		return a, err
	}
	if warning == "" && j.numeraire != "" {
		if baseline, err = baseline.In(j.numeraire); err != nil {
			warning = fmt.Sprintf("there is no equivalent variation, because the numeraire %q is free without trade", j.numeraire)
		}
	}
	if warning != "" {
		a.Warnings = append(a.Warnings, warning)
	} else {
		a.changes.EquivalentVariations = solvers.EquivalentVariation(a.Result, baseline)
	}
	return a, nil
}
