package slurm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// CheckCluster reports that this machine has no Slurm, or that the job's array
// is larger than the cluster allows.
func (j *Job) CheckCluster(ctx context.Context) error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch was not found: submit from a machine of a Slurm cluster, or see the script with --print")
	}
	// Where scontrol is withheld from users, sbatch has the last word.
	config, _ := exec.CommandContext(ctx, "scontrol", "show", "config").Output()
	if limit := arrayLimit(config); j.Shards > limit {
		return fmt.Errorf("this cluster's job arrays hold at most %d tasks, and --shards is %d", limit, j.Shards)
	}
	return nil
}

var arraySetting = regexp.MustCompile(`(?:MaxArraySize|max_array_tasks) *= *(\d+)`)

func arrayLimit(config []byte) int {
	limit := math.MaxInt
	for _, match := range arraySetting.FindAllSubmatch(config, -1) {
		if n, err := strconv.Atoi(string(match[1])); err == nil {
			limit = min(limit, n)
		}
	}
	return limit
}

// SubmitArray queues the tasks and returns the array's job id.
func (j *Job) SubmitArray(ctx context.Context) (string, error) {
	return j.sbatch(ctx, "array.sh", j.ArrayScript(), j.arrayOptions())
}

// SubmitMerge queues the merge behind an array, if one is given, and returns its job id.
// With wait it returns when the merge has ended, and with no error if it was cancelled before it began.
func (j *Job) SubmitMerge(ctx context.Context, array string, wait bool) (string, error) {
	options := j.mergeOptions()
	if array != "" {
		// Under afterok a failed task would leave the merge queued for ever.
		// Under afterany it runs, and names the shards that are missing.
		options = append(options, option{"dependency", "afterany:" + array})
	}
	if wait {
		options = append(options, option{name: "wait"})
	}
	return j.sbatch(ctx, "merge.sh", j.mergeScript(), options)
}

// jobID matches sbatch's answer, "id" or "id;cluster", among a site's notices.
var jobID = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

// sbatch submits a script, and keeps a copy beside the logs.
func (j *Job) sbatch(ctx context.Context, name, script string, options []option) (id string, err error) {
	if err := os.WriteFile(filepath.Join(j.Logs, name), []byte(script), 0o666); err != nil {
		return "", err
	}
	var stderr strings.Builder
	// SBATCH_ variables override a script's directives, and arguments override both.
	cmd := exec.CommandContext(ctx, "sbatch", "--parsable")
	for _, o := range options {
		cmd.Args = append(cmd.Args, o.String())
	}
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { // which no argument can undo
		return strings.HasPrefix(v, "SBATCH_ARRAY_INX=") || strings.HasPrefix(v, "SBATCH_WAIT=")
	})
	cmd.Stdin, cmd.Stderr = strings.NewReader(script), &stderr
	out, err := cmd.Output()
	if match := jobID.FindSubmatch(out); match != nil {
		id = string(match[1])
	}
	switch {
	case ctx.Err() != nil:
		return id, ctx.Err()
	case err != nil && id != "":
		return id, fmt.Errorf("job %s failed (%w)", id, err)
	case err != nil:
		return "", fmt.Errorf("sbatch refused the job (%w): %s", err, strings.TrimSpace(stderr.String()))
	case id == "":
		return "", fmt.Errorf("sbatch answered %q, which holds no job id", out)
	}
	return id, j.record(id)
}
