package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestRealSlurm uses only a cluster that was named for the purpose, so that the
// tests never spend a user's allocation.
func TestRealSlurm(t *testing.T) {
	conf := os.Getenv("WALRASLAB_TEST_SLURM_CONF")
	if conf == "" {
		t.Skip("no Slurm to test on: start one with .ci/slurm, and set WALRASLAB_TEST_SLURM_CONF to its slurm.conf")
	}
	t.Setenv("SLURM_CONF", conf)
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
}
