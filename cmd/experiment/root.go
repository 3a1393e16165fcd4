package main

import (
	"runtime"
	"runtime/debug"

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
	// One command a line.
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
