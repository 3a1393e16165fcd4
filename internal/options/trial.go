package options

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/external"
)

// MaxRepeats bounds the times kept for one run.
const MaxRepeats = 100_000

// A Trial solves an economy and times it.
type Trial struct {
	Solver   solvers.Solver
	Settings solvers.Settings
	// Repeats above 1 are timed after one solve to warm up, and only that one is traced.
	Repeats int
	// Timeout limits each solve. Zero means no limit.
	Timeout time.Duration

	// script is the outside process to end afterwards, if there is one.
	script *external.Script
}

// Trial returns one solve with the options in force.
func (o *Options) Trial() Trial {
	inner := solverTable[o.solver].build(o)
	script, _ := inner.(*external.Script)
	return Trial{Solver: o.around(inner), Settings: solvers.Settings{Tolerance: o.tolerance, Start: o.Start()}, script: script}
}

// Run returns the result and the time of each repeat. A timeout or a panic is
// a result, and ends the repeats. The errors are those of [solvers.Solve].
func (t Trial) Run(ctx context.Context, e *economy.Economy) (*solvers.Result, []time.Duration, error) {
	if t.script != nil {
		defer t.script.Close()
	}
	var times []time.Duration
	checkUniqueness := t.Settings.CheckUniqueness
	for warm := t.Repeats <= 1; ; warm = true {
		t.Settings.CheckUniqueness = checkUniqueness && warm && len(times)+1 >= t.Repeats // the last one's result is kept
		result, panicked, err := t.once(ctx, e)
		switch {
		case err != nil:
			return nil, nil, err
		case panicked || result.Status == solvers.Timeout:
			return result, []time.Duration{result.Elapsed}, nil
		case warm:
			if times = append(times, result.Elapsed); len(times) >= t.Repeats {
				return result, times, nil
			}
		}
		t.Settings.Trace = nil
	}
}

func (t Trial) once(ctx context.Context, e *economy.Economy) (result *solvers.Result, panicked bool, err error) {
	if t.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, t.Timeout)
		defer cancel()
	}
	start := time.Now()
	defer func() {
		if cause := recover(); cause != nil {
			result, panicked = failure(fmt.Sprintf("panic, which is a fault of the program: %v", cause)), true
			result.Elapsed = time.Since(start)
		}
	}()
	result, err = solvers.Solve(ctx, e, t.Solver, t.Settings)
	return result, false, err
}

// failure is a result that has only a reason.
func failure(reason string) *solvers.Result {
	return &solvers.Result{Status: solvers.Failed, Message: reason, Residual: math.NaN(), LocalResidual: math.NaN(), DemandScale: math.NaN()}
}

// Median returns the median of at least one time.
func Median(times []time.Duration) time.Duration {
	sorted, n := slices.Sorted(slices.Values(times)), len(times)
	return (sorted[(n-1)/2] + sorted[n/2]) / 2
}

// NoTrade solves the economy without its trade, as the baseline of the
// equivalent variation. If that has no answer, the warning says why. The error
// is the context's.
func NoTrade(ctx context.Context, e *economy.Economy, timeout time.Duration) (baseline *solvers.Result, warning string, err error) {
	baseline, _, err = Trial{Solver: auto.Solver{}, Timeout: timeout}.Run(ctx, Closed(e))
	if ctx.Err() != nil {
		return nil, "", ctx.Err()
	}
	if err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		baseline = failure(first)
	}
	if !baseline.Status.Usable() {
		warning = "there is no equivalent variation, because no equilibrium was found without trade: " +
			cmp.Or(baseline.Message, baseline.Status.String())
	}
	return baseline, warning, nil
}
