package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/options"
)

// commandFlags say whether an experiment file may start outside programs, and where.
type commandFlags struct {
	allowed bool
	dir     string
}

func (f *commandFlags) define(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.allowed, "allow-commands", false, "let the file start the outside programs that it names")
}

// load reads an experiment, and refuses one whose commands are not allowed. If
// builtIn, a user's file of the same name is not what is meant.
func (f commandFlags) load(name string, builtIn bool) (plan *harness.Plan, err error) {
	if data, _ := experiments.Experiment(name); builtIn {
		plan, err = harness.Parse(name, data)
	} else {
		plan, err = harness.Load(name)
	}
	if err != nil {
		return nil, err
	}
	if f.allowed {
		plan.AllowCommands(f.dir)
		return plan, nil
	}
	for _, command := range plan.Commands() {
		err = errors.Join(err, fmt.Errorf("%s would run the command %s; if you trust it, add --allow-commands", name, options.FormatWords(command)))
	}
	return plan, err
}
