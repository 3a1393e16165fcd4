package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/input/lookup"
)

func newShowCommand() *cobra.Command {
	names := slices.Concat(experiments.Experiments(), experiments.Economies())
	return &cobra.Command{
		Use:   "show NAME",
		Short: "Print a built-in economy or experiment as TOML, to start from",
		Example: `  experiment show table-2a > region.toml
  experiment show averaging > study.toml
  experiment show regional-30-1      # a generated economy: family, size, seed`,
		Args:              oneArgument("name"),
		ValidArgsFunction: cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := lookup.BuiltIn(args[0])
			if err != nil {
				return badInput(err)
			}
			_, err = cmd.OutOrStdout().Write(data)
			return err
		},
	}
}
