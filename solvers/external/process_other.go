//go:build !unix

package external

import (
	"os"
	"os/exec"
	"strconv"
)

func isolate(*exec.Cmd) {}

// killGroup ends a running program's tree of processes, which Windows finds by their parents.
func killGroup(cmd *exec.Cmd) {
	if cmd.Process.Signal(nil) != os.ErrProcessDone {
		_ = exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run()
	}
	_ = cmd.Process.Kill()
}
