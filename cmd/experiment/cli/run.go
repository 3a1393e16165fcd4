package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/campaign"
	"github.com/walraslab/walraslab/internal/results/store"
	"github.com/walraslab/walraslab/solvers"
)

const defaultOut = "results"

func newRunCommand() *cobra.Command {
	var (
		base       campaign.Campaign
		out, shard string
		dryRun     bool
		permission commandFlags
	)
	cmd := &cobra.Command{
		Use:   "run [NAME or FILE ...]",
		Short: "Run experiments and store their results",
		Long: `Run experiments, store each in DIR/NAME as Parquet files, and print what they
found. With no name, run the built-in studies.

Finished runs are kept as they end, so running again does only what is missing
or has changed. A method that fails gives a row that says why.`,
		Example: `  experiment run                           # the built-in studies
  experiment run averaging --out paper
  experiment run sweep.toml --dry-run      # the plan and its size
  experiment run sweep.toml --shard 0/4    # a quarter of it; see 'merge'`,
		ValidArgsFunction: completeFrom(experiments.Experiments()),
		RunE: func(cmd *cobra.Command, names []string) (err error) {
			if base.Workers < 1 {
				return badInput(fmt.Errorf("--workers is %d; it must be at least 1", base.Workers))
			}
			if cmd.Flags().Changed("shard") {
				if base.Shard, err = campaign.ParseShard(shard); err != nil {
					return badInput(err)
				}
			}
			campaigns, err := loadCampaigns(cmd, base, names, out, permission)
			if err != nil {
				return err
			}
			do := runCampaign
			if dryRun {
				do = printPlan
			}
			for i, c := range campaigns {
				if i > 0 {
					fmt.Fprintln(cmd.OutOrStdout())
				}
				if err := do(cmd, c); err != nil {
					return err
				}
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&out, "out", defaultOut, "write each experiment to `DIR`/NAME")
	flags.IntVar(&base.Workers, "workers", runtime.GOMAXPROCS(0), "make `N` runs at a time")
	flags.StringVar(&shard, "shard", "", "run only part `I/N`, with I from 0")
	flags.BoolVar(&base.Force, "force", false, "make every run again")
	flags.BoolVar(&dryRun, "dry-run", false, "show the plan and its size, and write nothing")
	permission.define(cmd)
	flags.StringVar(&permission.dir, "command-dir", "", "run the commands in `DIR`, not in the experiment file's folder")
	cmd.MarkFlagDirname("out")
	return cmd
}

// loadCampaigns makes a copy of base for each experiment, or with no names for
// each built-in study. It reports the mistakes in all of them, before anything is written.
func loadCampaigns(cmd *cobra.Command, base campaign.Campaign, names []string, out string, permission commandFlags) (campaigns []*campaign.Campaign, err error) {
	if out == "" {
		return nil, badInput(errors.New("--out is empty; name a folder"))
	}
	if base.Provenance, err = campaign.Here(); err != nil {
		return nil, err
	}
	builtIn := len(names) == 0
	if builtIn {
		names = experiments.Studies()
	}
	var errs []error
	sources := map[string]string{} // by folder, as a file system that ignores case sees it
	for _, name := range names {
		c := base
		if c.Plan, err = permission.load(name, builtIn); err != nil {
			if store.Exists(name) {
				err = fmt.Errorf("%s is a result; to run it again, name %s", name, filepath.Join(name, harness.SnapshotFile))
			}
			errs = append(errs, err)
			continue
		}
		warn(cmd, c.Plan.Warnings...)
		warn(cmd, confusableColumns(c.Plan.Columns())...)
		c.Dir = filepath.Join(out, c.Plan.Name)
		if other, ok := sources[strings.ToLower(c.Dir)]; ok {
			errs = append(errs, fmt.Errorf("%s and %s would both write to %s; give them different names", other, name, c.Dir))
		}
		sources[strings.ToLower(c.Dir)] = name
		campaigns, errs = append(campaigns, &c), append(errs, c.Check())
	}
	return campaigns, badInput(errors.Join(errs...))
}

// confusableColumns warns of columns whose names differ only in letter case.
func confusableColumns(columns []harness.Column) (warnings []string) {
	first := map[string]string{}
	for _, c := range columns {
		folded := strings.ToLower(c.Name)
		if other, taken := first[folded]; taken {
			warnings = append(warnings, fmt.Sprintf("the columns %q and %q differ only in letter case, which DuckDB and other SQL readers confuse; rename one of the two", other, c.Name))
		}
		first[folded] = c.Name
	}
	return warnings
}

func runCampaign(cmd *cobra.Command, c *campaign.Campaign) error {
	bar := newRunProgress(cmd.ErrOrStderr(), c.Plan.Name)
	c.Progress, c.Failure = bar.update, bar.fail
	// Solves leave much garbage and little else, so Go would collect every few
	// milliseconds. Memory that is held but never touched spaces that out, and,
	// unlike a higher GOGC, does not multiply what a large economy needs.
	ballast := make([]byte, 48<<20)
	defer runtime.KeepAlive(ballast)
	outcome, err := c.Run(cmd.Context())
	bar.clear()
	switch {
	case errors.Is(err, context.Canceled):
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: the finished runs are saved; run again to make the rest%s\n", printable(c.Plan.Name), bar.failures())
		return err
	case err != nil:
		return fmt.Errorf("%s: the result was not written: %w", c.Plan.Name, err)
	}
	warn(cmd, outcome.Warnings...)
	if c.Shard.Count > 0 {
		fmt.Fprint(cmd.OutOrStdout(), outcomeLine(outcome))
		return nil
	}
	return conclude(cmd, outcome.Dir, outcomeLine(outcome))
}

// outcomeLine is a line such as "results/x: 9 runs (4 reused): 8 solved, 1 failed".
func outcomeLine(o *campaign.Outcome) string {
	line := fmt.Sprintf("%s: %s", printable(o.Dir), plural(o.Runs, "run"))
	if o.Reused > 0 {
		line += fmt.Sprintf(" (%d reused)", o.Reused)
	}
	statuses := slices.Sorted(maps.Keys(o.Statuses))
	slices.SortStableFunc(statuses, func(a, b solvers.Status) int { return o.Statuses[b] - o.Statuses[a] })
	separator := ":"
	for _, status := range statuses {
		line, separator = fmt.Sprintf("%s%s %d %s", line, separator, o.Statuses[status], status), ","
	}
	return line + "\n"
}

func printPlan(cmd *cobra.Command, c *campaign.Campaign) error {
	reusable, err := c.Reusable(cmd.Context())
	if err != nil {
		return err
	}
	if replaces := c.Replaces(); replaces != "" {
		warn(cmd, replaces)
	}
	w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s: %s", printable(c.Plan.Name), plural(c.Plan.Len(), "run"))
	if c.Plan.Repeats > 1 {
		fmt.Fprintf(w, ", each timed %d times", c.Plan.Repeats)
	}
	fmt.Fprint(w, "\n  case\tmethod\truns\n")
	for _, b := range c.Plan.Blocks() {
		fmt.Fprintf(w, "  %s\t%s\t%d\n", printable(b.Case), printable(b.Method), b.Runs)
	}
	var swept []string
	for _, column := range c.Plan.Columns() {
		if column.Swept {
			swept = append(swept, printable(column.Name))
		}
	}
	if swept != nil {
		fmt.Fprintf(w, "swept: %s\n", strings.Join(swept, ", "))
	}
	fmt.Fprintf(w, "%s: %d to make, %d to reuse\n", printable(c.ResultDir()), c.Len()-reusable, reusable)
	return w.Flush()
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
