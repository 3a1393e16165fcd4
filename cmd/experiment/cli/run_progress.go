package cli

import (
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// A runProgress draws a bar on a terminal, and nothing elsewhere.
type runProgress struct {
	w    io.Writer // nil if no one is watching
	name string

	mu  sync.Mutex
	bar *progressbar.ProgressBar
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
	p.bar.Set(done)
}

func (p *runProgress) clear() {
	if p.bar != nil {
		p.bar.Clear()
	}
}
