package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/internal/results/campaign"
)

func newMergeCommand() *cobra.Command {
	var shards int
	var force bool
	cmd := &cobra.Command{
		Use:   "merge DIR/NAME",
		Short: "Join an experiment's shards into one result",
		Long: `Join the shards that 'run --shard' wrote under DIR/NAME/shards into the result
that one run would have given. Name any that are missing, and refuse shards of
different definitions or builds.`,
		Example: `  experiment run sweep.toml --shard 0/2
  experiment run sweep.toml --shard 1/2
  experiment merge results/sweep`,
		Args: oneArgument("experiment's folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if shards < 0 || shards > campaign.MaxShards {
				return badInput(fmt.Errorf("--shards is %d; it must be from 1 to %d", shards, campaign.MaxShards))
			}
			merger, err := campaign.NewMerger(args[0], shards, force)
			if err != nil {
				return badInput(err)
			}
			outcome, err := merger.Merge(cmd.Context())
			if err != nil {
				return fmt.Errorf("the result was not written: %w", err)
			}
			warn(cmd, outcome.Warnings...)
			return conclude(cmd, outcome.Dir, outcomeLine(outcome))
		},
	}
	cmd.Flags().IntVar(&shards, "shards", 0, "join the split into `N`, if the folder holds several")
	cmd.Flags().BoolVar(&force, "force", false, "replace a result that is later than the shards")
	return cmd
}
