package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/scaled"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// AMPL runs a solver that reads .nl files, as "COMMAND stub -AMPL key=value ...".
// The residuals give the status, never the solver's own result code. Its time
// includes starting the program, and its steps and evaluations are not known.
type AMPL struct {
	Program
	Form Form
}

// Check is for solvers.Solve to call.
func (a AMPL) Check(s *market.System) error {
	if s.Allocated {
		return fmt.Errorf("%w: an .nl file cannot state the allocation model's outside demand; use the trade model", search.ErrUnsuited)
	}
	_, invalid := a.Form.MarshalText()
	return cmp.Or(invalid, a.check(), scaled.Check(s))
}

// Search is for solvers.Solve to call.
func (a AMPL) Search(ctx context.Context, p search.Problem) search.Outcome {
	problem := scaled.New(p)
	z, message, err := a.run(ctx, problem)
	switch {
	case ctx.Err() != nil:
		return search.Outcome{End: search.Stopped}
	case err != nil:
		return search.Endf(search.Failed, "%v", err)
	}
	return diagnose.Unbounded(ctx, p.System, problem.Outcome(z, p.Tolerance, fmt.Sprintf("the solver said %q, but its answer is no equilibrium", message)))
}

// run works in a new folder, so that it cannot read an earlier answer.
func (a AMPL) run(ctx context.Context, p *scaled.Problem) (z []float64, message string, err error) {
	dir, err := os.MkdirTemp("", "walraslab-")
	if err != nil {
		return nil, "", err
	}
	defer os.RemoveAll(dir)
	stub, err := filepath.Abs(filepath.Join(dir, "economy"))
	if err != nil {
		return nil, "", err
	}
	file, err := os.Create(stub + ".nl")
	if err != nil {
		return nil, "", err
	}
	if err := errors.Join(writeNL(file, p, a.Form), file.Close()); err != nil {
		return nil, "", err
	}
	arguments := []string{stub, "-AMPL"}
	for _, name := range a.optionNames() {
		value := a.Options[name] // JSON, so a string has quotes that AMPL solvers do not want
		if unquoted, err := strconv.Unquote(value); err == nil {
			value = unquoted
		}
		arguments = append(arguments, name+"="+value)
	}
	running, err := a.start(nil, nil, arguments...)
	if err != nil {
		return nil, "", err
	}
	defer context.AfterFunc(ctx, running.kill)()
	<-running.ended
	if z, message, err = readSolution(stub+".sol", len(p.Start)); err != nil {
		err = running.explain(fmt.Errorf("the solver ended (%v), and %w", running.cmd.ProcessState, err))
	}
	return z, message, err
}

// readSolution reads the first n values of a .sol file: a message, a blank line,
// "Options", their count and values, four counts, the duals, and the values.
func readSolution(path string, n int) (z []float64, message string, err error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, "", errors.New("wrote no .sol file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, 1<<20+200*int64(n))) // ample for duals, values and slacks
	if err != nil {
		return nil, "", err
	}
	message, body, _ := strings.Cut(strings.ReplaceAll(string(data), "\r", ""), "\n\n")
	message, fields := text.Clip(oneLine(message), 200), strings.Fields(body)
	var malformed bool
	next := func() float64 {
		if len(fields) == 0 {
			malformed = true
			return 0
		}
		x, err := strconv.ParseFloat(fields[0], 64)
		malformed, fields = malformed || err != nil, fields[1:]
		return x
	}
	skip := func(count float64) {
		for ; count > 0 && !malformed; count-- {
			next()
		}
	}
	if len(fields) == 0 || fields[0] != "Options" {
		return nil, message, fmt.Errorf("its .sol file is not in AMPL's text format; it begins %q", message)
	}
	fields = fields[1:]
	skip(next())
	_, duals, variables, values := next(), next(), next(), next()
	skip(duals)
	// The NLP form has a slack for each of the n variables but the free ones, of which there is at least one.
	if !malformed && (values != variables || values < float64(n) || values >= float64(2*n)) {
		return nil, message, fmt.Errorf("its .sol file has %g values for %d variables; it says %q", values, n, message)
	}
	for range n {
		z = append(z, next())
	}
	if malformed {
		return nil, message, fmt.Errorf("its .sol file is cut short or damaged; it says %q", message)
	}
	return z, message, nil
}
