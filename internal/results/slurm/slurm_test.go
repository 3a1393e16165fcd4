package slurm

import (
	"os/exec"
	"strings"
	"testing"
)

func TestArrayScript(t *testing.T) {
	j := Job{
		Resources: Resources{Partition: "short,long", Account: "my lab", Time: "1-12", Memory: "2G", CPUs: 4, MaxRunning: 2, Exclusive: true},
		Name:      "50% #1", Program: "/bin/experiment", Definition: "/a b/it's.toml", Out: "/a b", Logs: `/a "b"/100%j`,
		Shards: 9, Tasks: []int{0, 1, 2, 5, 7, 8}, Force: true,
	}
	const want = `#!/bin/sh
#SBATCH --job-name=50_1
#SBATCH --output="/a \"b\"/100%%j/shard-%A_%a.log"
#SBATCH --open-mode=append
#SBATCH --partition=short,long
#SBATCH --account="my lab"
#SBATCH --time=1-12
#SBATCH --mem=2G
#SBATCH --ntasks=1
#SBATCH --array=0-2,5,7-8%2
#SBATCH --cpus-per-task=4
#SBATCH --exclusive

force=--force
[ "${SLURM_RESTART_COUNT:-0}" = 0 ] || force=
exec /bin/experiment run '/a b/it'\''s.toml' --out '/a b' --workers 4 --shard "$SLURM_ARRAY_TASK_ID/9" $force
`
	if got := j.ArrayScript(); got != want || j.Check() != nil {
		t.Errorf("the script is\n%swant\n%s%v", got, want, j.Check())
	}
}

func TestShellReadsQuotedTextBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	for _, text := range []string{"", "a b", `it's "so"`, "$HOME `echo x` $(echo y)", "a\nb;c", "~", `*\`, "#水"} {
		if got, err := exec.Command("sh", "-c", "printf %s "+quote(text)).Output(); err != nil || string(got) != text {
			t.Errorf("%q was read as %q (%v)", text, got, err)
		}
	}
}

func TestCheck(t *testing.T) {
	// The six forms that sbatch(1) lists.
	for _, limit := range []string{"90", "90:30", "1:30:00", "2-12", "2-12:30", "2-12:30:15"} {
		if err := (&Job{Resources: Resources{CPUs: 1, Time: limit}}).Check(); err != nil {
			t.Error(err)
		}
	}
	j := Job{Resources: Resources{Time: "2h", Memory: "1.5G", Partition: "a\n#SBATCH", MaxRunning: -1}}
	for _, want := range []string{"--time", "--mem", "control character", "--cpus-per-task", "--max-running"} {
		if err := j.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v does not mention %s", err, want)
		}
	}
}

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 1001\nMaxJobCount             = 10\n":            1001,
		"MaxArraySize = 1001\nSchedulerParameters = bf_continue,max_array_tasks=50": 50,
	} {
		if got := arrayLimit([]byte(config)); got != want {
			t.Errorf("%q allows %d tasks, want %d", config, got, want)
		}
	}
}
