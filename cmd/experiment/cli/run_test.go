package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// command runs the program as a process of its own, and fails unless it succeeds.
func command(t *testing.T, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "experiment", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("experiment %q: %v\n%s", args, err, out)
	}
	return string(out)
}

func TestReferenceResultHolds(t *testing.T) {
	reference, fresh := filepath.Join("..", "..", "..", "results", "reference"), t.TempDir()
	command(t, "run", filepath.Join(reference, "baseline", "experiment.toml"), "--out", fresh)
	command(t, "compare", reference, fresh)
}

func TestAClosedPipeStillGetsItsReport(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	defer writer.Close()
	out := t.TempDir()
	cmd := exec.CommandContext(t.Context(), "experiment", "run", "report-tables", "--out", out)
	if cmd.Stdout = writer; cmd.Run() == nil {
		t.Error("the lost output went unnoticed")
	}
	if _, err := os.Stat(filepath.Join(out, "report-tables", "report.html")); err != nil {
		t.Error(err)
	}
}

func TestInterruptSavesAndExits130(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a test cannot send Ctrl-C on Windows")
	}
	t.Chdir(t.TempDir())
	// The first run is quick, and the second would take hours.
	const definition = "timeout = \"1h\"\n[[case]]\neconomy = \"table-1\"\n[[method]]\nsolver = \"scarf\"\ngrid = [50, 100000000]\n"
	if err := os.WriteFile("long.toml", []byte(definition), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "experiment", "run", "long.toml", "--workers", "1")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	saved := func() bool {
		return strings.Contains(command(t, "run", "long.toml", "--dry-run"), "1 to make, 1 to reuse")
	}
	for deadline := time.Now().Add(time.Minute); !saved(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the first run was never saved")
		}
	}

	out, err := exec.Command("experiment", "run", "long.toml").CombinedOutput()
	if err == nil || !strings.Contains(string(out), "another process") {
		t.Errorf("a second writer: %v, %s", err, out)
	}

	cmd.Process.Signal(os.Interrupt)
	if cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted || !saved() {
		t.Errorf("%v, with the first run saved: %v", cmd.ProcessState, saved())
	}
}

func TestAnotherBuildReusesNothing(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only on Linux is an executable sure to run with a byte added")
	}
	t.Chdir(t.TempDir())
	path, _ := exec.LookPath("experiment")
	program, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile("experiment", append(program, 0), 0o777)
	}
	if err == nil {
		err = os.WriteFile("one.toml", []byte("[[case]]\neconomy = \"table-1\"\n[[method]]\nname = \"exact\"\n"), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	command(t, "run", "one.toml")
	out, err := exec.Command("./experiment", "run", "one.toml", "--dry-run").CombinedOutput()
	if !strings.Contains(string(out), "1 to make, 0 to reuse") {
		t.Errorf("%v: %s", err, out)
	}
}
