package cli

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/walraslab/walraslab/solvers"
)

// A tracer prints a line for each step, under a heading for each search.
type tracer struct {
	w       *bufio.Writer
	flushed time.Time
	last    solvers.Step
}

func newTracer(w io.Writer) *tracer { return &tracer{w: bufio.NewWriter(w)} }

func (t *tracer) step(s solvers.Step) {
	if s.Stage != t.last.Stage || s.Grid != t.last.Grid || !slices.Equal(s.Names, t.last.Names) {
		t.last = solvers.Step{Stage: s.Stage, Grid: s.Grid, Names: slices.Clone(s.Names)}
		heading := s.Stage
		if s.Grid > 0 {
			heading += fmt.Sprint(", grid ", s.Grid)
		}
		fmt.Fprintf(t.w, "%s: %s\n", heading, printable(strings.Join(s.Names, ", ")))
	}
	fmt.Fprintf(t.w, "step %-6d", s.Number)
	for _, x := range s.Point {
		if s.Grid > 0 { // a vertex is whole numbers, as the report shows it
			fmt.Fprintf(t.w, " %*.0f", len(fmt.Sprint(s.Grid)), x*float64(s.Grid))
		} else {
			fmt.Fprintf(t.w, " %.6f", x)
		}
	}
	if s.Grid == 0 {
		fmt.Fprintf(t.w, "  residual %.2g", s.Residual)
	}
	if s.Label != "" {
		fmt.Fprint(t.w, "  ", printable(s.Label))
	}
	fmt.Fprintln(t.w)
	if time.Since(t.flushed) > 100*time.Millisecond { // slow steps appear as they come
		t.flushed = time.Now()
		t.w.Flush()
	}
}

func (t *tracer) close() {
	if !t.flushed.IsZero() {
		fmt.Fprintln(t.w)
	}
	t.w.Flush()
}
