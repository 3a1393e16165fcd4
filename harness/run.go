package harness

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/policy"
)

// A Run is one method, with one choice of its options, on one economy.
type Run struct {
	plan    *Plan
	caseDef *caseDef
	values  []Setting // of the case's sweep
	method  string
	given   options.Options
}

// ID identifies the run by the content of its economy and of any script, the options in force,
// and the names of its case and method. It is the same on every machine, and
// wherever the run stands in the plan.
func (r Run) ID() string {
	c := r.caseDef
	key := make([]byte, 0, 512)
	if c.base != nil {
		key = append(key, c.base.digest[:]...)
	} else {
		key = append(key, c.family.String()...)
	}
	inForce := r.given.For(c.samples[0])
	key = r.plan.commands.appendDigests(key, inForce.Command())
	settings := append(optionSettings(inForce, (*options.Option).Identifies), r.values...)
	slices.SortFunc(settings, func(a, b Setting) int { return strings.Compare(a.Name, b.Name) })
	texts := []string{c.name, r.method}
	for _, s := range settings {
		texts = append(texts, s.Name, s.String())
	}
	for _, text := range texts {
		key = append(append(strconv.AppendInt(append(key, ' '), int64(len(text)), 10), ':'), text...)
	}
	sum := sha256.Sum256(key)
	return hex.EncodeToString(sum[:16])
}

// optionSettings lists the options that are wanted, with their values in o.
func optionSettings(o *options.Options, wanted func(*options.Option, *options.Options) bool) []Setting {
	settings := make([]Setting, 0, 8)
	for _, opt := range options.All() {
		if wanted(opt, o) {
			settings = append(settings, settingOf(opt, o))
		}
	}
	return settings
}

// outline returns the part of the run's row that is known without solving.
func (r Run) outline() Row {
	row, _ := r.describe(r.instance(false))
	return row
}

func (r Run) describe(in *instance) (Row, *options.Options) {
	c := r.caseDef
	e := in.economy
	if e == nil {
		e = c.samples[0]
	}
	inForce := r.given.For(e)
	row := Row{
		RunID: r.ID(), Experiment: r.plan.Name, Case: c.name, Method: r.method,
		Markets: len(e.Goods) + len(e.Bads) + (len(e.PublicGoods)+len(e.PublicBads))*len(e.Consumers), Settings: optionSettings(inForce, (*options.Option).Has),
	}
	if c.base == nil {
		row.Family, row.Seed = c.family.String(), some(int64(r.values[1].Number))
		row.Settings = append(row.Settings, r.values[0])
	}
	row.Settings = append(row.Settings, r.values[c.paths():]...)
	return row, inForce
}

// Execute solves the economy and grades the answer. Whatever becomes of the
// method is a row: the only error is that of a context that has ended.
//
// If the plan has repeats, they follow one solve to warm up, and their times
// mean most when nothing else is running.
func (r Run) Execute(ctx context.Context) (Row, error) { return r.execute(ctx, r.plan.Repeats) }

func (r Run) execute(ctx context.Context, repeats int) (row Row, err error) {
	in := r.instance(false)
	row, inForce := r.describe(in)
	defer func(blank Row) {
		if cause := recover(); cause != nil {
			row = blank
			row.Status, row.Message = solvers.Failed, fmt.Sprintf("panic while grading, which is a fault of the program: %v", cause)
		}
		if err = ctx.Err(); err != nil {
			row = Row{}
		}
	}(row)

	if in.err != nil {
		row.Status, row.Message = solvers.Failed, oneLine(in.err)
		return row, nil
	}
	whole := in.economy
	if !inForce.Trades() && whole.World != nil {
		in = r.instance(true)
	}
	if inForce.Command() != nil && !r.plan.commands.place(inForce) {
		row.Status, row.Message = solvers.Skipped, "the method runs a command, and commands have not been allowed"
		return row, nil
	}
	trial := inForce.Trial()
	trial.Repeats, trial.Timeout = repeats, r.plan.Timeout
	result, times, err := trial.Run(ctx, in.economy)
	if err != nil {
		row.Status, row.Message = refused(whole, in.economy, err)
		return row, nil
	}
	row.Times = times
	row.record(result, inForce)
	if result.Status.Usable() {
		r.grade(ctx, &row, result, in)
	}
	return row, nil
}

// refused tells a sweep that reached an impossible economy from a method that
// does not suit a sound one.
func refused(whole, solved *economy.Economy, err error) (solvers.Status, string) {
	if invalid := whole.Check(); invalid != nil {
		return solvers.Failed, "the economy is not valid: " + oneLine(invalid)
	}
	if solved.Check() != nil {
		return solvers.Skipped, "the economy cannot do without trade: " + oneLine(err)
	}
	return solvers.Skipped, oneLine(err)
}

func oneLine(err error) string { return strings.ReplaceAll(err.Error(), "\n", "; ") }

// grade adds what needs other solves: the errors, and the gains from trade or from the policy.
func (r Run) grade(ctx context.Context, row *Row, result *solvers.Result, in *instance) {
	limit := max(r.plan.Timeout, gradingTime)
	distance := in.distance(ctx, result, limit)
	row.PriceError, row.AllocationError = some(distance.Price), some(distance.Allocation)
	row.warn(distance.Warning)
	row.warn(distance.Others)

	var changes policy.Changes
	if in.economy.World != nil {
		baseline, warning := r.instance(true).baseline(ctx, limit)
		if row.warn(warning); baseline != nil {
			changes.EquivalentVariations = solvers.EquivalentVariation(result, baseline)
		}
	} else if benchmark := in.benchmark(ctx, limit); benchmark != nil {
		row.warn(benchmark.Warning)
		changes = benchmark.Compare(result, "")
	}
	row.Values = valuesOf(result, changes)
}
