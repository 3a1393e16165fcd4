package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/input/lookup"
	"github.com/walraslab/walraslab/internal/results/campaign"
	"github.com/walraslab/walraslab/internal/results/slurm"
)

const defaultShards = 16

func newSubmitCommand() *cobra.Command {
	var (
		job             slurm.Job
		printOnly, wait bool
		permission      commandFlags
	)
	cmd := &cobra.Command{
		Use:   "submit FILE",
		Short: "Run an experiment on a Slurm cluster",
		Long: `Submit a Slurm job array with a task for each shard, and a job that merges them.
Submitting again redoes only what is missing.

The jobs run copies of this program, the definition and its economies, which
are kept with the scripts and logs in DIR/NAME/slurm. Every node must see DIR.`,
		Example: `  experiment submit sweep.toml --shards 100 --partition short --time 2:00:00 --mem 2G
  experiment submit sweep.toml --print     # the script, and nothing else`,
		Args: oneArgument("experiment"),
		RunE: func(cmd *cobra.Command, args []string) error {
			campaigns, err := loadCampaigns(cmd, campaign.Campaign{Force: job.Force}, args, job.Out, permission)
			if err != nil {
				return err
			}
			c := campaigns[0]
			if !cmd.Flags().Changed("shards") {
				job.Shards = min(job.Shards, c.Len())
			}
			if err := describeJob(&job, c, args[0]); err != nil {
				return err
			}
			if printOnly {
				printScript(cmd, &job)
				return nil
			}
			return submit(cmd, &job, c, wait)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&job.Out, "out", defaultOut, "write the experiment to `DIR`/NAME")
	flags.IntVar(&job.Shards, "shards", defaultShards, "split the runs among `N` tasks")
	flags.BoolVar(&job.Force, "force", false, "make every run again")
	flags.StringVarP(&job.Partition, "partition", "p", "", "the Slurm partition")
	flags.StringVarP(&job.Account, "account", "A", "", "the account to charge")
	flags.StringVar(&job.QOS, "qos", "", "the quality of service")
	flags.StringVarP(&job.Time, "time", "t", "", "each task's time `limit`, such as 90, 1:30:00 or 2-12")
	flags.StringVar(&job.Memory, "mem", "", "each task's memory `size`, such as 2G")
	flags.IntVarP(&job.CPUs, "cpus-per-task", "c", 1, "give each task `N` workers")
	flags.IntVar(&job.MaxRunning, "max-running", 0, "run at most `N` tasks at a time")
	flags.BoolVar(&job.Exclusive, "exclusive", false, "give each task a whole node, for undisturbed timings")
	flags.BoolVar(&wait, "wait", false, "return when the merge has ended, and fail if there is no result")
	flags.BoolVar(&printOnly, "print", false, "print the array's script; write and submit nothing")
	flags.BoolVar(&printOnly, "dry-run", false, "the same as --print")
	permission.define(cmd)
	cmd.MarkFlagDirname("out")
	return cmd
}

// describeJob completes a job that runs the program and the definition from
// where they are.
func describeJob(job *slurm.Job, c *campaign.Campaign, definition string) (err error) {
	if job.Shards < 1 || job.Shards > campaign.MaxShards {
		return badInput(fmt.Errorf("--shards is %d; it must be from 1 to %d", job.Shards, campaign.MaxShards))
	}
	if job.Program, err = os.Executable(); err != nil {
		return err
	}
	if job.Out, err = filepath.Abs(job.Out); err != nil {
		return err
	}
	job.Definition = definition
	file, err := lookup.Experiment(definition)
	if builtIn, _ := experiments.Experiment(definition); err == nil && !bytes.Equal(file.Data, builtIn) {
		job.Definition, err = filepath.Abs(file.Path)
	}
	if err != nil {
		return err
	}
	if len(c.Plan.Commands()) > 0 { // which the user has allowed
		job.CommandDir = filepath.Dir(job.Definition)
	}
	job.Name, job.Result = c.Plan.Name, filepath.Join(job.Out, c.Plan.Name)
	return badInput(job.Check())
}

func printScript(cmd *cobra.Command, job *slurm.Job) {
	if campaign.Temporary() {
		warn(cmd, "the script names the temporary executable of 'go run'; install the program to get a script that lasts")
	}
	for i := range job.Shards {
		job.Tasks = append(job.Tasks, i)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s\n# When the array has ended, join its shards:\n#   %s\n",
		job.ArrayScript(), printable(job.MergeCommand()))
}

func submit(cmd *cobra.Command, job *slurm.Job, c *campaign.Campaign, wait bool) (err error) {
	ctx, out := cmd.Context(), cmd.OutOrStdout()
	job.Logs = filepath.Join(job.Result, "slurm")
	if err := errors.Join(job.Check(), job.CheckCluster(ctx)); err != nil {
		return badInput(err)
	}
	if job.Program, job.Definition, err = c.Freeze(job.Logs); err != nil {
		return err
	}
	queued, same, err := job.Queued(ctx)
	switch ids := strings.Join(queued, " "); {
	case err != nil:
		warn(cmd, "earlier jobs may still be running: "+err.Error())
	case queued != nil && (!same || job.Force):
		return fmt.Errorf("jobs for %s are still queued or running; wait for them, or run: scancel %s", job.Result, ids)
	case queued != nil:
		fmt.Fprintf(out, "nothing was submitted, since these jobs are still queued or running: %s\n", ids)
	}
	if queued == nil && c.Stored() {
		fmt.Fprintf(out, "nothing was submitted, since all %s are stored in %s\n", plural(c.Len(), "run"), printable(job.Result))
		return nil
	}
	if queued == nil {
		err = queue(cmd, job, c, wait)
	} else if wait {
		err = job.Wait(ctx)
	}
	if err != nil || !wait || c.Merged(job.Shards) {
		return err
	}
	return fmt.Errorf("the jobs ended with no result in %s: they failed or were cancelled; see %s, and submit again", job.Result, job.Logs)
}

// queue submits the shards that have runs to make, and the merge.
func queue(cmd *cobra.Command, job *slurm.Job, c *campaign.Campaign, wait bool) (err error) {
	ctx, out := cmd.Context(), cmd.OutOrStdout()
	if replaces := c.Replaces(); replaces != "" {
		warn(cmd, replaces)
	}
	if job.Force {
		err = c.Invalidate()
	}
	if err == nil {
		job.Tasks, err = c.Pending(ctx, job.Shards)
	}
	if err != nil {
		return err
	}
	var array string
	if len(job.Tasks) == 0 {
		fmt.Fprintf(out, "all %s are finished\n", plural(job.Shards, "shard"))
	} else {
		if err := c.Reserve(job.Tasks, job.Shards); err != nil {
			return err
		}
		if array, err = job.SubmitArray(ctx); err != nil {
			return err
		}
		fmt.Fprintf(out, "job %s runs %d of %s\n", array, len(job.Tasks), plural(job.Shards, "shard"))
	}
	merge, err := job.SubmitMerge(ctx, array, wait)
	if merge != "" {
		fmt.Fprintf(out, "job %s merges them into %s\nlogs: %s\n", merge, printable(job.Result), printable(job.Logs))
	} else if array != "" {
		warn(cmd, "if no merge job is queued when the array has ended, run: "+job.MergeCommand())
	}
	return err
}
