package store

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"

	"github.com/walraslab/walraslab/harness"
)

// The tables of a result. Each is a file of that name.
const (
	runsTable    = "runs"
	valuesTable  = "values"
	timingsTable = "timings"
)

// A column moves one cell between a record of type T and Arrow's arrays.
//
// Every column is nullable, because Arrow v17 turns a null in any other into a
// value. Text is plain strings, because it miscounts a dictionary's nulls.
type column[T any] struct {
	field arrow.Field
	put   func(array.Builder, *T)
	get   func(a arrow.Array, i int, into *T) // not called for a null
}

var arrowTypes = map[harness.Type]arrow.DataType{
	harness.Text:    arrow.BinaryTypes.String,
	harness.Integer: arrow.PrimitiveTypes.Int64,
	harness.Real:    arrow.PrimitiveTypes.Float64,
}

func field(name string, t harness.Type) arrow.Field {
	return arrow.Field{Name: name, Type: arrowTypes[t], Nullable: true}
}

// text stores the empty string as null.
func text[T any](name string, get func(*T) string, set func(*T, string)) column[T] {
	return column[T]{
		field(name, harness.Text),
		func(b array.Builder, record *T) {
			if s := get(record); s != "" {
				b.(*array.StringBuilder).Append(s)
			} else {
				b.AppendNull()
			}
		},
		func(a arrow.Array, i int, record *T) { set(record, a.(*array.String).Value(i)) },
	}
}

func integer[T any](name string, get func(*T) (int64, bool), set func(*T, int64)) column[T] {
	return column[T]{
		field(name, harness.Integer),
		func(b array.Builder, record *T) {
			if n, ok := get(record); ok {
				b.(*array.Int64Builder).Append(n)
			} else {
				b.AppendNull()
			}
		},
		func(a arrow.Array, i int, record *T) { set(record, a.(*array.Int64).Value(i)) },
	}
}

// float stores NaN and infinity as null: Arrow v17 gets their statistics
// wrong, and other readers' filters would then drop rows.
func float[T any](name string, get func(*T) (float64, bool), set func(*T, float64)) column[T] {
	return column[T]{
		field(name, harness.Real),
		func(b array.Builder, record *T) {
			if x, ok := get(record); ok && !math.IsNaN(x) && !math.IsInf(x, 0) {
				b.(*array.Float64Builder).Append(x)
			} else {
				b.AppendNull()
			}
		},
		func(a arrow.Array, i int, record *T) { set(record, a.(*array.Float64).Value(i)) },
	}
}

func textAt[T any, S ~string](name string, at func(*T) *S) column[T] {
	return text(name, func(r *T) string { return string(*at(r)) }, func(r *T, s string) { *at(r) = S(s) })
}

type row = harness.Row

func integerAt(name string, at func(*row) *harness.Optional[int64]) column[row] {
	return integer(name,
		func(r *row) (int64, bool) { return at(r).Value, at(r).Valid },
		func(r *row, n int64) { *at(r) = harness.Optional[int64]{Value: n, Valid: true} })
}

func floatAt(name string, at func(*row) *harness.Optional[float64]) column[row] {
	return float(name,
		func(r *row) (float64, bool) { return at(r).Value, at(r).Valid },
		func(r *row, x float64) { *at(r) = harness.Optional[float64]{Value: x, Valid: true} })
}

