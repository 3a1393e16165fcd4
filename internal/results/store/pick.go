package store

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v17/parquet"
	"golang.org/x/sync/errgroup"

	"github.com/walraslab/walraslab/harness"
)

// Values returns the values of some runs, by id. It works on all cores and
// builds no Arrow arrays, which take most of the time of [Result.Rows].
func (r *Result) Values(ctx context.Context, ids map[string]bool) (map[string][]harness.Value, error) {
	var indices []int
	for _, column := range valueColumns {
		i, err := columnIndex(r.values.schema, column.field)
		if err != nil {
			return nil, r.values.damaged(err)
		}
		indices = append(indices, i)
	}
	found := make([][]value, r.values.reader.ParquetReader().NumRowGroups())
	pickers := sync.Pool{New: func() any { return &picker{table: r.values, indices: indices} }}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for g := range found {
		group.Go(func() (err error) {
			p := pickers.Get().(*picker)
			defer pickers.Put(p)
			if err = ctx.Err(); err == nil {
				found[g], err = p.pick(g, ids)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	values := map[string][]harness.Value{}
	for _, v := range slices.Concat(found...) {
		values[v.runID] = append(values[v.runID], v.Value)
	}
	return values, nil
}

// A picker takes rows from the values table, and reuses its buffers from one
// row group to the next.
type picker struct {
	*table
	indices []int // of valueColumns in the file
	texts   cells[parquet.ByteArray]
	numbers cells[float64]
}

func (p *picker) pick(g int, ids map[string]bool) (picked []value, err error) {
	defer p.recover(&err)
	if err := p.texts.read(p.table, g, p.indices[0]); err != nil {
		return nil, err
	}
	var rows []int
	id, wanted := "", false
	for i, text := range p.texts.all {
		if string(text) != id {
			id, wanted = string(text), ids[string(text)]
		}
		if wanted {
			rows, picked = append(rows, i), append(picked, value{runID: id})
		}
	}
	if rows == nil {
		return nil, nil
	}
	for c, set := range []func(*value, string){
		func(v *value, s string) { v.Kind = harness.Kind(s) },
		func(v *value, s string) { v.Name = s },
		func(v *value, s string) { v.Agent = s },
	} {
		if err := p.texts.read(p.table, g, p.indices[1+c]); err != nil {
			return nil, err
		}
		for k, i := range rows {
			set(&picked[k], string(p.texts.all[i]))
		}
	}
	if err := p.numbers.read(p.table, g, p.indices[4]); err != nil {
		return nil, err
	}
	for k, i := range rows {
		picked[k].Value.Value = p.numbers.all[i]
	}
	return picked, nil
}

// cells are one column of one row group, with the zero value for a null.
type cells[T any] struct {
	all     []T
	defined []int16
}

func (c *cells[T]) read(t *table, g, column int) error {
	group := t.reader.ParquetReader().RowGroup(g)
	reader, err := group.Column(column)
	if err != nil {
		return t.damaged(err)
	}
	n := int(group.NumRows())
	c.all, c.defined = slices.Grow(c.all[:0], n)[:n], slices.Grow(c.defined[:0], n)[:n]
	rows, present, err := reader.(interface {
		ReadBatch(int64, []T, []int16, []int16) (int64, int, error)
	}).ReadBatch(int64(n), c.all, c.defined, nil)
	if err == nil && rows != int64(n) {
		err = errors.New("its columns differ in length")
	}
	if err != nil {
		return t.damaged(err)
	}
	// The values come packed at the front. Move each to its row.
	var null T
	for i := n - 1; i >= present; i-- {
		if c.defined[i] > 0 {
			present--
			c.all[i] = c.all[present]
		} else {
			c.all[i] = null
		}
	}
	return nil
}
