package cli

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// TestRealSlurm uses only a cluster that was named for the purpose, so that the
// tests never spend a user's allocation.
func TestRealSlurm(t *testing.T) {
	conf := os.Getenv("WALRASLAB_TEST_SLURM_CONF")
	if conf == "" {
		t.Skip("no Slurm to test on: start one with .ci/slurm, and set WALRASLAB_TEST_SLURM_CONF to its slurm.conf")
	}
	t.Setenv("SLURM_CONF", conf)
	t.Setenv("SBATCH_PARTITION", "nowhere") // which --partition must override
	dir := filepath.Join(t.TempDir(), `Ann's "best" 100%j #1 $HOME`)
	const definition = `[[case]]
economy = "table-2b"
set = { "world.prices.steel" = { from = 1, to = 6, count = 10 } }
[[method]]
name = "exact"
`
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	if err := os.WriteFile("sweep.toml", []byte(definition), 0o666); err != nil {
		t.Fatal(err)
	}
	command(t, "run", "sweep.toml", "--out", "local")

	submit := func(want string) {
		t.Helper()
		out := command(t, "submit", "sweep.toml", "--shards", "3", "--wait", "--partition", "main", "--time", "5", "--mem", "500M")
		if !strings.Contains(out, want) {
			t.Errorf("submit printed %q, want %q", out, want)
		}
		command(t, "compare", "local", "results", "--tolerance", "0")
	}
	submit("runs 3 of 3 shards")
	for _, lost := range []string{"results/sweep/shards/1-of-3", "results/sweep/runs.parquet"} {
		if err := os.RemoveAll(lost); err != nil {
			t.Fatal(err)
		}
	}
	submit("runs 1 of 3 shards")
	if logs, _ := filepath.Glob("results/sweep/slurm/*.log"); len(logs) != 3+1+2 {
		t.Errorf("the logs of four tasks and two merges are %q", logs)
	}
	submit("all 10 runs are stored")

	// While the partition is down, jobs stay pending.
	slurm := func(program string, args ...string) string {
		t.Helper()
		out, err := exec.Command(program, args...).CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v: %s", program, err, out)
		}
		return string(out)
	}
	slurm("scontrol", "update", "partition=main", "state=down")
	defer exec.Command("scontrol", "update", "partition=main", "state=up").Run()
	args, status := []string{"submit", "sweep.toml", "--shards", "3", "--partition", "main"}, make(chan int)
	go func() { status <- run(t.Context(), io.Discard, io.Discard, append(args, "--force", "--wait")) }()
	for !strings.Contains(slurm("squeue", "--format=%j"), "sweep-merge") {
		select {
		case early := <-status:
			t.Fatalf("submit ended with status %d", early)
		case <-time.After(100 * time.Millisecond):
		}
	}
	if out := command(t, args...); !strings.Contains(out, "still queued") {
		t.Errorf("a second submit printed %q", out)
	}
	slurm("scancel", "--name=sweep-merge")
	slurm("scancel", "--name=sweep")
	if got := <-status; got != exitFailure {
		t.Errorf("waiting for cancelled jobs gave status %d", got)
	}
	slurm("scontrol", "update", "partition=main", "state=up")
	submit("runs 3 of 3 shards") // since --force still holds
}
