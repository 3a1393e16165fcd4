package store

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
)

// A Format is a kind of exported file, named by its extension.
type Format string

const (
	Arrow Format = "arrow" // the IPC file format
	CSV   Format = "csv"
)

// Files names a result's tables.
func Files() []string { return append(Format("parquet").Files(), timingsTable+".parquet") }

// Formats lists what Export can write.
func Formats() []Format { return []Format{Arrow, CSV} }

// Files names the exports of the runs and of the values.
func (f Format) Files() []string {
	return []string{runsTable + "." + string(f), valuesTable + "." + string(f)}
}

// Export writes the format's files in dir. Like a Writer, it is not atomic.
func (r *Result) Export(ctx context.Context, dir string, format Format) error {
	write := writeArrow
	if format == CSV {
		write = writeCSV
	}
	for i, t := range []*table{r.runs, r.values} {
		file, err := os.Create(filepath.Join(dir, format.Files()[i]))
		if err != nil {
			return err
		}
		if err := errors.Join(write(ctx, file, t), file.Close()); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) eachGroup(ctx context.Context, do func([]arrow.Array) error) error {
	for group := t.groups(); ctx.Err() == nil; {
		arrays, err := group()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = do(arrays)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func writeArrow(ctx context.Context, file io.WriteSeeker, t *table) error {
	w, err := ipc.NewFileWriter(file, ipc.WithSchema(t.schema))
	if err != nil {
		return err
	}
	err = t.eachGroup(ctx, func(arrays []arrow.Array) error {
		return w.Write(array.NewRecord(t.schema, arrays, -1))
	})
	if err != nil {
		return err
	}
	return w.Close()
}

func writeCSV(ctx context.Context, file io.WriteSeeker, t *table) error {
	w := csv.NewWriter(file)
	line := make([]string, t.schema.NumFields())
	for c := range line {
		line[c] = asText(t.schema.Field(c).Name)
	}
	w.Write(line) // an error stays in w, and is seen below
	err := t.eachGroup(ctx, func(arrays []arrow.Array) error {
		for i := range arrays[0].Len() {
			for c, a := range arrays {
				line[c] = cell(a, i)
			}
			w.Write(line)
		}
		return w.Error()
	})
	if err != nil {
		return err
	}
	w.Flush()
	return w.Error()
}

func cell(a arrow.Array, i int) string {
	if a.IsNull(i) {
		return ""
	}
	switch a := a.(type) {
	case *array.String:
		return asText(a.Value(i))
	case *array.Float64:
		return strconv.FormatFloat(a.Value(i), 'g', -1, 64)
	}
	return a.ValueStr(i)
}

// formula matches text that a spreadsheet would evaluate: at the start of a cell,
// or after a character at which some spreadsheets start a new one.
var formula = regexp.MustCompile(`(^|[;\t\r\n])([\pZ\s"]*[=+\-@'＝＋－＠])`)

// asText puts an apostrophe before such text. Text that begins with an apostrophe
// gets one too, so that removing one at each such place restores the name.
func asText(s string) string {
	if !strings.ContainsAny(s, "=+-@'＝＋－＠") {
		return s
	}
	return formula.ReplaceAllString(s, "$1'$2")
}
