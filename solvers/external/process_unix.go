//go:build unix

package external

import (
	"os/exec"
	"syscall"
)

// isolate gives the program a process group of its own, which its children inherit.
func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killGroup(cmd *exec.Cmd) {
	_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // it may be gone already
	_ = cmd.Process.Kill()                              // or have left its group
}
