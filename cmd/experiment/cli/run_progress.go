package cli

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/text"
)

// A runProgress draws a bar on a terminal, and nothing elsewhere.
type runProgress struct {
	w    io.Writer // nil if no one is watching
	name string

	mu  sync.Mutex
	bar *progressbar.ProgressBar
	// failed counts the runs with no answer, and first describes the first.
	failed int
	first  string
}

func newRunProgress(w io.Writer, name string) *runProgress {
	if !isTerminal(w) {
		w = nil
	}
	return &runProgress{w: w, name: printable(name)}
}

func (p *runProgress) update(done, total int) {
	if p.w == nil || total == 0 {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar == nil {
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.w), progressbar.OptionSetDescription(p.name),
			progressbar.OptionSetWidth(20), progressbar.OptionShowCount(),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true))
	}
	if p.failed > 0 {
		p.bar.Describe(fmt.Sprintf("%s (%d failed)", p.name, p.failed))
	}
	p.bar.Set(done)
}

func (p *runProgress) fail(row *harness.Row) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.failed++; p.failed == 1 {
		p.first = printable(fmt.Sprintf("%s on %s (%s: %s)", row.Method, row.Case, row.Status, text.Clip(row.Message, 200)))
	}
}

// failures is a line on the runs that have failed so far, after a line break, or empty.
func (p *runProgress) failures() string {
	if p.failed == 0 {
		return ""
	}
	return fmt.Sprintf("\n%s: %s failed so far; the first was %s", p.name, plural(p.failed, "run"), p.first)
}

func (p *runProgress) clear() {
	if p.bar != nil {
		p.bar.Clear()
	}
}
