package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/input/lookup"
	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers/external"
)

func newShowCommand() *cobra.Command {
	var format, form string
	names := slices.Concat(experiments.Experiments(), experiments.Economies())
	cmd := &cobra.Command{
		Use:   "show NAME",
		Short: "Print a built-in economy or experiment as TOML, or any economy for AMPL",
		Example: `  experiment show table-2a > region.toml
  experiment show averaging > study.toml
  experiment show regional-30-1      # a generated economy: family, size, seed
  experiment show table-1 --format nl > table-1.nl`,
		Args:              oneArgument("name"),
		ValidArgsFunction: cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case format == "nl":
				return showNL(cmd, args[0], form)
			case format != "toml":
				return badInput(fmt.Errorf("--format must be toml or nl, not %q", format))
			case cmd.Flags().Changed("nl-form"):
				return badInput(errors.New("--nl-form applies only with --format nl"))
			}
			data, err := lookup.BuiltIn(args[0])
			if err != nil {
				return badInput(err)
			}
			_, err = cmd.OutOrStdout().Write(data)
			return err
		},
	}
	cmd.Flags().StringVar(&format, "format", "toml", "toml, or nl for an AMPL file of a closed economy, which may be your own")
	cmd.Flags().StringVar(&form, "nl-form", external.Complementarity.String(), "how the .nl file states the problem: complementarity, nlp")
	return cmd
}

func showNL(cmd *cobra.Command, name, keyword string) error {
	form, err := options.ParseKeyword[external.Form](keyword)
	if err != nil {
		return badInput(headed("--nl-form", err))
	}
	e, err := loadEconomy(cmd, name)
	if err != nil {
		return badInput(err)
	}
	out := &checkedWriter{w: cmd.OutOrStdout()}
	if err := external.WriteNL(out, e, form); out.err == nil {
		return badInput(headed(name, err))
	}
	return out.err
}
