package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"time"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/folder"
)

// ErrNoResult marks a folder that has no runs.parquet.
var ErrNoResult = errors.New("holds no result")

var errMixed = errors.New("are from different results")

// A Result is an open, checked result. It stays as it was when it was opened,
// whatever is written to its folder afterwards.
type Result struct {
	Header
	runs, values, timings *table
}

// Exists reports whether dir holds a result, sound or not.
func Exists(dir string) bool {
	file, err := folder.Open(dir, runsTable+".parquet")
	file.Close()
	return err == nil
}

// Open opens the result in dir. It refuses files that are damaged, that were
// not written together, or that have a newer format.
func Open(dir string) (*Result, error) {
	if err := checkNewer(dir); err != nil {
		return nil, err
	}
	if !Exists(dir) {
		return nil, fmt.Errorf("%s %w; name an experiment's folder, DIR/NAME, once its run or merge has ended", dir, ErrNoResult)
	}
	r, err := open(dir)
	// A writer may have committed between our opening one table and the next.
	for try := 0; try < 3 && errors.Is(err, errMixed); try++ {
		time.Sleep(10 * time.Millisecond)
		r, err = open(dir)
	}
	return r, err
}

// ReadHeader opens a result only to check it and read its header.
func ReadHeader(dir string) (Header, error) {
	r, err := Open(dir)
	if err != nil {
		return Header{}, err
	}
	r.Close()
	return r.Header, nil
}

func open(dir string) (_ *Result, err error) {
	r := new(Result)
	defer func() {
		if err != nil {
			r.Close()
		}
	}()
	if r.runs, err = openTable(dir, runsTable); err != nil {
		return nil, err
	}
	r.runs.pad(optionalColumns)
	if r.Header, err = readHeader(r.runs.schema); err != nil {
		return nil, r.runs.damaged(err)
	}
	if r.values, err = r.openCompanion(dir, valuesTable); err != nil {
		return nil, err
	}
	if r.timings, err = r.openCompanion(dir, timingsTable); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Result) openCompanion(dir, name string) (*table, error) {
	t, err := openTable(dir, name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the result in %s is incomplete: %s.parquet is missing", dir, name)
	case err == nil && t.resultID() != r.runs.resultID():
		t.file.Close()
		return nil, fmt.Errorf("%s and %s %w", r.runs.file.Name(), t.file.Name(), errMixed)
	}
	return t, err
}

// Close lets go of the files.
func (r *Result) Close() {
	for _, t := range []*table{r.runs, r.values, r.timings} {
		if t != nil {
			t.file.Close()
		}
	}
}

// Len is the number of runs.
func (r *Result) Len() int { return int(r.runs.reader.ParquetReader().NumRows()) }

// Runs yields the rows in order, without their values. An error ends them.
func (r *Result) Runs() iter.Seq2[harness.Row, error] { return r.rows(false) }

// Rows yields the rows in order, with their values. An error ends them. The
// strings of a value share memory with thousands of others, so clone those
// that are kept from a large result.
func (r *Result) Rows() iter.Seq2[harness.Row, error] { return r.rows(true) }

// rows joins the tables, which list the runs in the same order.
func (r *Result) rows(withValues bool) iter.Seq2[harness.Row, error] {
	return func(yield func(harness.Row, error) bool) {
		runs, timings := newCursor(r.runs, runColumns(r.Columns)), newCursor(r.timings, timingColumns)
		values := &cursor[value]{err: io.EOF}
		if withValues {
			values = newCursor(r.values, valueColumns)
		}
		var found []harness.Value
		for ; runs.err == nil; runs.next() {
			row := runs.record
			for ; timings.err == nil && timings.record.runID == row.RunID; timings.next() {
				row.Times = append(row.Times, timings.record.elapsed)
			}
			for found = found[:0]; values.err == nil && values.record.runID == row.RunID; values.next() {
				found = append(found, values.record.Value)
			}
			row.Values = append(row.Values, found...)
			if timings.failure() != nil || values.failure() != nil {
				break
			}
			if !yield(row, nil) {
				return
			}
		}
		err := cmp.Or(runs.failure(), timings.failure(), values.failure())
		if err == nil && (timings.err == nil || values.err == nil) {
			err = r.runs.damaged(errors.New("some values or timings belong to none of its runs"))
		}
		if err != nil {
			yield(harness.Row{}, err)
		}
	}
}
