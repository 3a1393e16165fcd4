package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

func newListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the built-in experiments, economies and families",
		Example: `  experiment list
  experiment show table-2a       # then look at one`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			w := cmd.OutOrStdout()
			if err := listFiles(w, "Experiments", experiments.Experiments(), experiments.Experiment); err != nil {
				return err
			}
			if err := listFiles(w, "Economies", experiments.Economies(), experiments.Economy); err != nil {
				return err
			}
			return listFamilies(w)
		},
	}
}

func listFiles(w io.Writer, heading string, names []string, read func(string) ([]byte, bool)) error {
	var descriptions []string
	for _, name := range names {
		data, _ := read(name)
		root, err := tomlfile.Small.Parse(name, data)
		if err != nil {
			return err
		}
		descriptions = append(descriptions, root.Get("description").Text())
	}
	printList(w, heading, names, descriptions)
	fmt.Fprintln(w)
	return nil
}

func listFamilies(w io.Writer) error {
	var names, descriptions []string
	for _, family := range generate.Families() {
		e, err := generate.New(family, 5, 1)
		if err != nil {
			return err
		}
		names, descriptions = append(names, family.String()), append(descriptions, e.Description)
	}
	printList(w, "Families", names, descriptions)
	fmt.Fprintln(w, "\nFAMILY-SIZE-SEED, such as regional-30-1, names one economy of a family.")
	return nil
}

func printList(w io.Writer, heading string, names, descriptions []string) {
	fmt.Fprintln(w, heading)
	printColumns(w, column{cells: make([]string, len(names))}, column{cells: names}, column{cells: descriptions})
}
