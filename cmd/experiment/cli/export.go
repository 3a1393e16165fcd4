package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/internal/results/folder"
	"github.com/walraslab/walraslab/internal/results/store"
)

func newExportCommand() *cobra.Command {
	var name string
	cmd := &cobra.Command{
		Use:   "export DIR/NAME --format arrow|csv",
		Short: "Write a result as Arrow IPC or CSV files",
		Long: `Write runs.arrow and values.arrow, or runs.csv and values.csv, beside the
Parquet files. In CSV a null is an empty field, and text that a spreadsheet
would take for a formula has an apostrophe put before it.`,
		Example: `  experiment export results/averaging --format csv
  experiment export results/averaging --format arrow`,
		Args: oneArgument("result's folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir, format := args[0], store.Format(strings.ToLower(name))
			if !slices.Contains(store.Formats(), format) {
				return badInput(fmt.Errorf("--format is %q; it must be arrow or csv", name))
			}
			result, err := store.Open(dir)
			if err != nil {
				return badInput(err)
			}
			defer result.Close()
			err = folder.Write(dir, func(draft string) error { return result.Export(cmd.Context(), draft, format) })
			if err != nil {
				return fmt.Errorf("the export was not written: %w", err)
			}
			for _, file := range format.Files() {
				fmt.Fprintln(cmd.OutOrStdout(), printable(filepath.Join(dir, file)))
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&name, "format", "", "write `arrow|csv` files")
	cmd.MarkFlagRequired("format")
	cmd.RegisterFlagCompletionFunc("format",
		cobra.FixedCompletions([]string{string(store.Arrow), string(store.CSV)}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}
