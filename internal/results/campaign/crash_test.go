//go:build linux || darwin

package campaign

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"testing"
)

const crashVariable = "WALRASLAB_TEST_CRASH"

// crash runs the project's campaign in another process, which kills itself
// after so many runs, or can write no file beyond so many bytes.
func (p project) crash(runs int, bytes uint64) (status string) {
	cmd := exec.Command(os.Args[0], "-test.run=^"+p.t.Name()+"$")
	cmd.Env = append(os.Environ(), fmt.Sprintf("%s=%d %d %q", crashVariable, runs, bytes, p.dir))
	cmd.Run()
	return cmd.ProcessState.String()
}

// serveCrash is the other process's side of crash.
func serveCrash(t *testing.T) {
	p, runs, bytes := project{t: t}, 0, uint64(0)
	if _, err := fmt.Sscanf(os.Getenv(crashVariable), "%d %d %q", &runs, &bytes, &p.dir); err != nil {
		return
	}
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: bytes, Max: bytes}))
	c := p.campaign()
	c.Progress = func(done, _ int) {
		if done == runs {
			syscall.Kill(os.Getpid(), syscall.SIGKILL)
			select {}
		}
	}
	if _, err := c.Run(t.Context()); errors.Is(err, syscall.EFBIG) {
		syscall.Exit(3)
	}
	syscall.Exit(0)
}

func TestKilledAtSeveralPointsAndResumed(t *testing.T) {
	serveCrash(t)
	p := newProject(t)
	p.run(sweepRuns)
	old := p.direct()
	p.edit("home.toml", "wine = 5", "wine = 6")
	for _, runs := range []int{0, 1, 6, 7} {
		if status := p.crash(runs, 1<<30); status != "signal: killed" {
			t.Fatalf("after %d runs: %s", runs, status)
		}
		p.expect(old)
	}
	p.run(homeRuns - 14)
	p.expect(p.direct())
}

func TestFullDisk(t *testing.T) {
	serveCrash(t)
	p := newProject(t)
	p.run(sweepRuns)
	old := p.direct()
	p.edit("home.toml", "wine = 5", "wine = 6")
	for _, bytes := range []uint64{0, 100, 5000, 12000} {
		if status := p.crash(-1, bytes); status != "exit status 3" {
			t.Fatalf("with room for %d bytes: %s", bytes, status)
		}
		p.expect(old)
	}
	outcome, err := p.campaign().Run(t.Context())
	must(t, err)
	if outcome.Reused <= sweepRuns-homeRuns {
		t.Errorf("only %d runs were reused: those made before the disk filled were lost", outcome.Reused)
	}
	p.expect(p.direct())
}

// With one run the journal fits, and it is the tables that do not.
func TestFullDiskWhileWritingTables(t *testing.T) {
	serveCrash(t)
	p := newProject(t)
	p.write("sweep.toml", "[[case]]\neconomy = \"home.toml\"\n[[method]]\nname = \"exact\"\n")
	p.run(1)
	old := p.direct()
	p.edit("home.toml", "wine = 5", "wine = 6")
	if status := p.crash(-1, 2000); status != "exit status 3" {
		t.Fatal(status)
	}
	p.expect(old)
	p.run(0)
	p.expect(p.direct())
}
