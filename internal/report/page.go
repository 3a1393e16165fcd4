package report

import (
	"bytes"
	_ "embed"
	"html/template"
	"strconv"
	"time"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/report/figure"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/results/store"
	"github.com/walraslab/walraslab/internal/text"
)

//go:embed page.html
var pageSource string

// The figure and table packages escape the text in their own markup.
var pageTemplate = template.Must(template.New(Page).Funcs(template.FuncMap{
	"svg":     func(f figure.Figure) template.HTML { return template.HTML(figure.SVG(f)) },
	"table":   func(l listing) template.HTML { return template.HTML(l.HTML()) },
	"line":    text.Line,
	"counted": text.Counted,
	"number":  func(i int) int { return i + 1 },
	"clip":    func(s string) string { return text.Line(text.Clip(s, 600)) },
}).Parse(pageSource))

type page struct {
	*store.Header
	Tally string
	Findings
	Figures    []exhibit
	Tables     []listing
	Troubles   []troubles
	Provenance [][2]string
	Definition string
}

// troubles are the commonest of one sort, and a count of the other runs.
type troubles struct {
	ID, Title, None string
	Groups          []summary.Trouble
	Others          int
}

func newTroubles(id, title, none string, groups []summary.Trouble) troubles {
	const shown = 30
	t := troubles{id, title, none, groups[:min(shown, len(groups))], 0}
	for _, g := range groups[len(t.Groups):] {
		t.Others += len(g.Runs)
	}
	return t
}

func renderPage(h *store.Header, s *summary.Study, figures []exhibit, tables []listing) ([]byte, error) {
	var out bytes.Buffer
	err := pageTemplate.Execute(&out, page{
		Header: h, Tally: tally(s), Findings: Find(s), Figures: figures, Tables: tables,
		Troubles: []troubles{
			newTroubles("failures", "Failed runs", "No run failed.", s.Failures()),
			newTroubles("warnings", "Answers with warnings", "", s.Warnings()),
			newTroubles("skipped", "Skipped runs", "", s.Skips()),
		},
		Provenance: [][2]string{
			{"Made", h.Time.UTC().Format(time.DateTime + " MST")},
			{"Program", "Walraslab " + h.Version},
			{"Commit", h.Commit},
			{"Build", h.Build},
			{"Go", h.GoVersion + " " + h.OS + "/" + h.Arch},
			{"Processor", h.CPU},
			{"Timed repeats", strconv.Itoa(h.Repeats)},
			{"Format version", strconv.Itoa(store.FormatVersion)},
			{"Shard", h.Shard},
		},
		Definition: text.Clip(string(h.Snapshot[harness.SnapshotFile]), 20_000),
	})
	return out.Bytes(), err
}
