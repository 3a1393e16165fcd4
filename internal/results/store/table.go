package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/walraslab/walraslab/internal/results/folder"
)

// A table is an open Parquet file of ours, whose checksum is right.
type table struct {
	file   *os.File
	reader *pqarrow.FileReader
	// schema has the file's metadata, less its checksum. Its fields are the
	// file's columns, then any that were added by pad.
	schema *arrow.Schema
}

// pad adds a column of nulls for each of the columns that the file lacks.
func (t *table) pad(columns []column[row]) {
	fields, meta := t.schema.Fields(), t.schema.Metadata()
	for _, c := range columns {
		if !t.schema.HasField(c.field.Name) {
			fields = append(fields, c.field)
		}
	}
	t.schema = arrow.NewSchema(fields, &meta)
}

func openTable(dir, name string) (*table, error) {
	f, err := folder.Open(dir, name+".parquet")
	if err != nil {
		return nil, err
	}
	t := &table{file: f}
	if err := t.load(); err != nil {
		f.Close()
		return nil, err
	}
	return t, nil
}

func (t *table) damaged(cause error) error { return damaged(t.file, cause) }

// recover turns Arrow's panic on a malformed file into an error.
func (t *table) recover(err *error) {
	if p := recover(); p != nil {
		*err = t.damaged(fmt.Errorf("%v", p))
	}
}

func (t *table) load() (err error) {
	if err := verify(t.file); err != nil {
		return err
	}
	defer t.recover(&err)
	parquetFile, err := file.NewParquetReader(t.file)
	if err != nil {
		return t.damaged(err)
	}
	// Arrow's own schema of a file drops the metadata.
	var keys, values []string
	for _, pair := range parquetFile.MetaData().KeyValueMetadata() {
		if pair.Key != keyChecksum {
			keys, values = append(keys, pair.Key), append(values, pair.GetValue())
		}
	}
	meta := arrow.NewMetadata(keys, values)
	if t.reader, err = pqarrow.NewFileReader(parquetFile, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator); err != nil {
		return t.damaged(err)
	}
	schema, err := t.reader.Schema()
	if err != nil {
		return t.damaged(err)
	}
	fields := schema.Fields()
	for i := range fields {
		fields[i].Metadata = arrow.Metadata{}
	}
	t.schema = arrow.NewSchema(fields, &meta)
	return nil
}

func (t *table) resultID() string {
	id, _ := t.schema.Metadata().GetValue(keyResult)
	return id
}

// group reads the arrays of one row group, or returns io.EOF after the last.
// They are never released: strings that were handed out point into them, and
// the garbage collector frees them.
func (t *table) group(g int) (arrays []arrow.Array, err error) {
	defer t.recover(&err)
	parquetFile := t.reader.ParquetReader()
	if g >= parquetFile.NumRowGroups() {
		return nil, io.EOF
	}
	rows, stored := parquetFile.RowGroup(g).NumRows(), len(t.reader.Manifest.Fields)
	for c := range stored {
		chunks, err := t.reader.RowGroup(g).Column(c).Read(context.Background())
		if err != nil {
			return nil, t.damaged(err)
		}
		if len(chunks.Chunks()) != 1 || int64(chunks.Len()) != rows {
			return nil, t.damaged(errors.New("its columns differ in length"))
		}
		arrays = append(arrays, chunks.Chunk(0))
	}
	for _, absent := range t.schema.Fields()[stored:] {
		arrays = append(arrays, array.MakeArrayOfNull(memory.DefaultAllocator, absent.Type, int(rows)))
	}
	return arrays, nil
}

// readAhead is how many row groups are decoded, each on a core of its own,
// while one is being used.
const readAhead = 2

// groups returns a function that gives the row groups in turn, then io.EOF.
func (t *table) groups() func() ([]arrow.Array, error) {
	var started []func() ([]arrow.Array, error)
	next := 0
	return func() ([]arrow.Array, error) {
		for ; len(started) <= readAhead; next++ {
			g := next
			read := sync.OnceValues(func() ([]arrow.Array, error) { return t.group(g) })
			go read()
			started = append(started, read)
		}
		first := started[0]
		started = slices.Delete(started, 0, 1)
		return first()
	}
}

// A cursor reads a table's records in order.
type cursor[T any] struct {
	group   func() ([]arrow.Array, error)
	columns []column[T]
	indices []int // of the columns in the file
	arrays  []arrow.Array
	row     int // the next in arrays

	record T
	err    error // io.EOF once there is no record
}

// newCursor returns a cursor at the first record.
func newCursor[T any](t *table, columns []column[T]) *cursor[T] {
	c := &cursor[T]{group: t.groups(), columns: columns}
	for _, column := range columns {
		i, err := columnIndex(t.schema, column.field)
		if err != nil {
			c.err = t.damaged(err)
			return c
		}
		c.indices = append(c.indices, i)
	}
	c.next()
	return c
}

func (c *cursor[T]) next() {
	for c.arrays == nil || c.row == c.arrays[0].Len() {
		if c.arrays, c.err = c.group(); c.err != nil {
			return
		}
		c.row = 0
	}
	var zero T
	c.record = zero
	for k, i := range c.indices {
		if a := c.arrays[i]; a.IsValid(c.row) {
			c.columns[k].get(a, c.row, &c.record)
		}
	}
	c.row++
}

// failure is the error that stopped the cursor before the table's end.
func (c *cursor[T]) failure() error {
	if c.err == io.EOF {
		return nil
	}
	return c.err
}
