package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"github.com/walraslab/walraslab/internal/text"
)

// isTerminal reports whether someone is watching w, and so wants progress.
func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// printable spells out the control characters in users' text, which a terminal
// would otherwise obey.
var printable = text.Line

// printableLines is printable for a message of several lines.
func printableLines(message string) string {
	lines := strings.Split(strings.TrimRight(message, "\n"), "\n")
	for i, line := range lines {
		lines[i] = printable(strings.ReplaceAll(line, "\t", "  "))
	}
	return strings.Join(lines, "\n")
}

// showElapsed counts the seconds on a terminal until stop is called, which
// wipes the line. Work that takes less than a second shows nothing.
func showElapsed(w io.Writer, doing string) (stop func()) {
	if !isTerminal(w) {
		return func() {}
	}
	var shown sync.WaitGroup
	done, start := make(chan struct{}), time.Now()
	shown.Go(func() {
		for line, tick := "", time.Tick(time.Second); ; {
			select {
			case <-tick:
				line = fmt.Sprintf("%s for %v; Ctrl-C stops", doing, time.Since(start).Round(time.Second))
				fmt.Fprint(w, "\r", line, " ")
			case <-done:
				fmt.Fprint(w, "\r", strings.Repeat(" ", len(line)+1), "\r")
				return
			}
		}
	})
	return func() { close(done); shown.Wait() }
}

// A column is a heading and its cells.
type column struct {
	cells []string
	right bool // aligned to the right, as numbers are
}

func textColumn(heading string, cells []string) column {
	return column{cells: append([]string{heading}, cells...)}
}

// printColumns aligns columns of equal length by their width on a screen.
func printColumns(w io.Writer, columns ...column) {
	lines := make([]string, len(columns[0].cells))
	for _, c := range columns {
		width := 0
		for _, cell := range c.cells {
			width = max(width, uniseg.StringWidth(printable(cell)))
		}
		for i, cell := range c.cells {
			cell = printable(cell)
			if gap := strings.Repeat(" ", width-uniseg.StringWidth(cell)); c.right {
				lines[i] += gap + cell + "  "
			} else {
				lines[i] += cell + gap + "  "
			}
		}
	}
	for _, line := range lines {
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}
