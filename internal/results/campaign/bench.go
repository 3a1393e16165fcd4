package campaign

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/perf/benchfmt"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/store"
)

const benchFile = "bench.txt"

// A benchWriter writes bench.txt: a line for each repeat of each run that gave
// an answer. The time to fail would only flatter a method.
type benchWriter struct {
	file   *os.File
	buffer *bufio.Writer
	format *benchfmt.Writer
	header *store.Header
	result benchfmt.Result
}

func newBenchWriter(dir string, h *store.Header) (*benchWriter, error) {
	file, err := os.Create(filepath.Join(dir, benchFile))
	if err != nil {
		return nil, err
	}
	b := &benchWriter{file: file, buffer: bufio.NewWriterSize(file, 1<<16), header: h}
	b.format, b.result.Iters = benchfmt.NewWriter(b.buffer), 1
	// benchstat compares only files that agree in these, so the commit is not one.
	for _, c := range [][2]string{{"goos", h.OS}, {"goarch", h.Arch}, {"pkg", escape(h.Experiment)}, {"cpu", h.CPU}} {
		b.result.Config = append(b.result.Config, benchfmt.Config{Key: c[0], Value: []byte(c[1]), File: true})
	}
	return b, nil
}

func (b *benchWriter) write(row *harness.Row) error {
	if !row.Status.Usable() {
		return nil
	}
	r := &b.result
	r.Name = benchName(r.Name[:0], row, b.header)
	r.Values = append(r.Values[:0], benchfmt.Value{Unit: "ns/op"})
	if row.Steps.Valid {
		r.Values = append(r.Values, benchfmt.Value{Value: float64(row.Steps.Value), Unit: "steps/op"})
	}
	if row.Pivots.Valid {
		r.Values = append(r.Values, benchfmt.Value{Value: float64(row.Pivots.Value), Unit: "pivots/op"})
	}
	if row.Evaluations.Valid {
		r.Values = append(r.Values, benchfmt.Value{Value: float64(row.Evaluations.Value), Unit: "evaluations/op"})
	}
	for _, elapsed := range row.Times {
		r.Values[0].Value = float64(elapsed.Nanoseconds())
		if err := b.format.Write(r); err != nil {
			return err
		}
	}
	return nil
}

func (b *benchWriter) close() error { return cmp.Or(b.buffer.Flush(), b.file.Close()) }

// benchName appends a name such as "Run/case=table-1/method=scarf/grid=100".
func benchName(name []byte, row *harness.Row, h *store.Header) []byte {
	name = append(name, "Run"...)
	var last string
	for key, value := range store.Coordinates(row, h.Columns) {
		last = escape(value)
		name = fmt.Appendf(name, "/%s=%s", escape(key), last)
	}
	// benchstat takes a final "-N" for the number of processors, and would cut
	// it from "1e-10". Give it one to cut.
	if dash := strings.LastIndexByte(last, '-'); dash >= 0 {
		if _, err := strconv.Atoi(last[dash+1:]); err == nil {
			name = append(name, "-1"...)
		}
	}
	return name
}

// escape writes, as in a URL, what would end a benchmark's name or a part of it.
func escape(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.IsSpace(r) || !unicode.IsGraphic(r) || strings.ContainsRune("/=%", r) {
			for _, c := range []byte(string(r)) {
				fmt.Fprintf(&b, "%%%02X", c)
			}
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
