package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// jobsFile, beside the logs, has a line for each job submitted: its id, and what it runs.
const jobsFile = "jobs.txt"

// work names the frozen program and definition, and the way of sharding.
func (j *Job) work() string { return fmt.Sprint(filepath.Base(filepath.Dir(j.Program)), "/", j.Shards) }

func (j *Job) record(id string) error {
	file, err := os.OpenFile(filepath.Join(j.Logs, jobsFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(file, id, j.work())
	return errors.Join(err, file.Close())
}

// Queued returns the ids of the result's jobs that are pending or running, and
// whether they all do this job's work.
func (j *Job) Queued(ctx context.Context) (ids []string, same bool, err error) {
	recorded, _ := os.ReadFile(filepath.Join(j.Logs, jobsFile)) // absent before the first job
	if len(recorded) == 0 {
		return nil, true, nil
	}
	// Asking by name never fails for a job that Slurm has forgotten, as asking by id does.
	out, err := exec.CommandContext(ctx, "squeue", "--noheader", "--all", "--format=%F", "--name="+j.jobName()+","+j.jobName()+"-merge").Output()
	if err != nil {
		return nil, false, cmp.Or(ctx.Err(), fmt.Errorf("squeue could not list the jobs: %w", err))
	}
	live, same := strings.Fields(string(out)), true
	for line := range strings.Lines(string(recorded)) {
		if id, work, _ := strings.Cut(strings.TrimSpace(line), " "); slices.Contains(live, id) {
			ids, same = append(ids, id), same && work == j.work()
		}
	}
	return ids, same, nil
}

// Wait returns when none of the result's jobs is queued. It asks ever less often,
// to spare the controller, and bears with a few failures to answer.
func (j *Job) Wait(ctx context.Context) error {
	const firstPause, longestPause, mostFailures = 250 * time.Millisecond, 30 * time.Second, 5
	for pause, failures := firstPause, 0; ; pause = min(pause*5/4, longestPause) {
		ids, _, err := j.Queued(ctx)
		if failures++; err == nil {
			failures = 0
		}
		if err == nil && ids == nil || failures > mostFailures {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}
