package external

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/walraslab/walraslab/internal/text"
)

// A Program says what to run.
type Program struct {
	// Command is the program and its arguments.
	Command []string
	// Dir is where it runs. Empty means the current folder.
	Dir string
	// Options are handed to it. A script gets a value as a number, true or false if
	// it reads as one in JSON, and otherwise as text; quotes make it text.
	Options map[string]string
}

func (p *Program) check() error {
	if len(p.Command) == 0 || p.Command[0] == "" {
		return errors.New("command is missing; give the program and its arguments")
	}
	return nil
}

func (p *Program) optionNames() []string { return slices.Sorted(maps.Keys(p.Options)) }

const (
	// logLimit is how much of the end of a log goes into a message.
	logLimit = 600
	// grace is how long a program has to end by itself, or its pipes to drain.
	grace = 500 * time.Millisecond
)

// A process is a running program, in a group of its own with its children.
type process struct {
	cmd *exec.Cmd
	log tail
	// ended is closed once the program has ended and its group has been killed.
	ended chan struct{}
}

// start starts the program with more arguments. Its standard error goes to the log,
// and so does its output if stdout is nil.
func (p *Program) start(stdin, stdout *os.File, arguments ...string) (*process, error) {
	r := &process{cmd: exec.Command(p.Command[0], slices.Concat(p.Command[1:], arguments)...), ended: make(chan struct{})}
	r.cmd.Dir, r.cmd.Stdout, r.cmd.Stderr, r.cmd.WaitDelay = p.Dir, &r.log, &r.log, grace
	if stdin != nil {
		r.cmd.Stdin, r.cmd.Stdout = stdin, stdout
	}
	isolate(r.cmd)
	if err := r.cmd.Start(); err != nil {
		return nil, fmt.Errorf("the program could not be started: %w", err)
	}
	go func() {
		_ = r.cmd.Wait() // the state says how it ended
		killGroup(r.cmd)
		close(r.ended)
	}()
	return r, nil
}

// kill ends the program and its children, and waits until they are gone.
func (r *process) kill() {
	select {
	case <-r.ended:
	default:
		killGroup(r.cmd)
		<-r.ended
	}
}

// endsWithin reports whether the program ends by itself in the given time.
func (r *process) endsWithin(limit time.Duration) bool {
	select {
	case <-r.ended:
		return true
	case <-time.After(limit):
		return false
	}
}

// explain adds the end of the log to an error.
func (r *process) explain(err error) error {
	if log := r.log.String(); log != "" {
		return fmt.Errorf("%w; its log ends: %s", err, log)
	}
	return err
}

// A tail keeps the end of what is written to it, however much that is.
type tail struct {
	mu  sync.Mutex
	end []byte
}

func (t *tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.end = append(t.end, p[max(0, len(p)-logLimit):]...)
	t.end = slices.Delete(t.end, 0, max(0, len(t.end)-logLimit))
	return len(p), nil
}

func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return oneLine(string(t.end))
}

// oneLine makes a program's text fit for a message.
func oneLine(s string) string {
	return text.Line(strings.Join(strings.Fields(strings.ToValidUTF8(s, "")), " "))
}
