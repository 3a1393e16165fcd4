package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// BenchmarkHarness times the whole command on a sweep of exact solves of
// Table 2b: reading, solving, grading, writing and summing up.
func BenchmarkHarness(b *testing.B) {
	program := filepath.Join(b.TempDir(), "experiment.exe")
	if out, err := exec.Command("go", "build", "-o", program, "../cmd/experiment").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	for _, runs := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint("runs=", runs), func(b *testing.B) {
			var peak, cpu float64
			for b.Loop() {
				cost := runSweep(b, program, exactMethod, runs, 2)
				peak, cpu = max(peak, cost.peakBytes), cpu+cost.cpu.Seconds()
			}
			b.ReportMetric(float64(runs*b.N)/b.Elapsed().Seconds(), "runs/s")
			b.ReportMetric(cpu/float64(b.N), "cpu-sec/op")
			if peak > 0 {
				b.ReportMetric(peak/1e6, "peak-MB")
			}
		})
	}
	// Starting, and summing up, gain nothing from more workers. That shows when
	// the runs are as short as exact solves.
	for _, sweep := range []struct {
		name, method string
		runs         int
	}{{"exact", exactMethod, 50_000}, {"scarf", scarfMethod, 2_000}} {
		b.Run("two-workers-against-one/"+sweep.name, func(b *testing.B) {
			var one, two time.Duration
			for b.Loop() {
				one += runSweep(b, program, sweep.method, sweep.runs, 1).wall
				two += runSweep(b, program, sweep.method, sweep.runs, 2).wall
			}
			b.ReportMetric(one.Seconds()/two.Seconds(), "speedup")
		})
	}
}

const (
	exactMethod = `solver = "auto"`
	scarfMethod = `solver = "scarf"` + "\ngrid = 2000"
)

type sweepCost struct {
	wall, cpu time.Duration
	peakBytes float64
}

// runSweep sweeps the world price of steel, so each run has its own economy.
func runSweep(b *testing.B, program, method string, runs, workers int) (cost sweepCost) {
	dir := b.TempDir()
	definition := fmt.Sprintf(`[[case]]
economy = "table-2b"
set = { "world.prices.steel" = { from = 1, to = 6, count = %d } }
[[method]]
%s
`, runs, method)
	if err := os.WriteFile(filepath.Join(dir, "sweep.toml"), []byte(definition), 0o666); err != nil {
		b.Fatal(err)
	}
	var out strings.Builder
	cmd := exec.Command(program, "run", "sweep.toml", "--workers", fmt.Sprint(workers))
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &out
	start := time.Now()
	if err := cmd.Start(); err != nil {
		b.Fatal(err)
	}
	peak := make(chan float64)
	go func() { peak <- watchMemory(cmd.Process.Pid) }()
	err := cmd.Wait()
	cost.wall, cost.cpu = time.Since(start), cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()
	cost.peakBytes = <-peak
	answered := regexp.MustCompile(fmt.Sprintf("%d runs: %[1]d (solved|approximate)", runs))
	if err != nil || !answered.MatchString(out.String()) {
		b.Fatalf("not every run gave an answer: %v\n%s", err, &out)
	}
	return cost
}

// watchMemory returns, when a process has ended, the most resident memory that
// Linux reported for it, and 0 elsewhere. The figure in a child's rusage would
// not do: it starts from its parent's.
func watchMemory(pid int) (bytes float64) {
	for ; ; time.Sleep(10 * time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, line, _ := strings.Cut(string(status), "VmHWM:")
		var kibibytes float64
		if _, err := fmt.Sscan(line, &kibibytes); err != nil {
			return bytes
		}
		bytes = 1024 * kibibytes
	}
}