func runColumns(settings []harness.Column) []column[row] {
	columns := []column[row]{
		textAt("run_id", func(r *row) *string { return &r.RunID }),
		textAt("experiment", func(r *row) *string { return &r.Experiment }),
		textAt("case_name", func(r *row) *string { return &r.Case }),
		textAt("family", func(r *row) *string { return &r.Family }),
		integerAt("seed", func(r *row) *harness.Optional[int64] { return &r.Seed }),
		integer("markets",
			func(r *row) (int64, bool) { return int64(r.Markets), r.Markets > 0 },
			func(r *row, n int64) { r.Markets = int(n) }),
		textAt("method", func(r *row) *string { return &r.Method }),
	}
	for _, c := range settings {
		columns = append(columns, settingColumn(c))
	}
	columns = append(columns,
		text("status",
			func(r *row) string { return r.Status.String() },
			func(r *row, s string) { _ = r.Status.UnmarshalText([]byte(s)) }), // an unknown one stays failed
		text("message",
			func(r *row) string { return strings.ToValidUTF8(r.Message, "\uFFFD") }, // a panic may say anything
			func(r *row, s string) { r.Message = s }),
		text("warnings",
			func(r *row) string { return strings.Join(r.Warnings, "\n") },
			func(r *row, s string) { r.Warnings = strings.Split(s, "\n") }),
		floatAt("residual", func(r *row) *harness.Optional[float64] { return &r.Residual }),
		floatAt("price_error", func(r *row) *harness.Optional[float64] { return &r.PriceError }),
		floatAt("allocation_error", func(r *row) *harness.Optional[float64] { return &r.AllocationError }),
		floatAt("demand_scale", func(r *row) *harness.Optional[float64] { return &r.DemandScale }),
		integerAt("steps", func(r *row) *harness.Optional[int64] { return &r.Steps }),
		integerAt("pivots", func(r *row) *harness.Optional[int64] { return &r.Pivots }),
		float("seconds",
			func(r *row) (float64, bool) { s := r.Seconds(); return s.Value, s.Valid },
			func(*row, float64) {}), // a row gets its times from the timings
	)
	return append(columns, optionalColumns...)
}

// optionalColumns are the columns of the runs that a table of format 1 may
// lack. They are then read as null.
var optionalColumns = []column[row]{
	floatAt("local_residual", func(r *row) *harness.Optional[float64] { return &r.LocalResidual }),
	integerAt("evaluations", func(r *row) *harness.Optional[int64] { return &r.Evaluations }),
}

func settingColumn(c harness.Column) column[row] {
	add := func(r *row, number float64, text string) {
		r.Settings = append(r.Settings, harness.Setting{Name: c.Name, Type: c.Type, Number: number, Text: text})
	}
	switch c.Type {
	case harness.Integer:
		return integer(c.Name,
			func(r *row) (int64, bool) { s, ok := r.Setting(c.Name); return int64(s.Number), ok },
			func(r *row, n int64) { add(r, float64(n), "") })
	case harness.Real:
		return float(c.Name,
			func(r *row) (float64, bool) { s, ok := r.Setting(c.Name); return s.Number, ok },
			func(r *row, x float64) { add(r, x, "") })
	}
	return text(c.Name,
		func(r *row) string { s, _ := r.Setting(c.Name); return s.Text },
		func(r *row, s string) { add(r, 0, s) })
}

type value struct {
	runID string
	harness.Value
}

var valueColumns = []column[value]{
	textAt("run_id", func(v *value) *string { return &v.runID }),
	textAt("kind", func(v *value) *harness.Kind { return &v.Kind }),
	textAt("name", func(v *value) *string { return &v.Name }),
	textAt("agent", func(v *value) *string { return &v.Agent }),
	float("value",
		func(v *value) (float64, bool) { return v.Value.Value, true },
		func(v *value, x float64) { v.Value.Value = x }),
}

type timing struct {
	runID   string
	repeat  int64 // from 1
	elapsed time.Duration
}

var timingColumns = []column[timing]{
	textAt("run_id", func(t *timing) *string { return &t.runID }),
	integer("repeat",
		func(t *timing) (int64, bool) { return t.repeat, true },
		func(t *timing, n int64) { t.repeat = n }),
	float("seconds",
		func(t *timing) (float64, bool) { return t.elapsed.Seconds(), true },
		func(t *timing, x float64) { t.elapsed = time.Duration(math.Round(x * 1e9)) }),
}

// columnIndex finds a column by name, so that a file may have more than we know.
func columnIndex(schema *arrow.Schema, want arrow.Field) (int, error) {
	for _, i := range schema.FieldIndices(want.Name) {
		if arrow.TypeEqual(schema.Field(i).Type, want.Type) {
			return i, nil
		}
	}
	return 0, fmt.Errorf("it has no column %q of type %s", want.Name, want.Type)
}
