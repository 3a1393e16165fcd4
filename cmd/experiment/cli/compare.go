package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"golang.org/x/perf/benchunit"

	"github.com/walraslab/walraslab/internal/results/compare"
)

// compareLines is how many runs each list shows without --all.
const compareLines = 20

func newCompareCommand() *cobra.Command {
	var (
		settings  compare.Settings
		threshold string
		all       bool
	)
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Show what changed between two results",
		Long: `Compare the answers, statuses, step counts and times of two results. OLD and
NEW are each an experiment's folder, or a folder of them.

Changed answers, worse statuses and missing runs exit 1. Times do only with
--time-threshold, and only if the slowdown is significant.`,
		Example: `  experiment compare before after
  experiment compare before/averaging after/averaging --tolerance 1e-6
  experiment compare before after --time-threshold 10%`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if !(settings.Tolerance >= 0) || math.IsInf(settings.Tolerance, 0) {
				return badInput(fmt.Errorf("--tolerance is %g; it must be a finite number, 0 or more", settings.Tolerance))
			}
			settings.Slowdown = math.Inf(1)
			if cmd.Flags().Changed("time-threshold") {
				if settings.Slowdown, err = parsePercent(threshold); err != nil {
					return badInput(err)
				}
			}
			lines := compareLines
			if all {
				lines = math.MaxInt
			}
			return compareFolders(cmd, args[0], args[1], settings, lines)
		},
	}
	flags := cmd.Flags()
	flags.Float64Var(&settings.Tolerance, "tolerance", 1e-9, "the change that an answer may show: absolute up to 1, relative above")
	flags.StringVar(&threshold, "time-threshold", "", "fail if a time grew by more than this `percentage`")
	flags.BoolVar(&all, "all", false, "list every run that differs")
	return cmd
}

func parsePercent(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
	if err != nil || !(x >= 0) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("--time-threshold is %q; write a percentage, such as 10%%", text)
	}
	return x / 100, nil
}

func compareFolders(cmd *cobra.Command, before, after string, settings compare.Settings, lines int) error {
	pairs, err := compare.Folders(before, after)
	if err != nil {
		return badInput(err)
	}
	out, regressions, timed := cmd.OutOrStdout(), 0, false
	for _, pair := range pairs {
		name := printable(pair.Name)
		switch {
		case pair.Old == "":
			fmt.Fprintf(out, "%s: only in %s\n", name, printable(after))
		case pair.New == "":
			fmt.Fprintf(out, "%s: missing from %s\n", name, printable(after))
			regressions++
		default:
			report, err := pair.Compare(cmd.Context(), settings)
			if err != nil {
				return badInput(err)
			}
			for _, warning := range report.Warnings {
				warn(cmd, pair.Name+": "+warning)
			}
			printDifferences(out, name, report, lines)
			printTimes(out, report.Times, lines)
			regressions, timed = regressions+report.Regressions(), timed || report.Times.Testable
		}
	}
	switch {
	case regressions > 0:
		return fmt.Errorf("%s from %s to %s", plural(regressions, "regression"), before, after)
	case !timed && !math.IsInf(settings.Slowdown, 0):
		return badInput(errors.New("there are too few timings to hold to --time-threshold; set repeats = 6 or more in the experiment"))
	}
	return nil
}

func printDifferences(out io.Writer, name string, r *compare.Report, lines int) {
	verdict := "no regression"
	if n := r.Regressions(); n > 0 {
		verdict = plural(n, "regression")
	}
	fmt.Fprintf(out, "%s: %s compared, %s\n", name, plural(r.Matched, "run"), verdict)
	for kind, differences := range r.Differences {
		if len(differences) == 0 {
			continue
		}
		fmt.Fprintf(out, "\n  %s: %d\n", compare.Kind(kind), len(differences))
		for _, d := range differences[:min(lines, len(differences))] {
			fmt.Fprintf(out, "    %s\n", printable(strings.TrimSuffix(d.Run+": "+d.Detail, ": ")))
		}
		printRest(out, len(differences)-lines)
	}
}

func printRest(out io.Writer, n int) {
	if n > 0 {
		fmt.Fprintf(out, "    and %d more; --all lists them\n", n)
	}
}

func printTimes(out io.Writer, times compare.Times, lines int) {
	if len(times.Methods) == 0 {
		return
	}
	seconds := func(x float64) string { return benchunit.Scale(x, benchunit.Decimal) + "s" }
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	defer w.Flush()
	fmt.Fprint(w, "\n  time by method\truns\told\tnew\tmedian new/old\n")
	for _, m := range times.Methods {
		fmt.Fprintf(w, "    %s\t%d\t%s\t%s\t%.3f ± %s\n",
			printable(m.Method), m.Runs, seconds(m.Old), seconds(m.New), m.Ratio.Center, m.Ratio.PctRangeString())
	}
	runs := times.Runs
	if len(runs) > lines {
		// Keep those whose change is surest.
		runs = slices.SortedStableFunc(slices.Values(runs), func(a, b compare.RunTime) int { return cmp.Compare(a.Test.P, b.Test.P) })[:lines]
	}
	if len(runs) > 0 {
		fmt.Fprint(w, "\n  time by run\told\tnew\tchange\n")
	}
	for _, r := range runs {
		fmt.Fprintf(w, "    %s\t%s ± %s\t%s ± %s\t%s (%s)\n", printable(r.Run), seconds(r.Old.Center), r.Old.PctRangeString(),
			seconds(r.New.Center), r.New.PctRangeString(), r.Test.FormatDelta(r.Old.Center, r.New.Center), r.Test)
	}
	printRest(w, len(times.Runs)-lines)
	fmt.Fprintln(w)
}
