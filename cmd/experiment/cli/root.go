package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "experiment",
		Short: "Compute general equilibria, and compare the methods that do",
		Long: `Walraslab computes general equilibria, and compares the methods that do.
Economies and experiments are TOML files; results are Parquet files.

Exit status: 0 success; 1 no usable answer, a failed expectation, a regression
or results not written; 2 bad input or usage; 130 interrupted.`,
		Example: `  experiment run                 # the built-in studies
  experiment solve table-2a      # one economy, exactly
  experiment show table-2a       # a file to start from`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("Walraslab {{.Version}}\n")
	root.AddCommand(
		newRunCommand(),
		newSolveCommand(),
		newCalibrateCommand(),
		newEstimateCommand(),
		newVerifyCommand(),
		newCompareCommand(),
		newReportCommand(),
		newExportCommand(),
		newSubmitCommand(),
		newMergeCommand(),
		newListCommand(),
		newShowCommand(),
	)
	return root
}

// version names the build. Go derives the module's version from the commit.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return module + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}

// completeFrom completes an argument with built-in names and, once none of
// them fits, with files.
func completeFrom(names []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		fitting := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, typed) })
		return fitting, cobra.ShellCompDirectiveDefault
	}
}

// warn prints warnings on standard error.
func warn(cmd *cobra.Command, warnings ...string) {
	for _, w := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", printable(w))
	}
}
