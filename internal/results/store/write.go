package store

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/walraslab/walraslab/harness"
)

// groupCells bounds a row group, and with it the memory of writers and readers.
const groupCells = 1 << 16

// A Writer writes a result's tables. It is not atomic: give it the folder of a
// folder.Update.
type Writer struct {
	runs    tableWriter[row]
	values  tableWriter[value]
	timings tableWriter[timing]
}

// Create starts the tables in dir. End with Close or Abandon.
func Create(dir string, h *Header) (*Writer, error) {
	w, meta := new(Writer), h.metadata(rand.Text())
	runsMeta := maps.Clone(meta)
	if err := packSnapshot(h.Snapshot, runsMeta); err != nil {
		return nil, err
	}
	err := cmp.Or(
		w.runs.create(dir, runsTable, runColumns(h.Columns), runsMeta),
		w.values.create(dir, valuesTable, valueColumns, meta),
		w.timings.create(dir, timingsTable, timingColumns, meta))
	if err != nil {
		w.Abandon()
		return nil, err
	}
	return w, nil
}

// Write adds a run with its values and times.
func (w *Writer) Write(r *harness.Row) error {
	w.runs.add(*r)
	for _, v := range r.Values {
		if !math.IsNaN(v.Value) && !math.IsInf(v.Value, 0) {
			w.values.add(value{r.RunID, v})
		}
	}
	for i, elapsed := range r.Times {
		w.timings.add(timing{r.RunID, int64(i + 1), elapsed})
	}
	return cmp.Or(w.runs.sink.err, w.values.sink.err, w.timings.sink.err)
}

// Close completes the tables.
func (w *Writer) Close() error {
	return cmp.Or(w.runs.close(), w.values.close(), w.timings.close())
}

// Abandon lets go of the files, complete or not.
func (w *Writer) Abandon() {
	w.runs.file.Close()
	w.values.file.Close()
	w.timings.file.Close()
}

// A sink never fails, and remembers the first error. Arrow v17's Parquet
// writer hides some errors of its output and panics on others.
type sink struct {
	out *bufio.Writer
	err error
}

func newSink(w io.Writer) sink { return sink{out: bufio.NewWriterSize(w, 1<<16)} }

func (s *sink) Write(p []byte) (int, error) {
	_, err := s.out.Write(p)
	s.note(err)
	return len(p), nil
}

func (s *sink) note(err error) { s.err = cmp.Or(s.err, err) }

func (s *sink) flush() error {
	s.note(s.out.Flush())
	return s.err
}

type tableWriter[T any] struct {
	columns []column[T]
	file    *os.File
	sink    sink
	parquet *pqarrow.FileWriter
	group   *array.RecordBuilder
	record  T // the one being added, kept here to stay off the heap
}

func (t *tableWriter[T]) create(dir, table string, columns []column[T], pairs map[string]string) (err error) {
	options := []parquet.WriterProperty{
		parquet.WithCompression(compress.Codecs.Snappy),
		// Numbers get no dictionary: one that overflows is not written reproducibly.
		parquet.WithDictionaryDefault(false),
		// Arrow v17 would mark the schema's root as repeated, and readers such
		// as hyparquet would then take every column for a list.
		parquet.WithRootRepetition(parquet.Repetitions.Required),
	}
	var fields []arrow.Field
	for _, c := range columns {
		fields = append(fields, c.field)
		if c.field.Type.ID() == arrow.STRING {
			options = append(options, parquet.WithDictionaryFor(c.field.Name, true))
		}
	}
	if t.file, err = os.Create(filepath.Join(dir, table+".parquet")); err != nil {
		return err
	}
	meta := arrow.MetadataFrom(pairs) // sorted by key
	schema := arrow.NewSchema(fields, &meta)
	t.columns, t.sink, t.group = columns, newSink(t.file), array.NewRecordBuilder(memory.DefaultAllocator, schema)
	t.parquet, err = pqarrow.NewFileWriter(schema, &t.sink, parquet.NewWriterProperties(options...), pqarrow.DefaultWriterProps())
	return err
}

func (t *tableWriter[T]) add(record T) {
	t.record = record
	for i := range t.columns {
		t.columns[i].put(t.group.Field(i), &t.record)
	}
	if t.group.Field(0).Len()*len(t.columns) >= groupCells {
		t.writeGroup()
	}
}

func (t *tableWriter[T]) writeGroup() {
	group := t.group.NewRecord()
	defer group.Release()
	if group.NumRows() > 0 && t.sink.err == nil {
		t.sink.note(t.parquet.Write(group))
	}
}

func (t *tableWriter[T]) close() error {
	t.writeGroup()
	if t.sink.err == nil {
		t.sink.note(t.parquet.AppendKeyValueMetadata(keyChecksum, blankChecksum))
		t.sink.note(t.parquet.Close())
	}
	err := t.sink.flush()
	if err == nil {
		err = seal(t.file)
	}
	return errors.Join(err, t.file.Close())
}
