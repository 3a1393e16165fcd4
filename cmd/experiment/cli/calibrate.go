package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/economy/calibrate"
	"github.com/walraslab/walraslab/internal/input/lookup"
	"github.com/walraslab/walraslab/internal/input/sheet"
)

func newCalibrateCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "calibrate RECIPE",
		Short: "Turn an accounting matrix or an input-output table into an economy",
		Long: `Calibrate prints an economy whose benchmark is the table that a recipe names.
Gaps, balancing and what was dropped go to standard error.

Given a .csv or .xlsx table in place of a recipe, it prints a draft recipe, which
lists the table's accounts for you to sort.`,
		Example: `  experiment calibrate sam.xlsx > recipe.toml      # then sort its accounts
  experiment calibrate recipe.toml > region.toml`,
		Args: oneArgument("recipe"),
		RunE: func(cmd *cobra.Command, args []string) error {
			stop := showElapsed(cmd.ErrOrStderr(), "calibrating")
			out, notes, err := calibrateFile(cmd, args[0])
			if stop(); err != nil {
				return badInput(err)
			}
			for _, note := range notes {
				fmt.Fprintln(cmd.ErrOrStderr(), printable(note))
			}
			_, err = cmd.OutOrStdout().Write(out)
			return err
		},
	}
}

func calibrateFile(cmd *cobra.Command, name string) (out []byte, notes []string, err error) {
	if slices.Contains([]string{".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls"}, strings.ToLower(filepath.Ext(name))) {
		table, err := sheet.ReadFile(name)
		if err != nil {
			return nil, nil, err
		}
		out, err = calibrate.Draft(filepath.ToSlash(name), table)
		return out, []string{"this is a draft recipe: save it in this folder, sort its accounts, and calibrate that"}, err
	}
	file, err := lookup.Economy(name, "")
	if err != nil {
		return nil, nil, err
	}
	c, err := file.Calibrate(cmd.Context())
	if err != nil {
		return nil, nil, err
	}
	return c.Economy.TOML(), c.Notes, nil
}
