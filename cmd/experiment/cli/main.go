// Package cli is the experiment command: its flags, and what it prints. A program
// that has registered a solver of its own with [harness.Register] calls [Main].
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

const (
	exitFailure     = 1 // no usable answer, a failed check, or results not written
	exitBadInput    = 2
	exitInterrupted = 130
)

// Main runs the command that the program's arguments name, and exits with its status.
func Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a tidy end; a second one ends the process.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Stdout, os.Stderr, os.Args[1:]))
}

// run executes a command line and returns its exit status.
func run(ctx context.Context, stdout, stderr io.Writer, args []string) int {
	out := &checkedWriter{w: stdout}
	root := newRoot()
	started := false // until then, an error is one of usage
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	root.SetArgs(append([]string{}, args...)) // cobra reads os.Args in place of nil
	root.SetOut(out)
	root.SetErr(stderr)
	guardUsage(root) // last, because the completion command keeps the output that it finds

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		err = out.err
	}
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, printableLines(err.Error()))
	switch {
	case !started && out.err == nil:
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitBadInput
	case errors.As(err, new(inputError)):
		return exitBadInput
	}
	return exitFailure
}

// An inputError is a mistake in what the user gave. Any other error from a
// command is a failure.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput marks err, unless it is nil, as the user's to mend.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

// A checkedWriter remembers the first error, so that commands print freely
// and lost output still fails.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.w.Write(p)
	}
	return n, c.err
}
