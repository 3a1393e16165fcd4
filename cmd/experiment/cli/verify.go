package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/harness"
)

func newVerifyCommand() *cobra.Command {
	var verbose bool
	var permission commandFlags
	cmd := &cobra.Command{
		Use:   "verify [NAME or FILE ...]",
		Short: "Check an experiment's expected values",
		Long: `Verify computes what an experiment's [[expect]] tables state, and compares.
With no name, it checks the 1972 report's tables, the literature's economies and the applied models.
It writes no files. The exit status is 1 if a check fails.`,
		Example: `  experiment verify
  experiment verify report-tables --verbose
  experiment verify study.toml`,
		ValidArgsFunction: completeFrom(experiments.Experiments()),
		RunE: func(cmd *cobra.Command, args []string) error {
			names := args
			if len(args) == 0 {
				names = []string{"report-tables", "literature", "applied"}
			}
			return verify(cmd, names, len(args) == 0, permission, verbose)
		},
	}
	cmd.Flags().BoolVarP(&verbose, "verbose", "v", false, "print every check, not only those that fail")
	permission.define(cmd)
	return cmd
}

func verify(cmd *cobra.Command, names []string, builtIn bool, permission commandFlags, verbose bool) error {
	plans, mistakes := make([]*harness.Plan, len(names)), make([]error, len(names))
	for i, name := range names {
		plans[i], mistakes[i] = permission.load(name, builtIn)
	}
	if err := errors.Join(mistakes...); err != nil {
		return badInput(err)
	}
	var total tally
	for i, plan := range plans {
		warn(cmd, plan.Warnings...)
		v, err := verifyPlan(cmd, plan, verbose)
		if err != nil {
			return err
		}
		if len(v.groups) == 0 {
			mistakes[i] = fmt.Errorf("%s has no [[expect]] table, so there is nothing to verify", names[i])
			continue
		}
		v.print(cmd.OutOrStdout(), plan.Name)
		total.join(v.all)
	}
	if total.failed > 0 {
		return errors.Join(append(mistakes, fmt.Errorf("%d of %d checks failed", total.failed, total.count()))...)
	}
	if err := errors.Join(mistakes...); err != nil {
		return badInput(err)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "ok: %s\n", total)
	return nil
}

func verifyPlan(cmd *cobra.Command, plan *harness.Plan, verbose bool) (*verdict, error) {
	defer showElapsed(cmd.ErrOrStderr(), "verifying")()
	v := new(verdict)
	for c, err := range plan.Verify(cmd.Context()) {
		if err != nil {
			return nil, err
		}
		v.add(c, verbose)
	}
	return v, nil
}
