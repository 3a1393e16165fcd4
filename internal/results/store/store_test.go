package store

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/harness"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
	"github.com/walraslab/walraslab/solvers"
)

const hostile = `=1+1 <script>alert(1)</script> 50%_& "é,水"`

func some[T int64 | float64](x T) harness.Optional[T] {
	return harness.Optional[T]{Value: x, Valid: true}
}

// sampleHeader and sampleRows are what testdata/format-1 holds. They must never
// change, and nor must it.
func sampleHeader() *Header {
	return &Header{
		Experiment: "sample", Description: "every column", Repeats: 3, Shard: "1/2",
		Columns: []harness.Column{
			{Name: "solver", Type: harness.Text},
			{Name: "grid", Type: harness.Integer, Swept: true},
			{Name: "world.prices.steel", Type: harness.Real, Swept: true},
		},
		Snapshot: map[string][]byte{"experiment.toml": []byte("name = \"sample\"\n"), "economies/1-é.toml": []byte("goods = [\"a\"]\n")},
		Provenance: Provenance{Version: "v0", Commit: "abc", Build: "def", GoVersion: "go1.26", OS: "linux", Arch: "amd64",
			CPU: "one; two", Time: time.Date(2026, 1, 2, 3, 4, 5, 6, time.UTC)},
	}
}

func sampleRows() []harness.Row {
	return []harness.Row{{
		RunID: "a", Experiment: "sample", Case: hostile, Method: "scarf", Family: "regional", Seed: some[int64](0), Markets: 9,
		Settings: []harness.Setting{
			{Name: "solver", Type: harness.Text, Text: "scarf"},
			{Name: "grid", Type: harness.Integer, Number: 100},
			{Name: "world.prices.steel", Type: harness.Real, Number: 0.1},
		},
		Status: solvers.Approximate, Warnings: []string{"first", "second"},
		Residual: some(1e-300), PriceError: some(0.0), AllocationError: some(0.5), DemandScale: some(0.93),
		Steps: some[int64](1 << 40), Pivots: some[int64](0), Times: []time.Duration{3, time.Hour + 1, 2 * time.Second},
		Values: []harness.Value{
			{Kind: harness.Price, Name: "steel", Value: 1.0 / 3},
			{Kind: harness.Level, Agent: "-mill", Value: 0},
			{Kind: harness.Consumption, Name: "water[c1]", Agent: "c1", Value: -2.5e100},
		},
	}, {
		RunID: "b", Experiment: "sample", Case: "closed", Method: "allocation", Markets: 2,
		Status: solvers.Skipped, Message: "no [world]",
	}, {
		RunID: "c", Experiment: "sample", Case: "closed", Method: "exact", Markets: 2,
		Status: solvers.Solved, Times: []time.Duration{1, 2, 3}, Values: []harness.Value{{Kind: harness.Price, Name: "a", Value: 1}},
	}}
}

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t rapid.TB, dir string, rows []harness.Row) string {
	t.Helper()
	w, err := Create(dir, sampleHeader())
	must(t, err)
	for _, row := range rows {
		must(t, w.Write(&row))
	}
	must(t, w.Close())
	return dir
}

func mustOpen(t *testing.T, dir string) *Result {
	t.Helper()
	r, err := Open(dir)
	must(t, err)
	t.Cleanup(r.Close)
	return r
}

func checkContent(t rapid.TB, dir string, want []harness.Row) {
	t.Helper()
	r, err := Open(dir)
	must(t, err)
	defer r.Close()
	if !reflect.DeepEqual(&r.Header, sampleHeader()) || r.Len() != len(want) {
		t.Fatalf("%d runs under the header\n%+v, want %d under\n%+v", r.Len(), r.Header, len(want), sampleHeader())
	}
	i := 0
	for row, err := range r.Rows() {
		must(t, err)
		if !reflect.DeepEqual(row, want[i]) {
			t.Fatalf("row %d is\n%+v, want\n%+v", i, row, want[i])
		}
		i++
	}
	if i != len(want) {
		t.Fatalf("read %d rows of %d", i, len(want))
	}
	ids, values := map[string]bool{"absent": true}, map[string][]harness.Value{}
	for i, row := range want {
		if ids[row.RunID] = i%3 != 1; ids[row.RunID] && row.Values != nil {
			values[row.RunID] = row.Values
		}
	}
	if got, err := r.Values(context.Background(), ids); err != nil || !reflect.DeepEqual(got, values) {
		t.Fatalf("the values of chosen runs differ from those written (error %v)", err)
	}
}

func TestRoundTrip(t *testing.T) {
	checkContent(t, write(t, t.TempDir(), sampleRows()), sampleRows())
	checkContent(t, write(t, t.TempDir(), nil), nil)
}

func TestFormat1StillOpens(t *testing.T) {
	checkContent(t, filepath.Join("testdata", "format-1"), sampleRows())
}

func TestTheRootOfEverySchemaIsRequired(t *testing.T) {
	r := mustOpen(t, write(t, t.TempDir(), sampleRows()))
	for _, table := range []*table{r.runs, r.values, r.timings} {
		if got := table.reader.ParquetReader().MetaData().Schema.Root().RepetitionType(); got != parquet.Repetitions.Required {
			t.Errorf("the root of %s is %v", table.file.Name(), got)
		}
	}
}

func TestSnapshotHoldsFilesOfAnyKindAndSize(t *testing.T) {
	dir, h := t.TempDir(), sampleHeader()
	h.Snapshot["inputs/solver.py"] = []byte("#!/usr/bin/env python3\n\xff\x00")
	h.Snapshot["economies/2-large.toml"] = bytes.Repeat([]byte("a = 1\n"), plainLimit)
	w, err := Create(dir, h)
	must(t, err)
	must(t, w.Close())
	r := mustOpen(t, dir)
	if !reflect.DeepEqual(r.Snapshot, h.Snapshot) {
		t.Error("the snapshot changed")
	}
	if size := r.runs.reader.ParquetReader().MetaData().Size(); size > plainLimit {
		t.Errorf("the metadata takes %d bytes", size)
	}
	for _, name := range []string{"runs.parquet", "inputs/../runs.parquet", "inputs/../../x"} {
		if _, err := Create(t.TempDir(), &Header{Snapshot: map[string][]byte{name: nil}}); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestAnyRowsRoundTrip(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		var rows []harness.Row
		for i := range rapid.IntRange(1, 5).Draw(t, "runs") {
			row := sampleRows()[i%3]
			row.RunID, row.Case, row.Values = fmt.Sprint(i), rapid.String().Draw(t, "case"), nil
			row.LocalResidual, row.Evaluations = some(rapid.Float64().Draw(t, "local")), some(rapid.Int64().Draw(t, "evaluations"))
			row.Times = []time.Duration{time.Duration(rapid.Int64Range(0, 1e15).Draw(t, "time"))}
			for _, x := range rapid.SliceOfN(rapid.Float64(), 0, 4).Draw(t, "values") {
				row.Values = append(row.Values, harness.Value{Kind: harness.Price, Name: rapid.String().Draw(t, "name"), Value: x})
			}
			rows = append(rows, row)
		}
		checkContent(t, write(t, dir, rows), rows)
	})
}

// manyRows fills several row groups, with runs that straddle them and more
// distinct numbers than a dictionary would hold.
func manyRows() []harness.Row {
	rows := make([]harness.Row, 1500)
	for i := range rows {
		rows[i] = harness.Row{RunID: fmt.Sprint(i), Markets: 1, Status: solvers.Solved}
		for j := range 97 {
			rows[i].Values = append(rows[i].Values, harness.Value{Kind: harness.Price, Name: fmt.Sprint(j), Value: math.Sqrt(float64(i*97 + j))})
		}
	}
	return rows
}

func TestNamesThatOverflowTheDictionary(t *testing.T) {
	rows := manyRows()[:140]
	for i, row := range rows {
		for j := range row.Values {
			row.Values[j].Agent = strings.Repeat(fmt.Sprint(i, j), j%5*30)
		}
	}
	checkContent(t, write(t, t.TempDir(), rows), rows)
}

func TestLargeTablesStreamAndRepeatExactly(t *testing.T) {
	rows := manyRows()
	var data [2][]byte
	for i := range data {
		r := mustOpen(t, write(t, t.TempDir(), rows))
		parquetFile := r.values.reader.ParquetReader()
		if n := parquetFile.NumRowGroups(); n < 3 {
			t.Fatalf("%d row groups: the table was held in memory", n)
		}
		if chunk, _ := parquetFile.RowGroup(0).MetaData().ColumnChunk(4); chunk.HasDictionaryPage() {
			t.Error("the numbers have a dictionary")
		}
		content, err := os.ReadFile(r.values.file.Name())
		must(t, err)
		data[i] = content[:len(content)-8-parquetFile.MetaData().Size()]
		if i == 0 {
			checkContent(t, filepath.Dir(r.values.file.Name()), rows)
		}
	}
	if !bytes.Equal(data[0], data[1]) {
		t.Error("the same rows gave different pages")
	}
}

func statistics(t *testing.T, table *table, name string) metadata.TypedStatistics {
	chunk, err := table.reader.ParquetReader().RowGroup(0).MetaData().ColumnChunk(table.schema.FieldIndices(name)[0])
	must(t, err)
	s, err := chunk.Statistics()
	must(t, err)
	return s
}

// Other readers skip row groups by these statistics.
func TestStatisticsAreTrue(t *testing.T) {
	var rows []harness.Row
	for i, x := range []float64{2, math.NaN(), math.Inf(1), math.Inf(-1), 5} {
		rows = append(rows, harness.Row{RunID: fmt.Sprint(i), Residual: some(x), Values: []harness.Value{{Kind: harness.Price, Value: x}}})
	}
	rows[0].Family = "exchange"
	r := mustOpen(t, write(t, t.TempDir(), rows))
	if s := statistics(t, r.runs, "residual").(*metadata.Float64Statistics); s.Min() != 2 || s.Max() != 5 || s.NullCount() != 3 {
		t.Errorf("residuals from %g to %g with %d nulls, want 2, 5 and 3", s.Min(), s.Max(), s.NullCount())
	}
	if s := statistics(t, r.values, "value").(*metadata.Float64Statistics); s.Min() != 2 || s.Max() != 5 || s.NumValues() != 2 {
		t.Errorf("%d values from %g to %g, want 2 from 2 to 5", s.NumValues(), s.Min(), s.Max())
	}
	for name, want := range map[string]int64{"family": 4, "steps": 5, "run_id": 0} {
		if n := statistics(t, r.runs, name).NullCount(); n != want {
			t.Errorf("%s has %d nulls, want %d", name, n, want)
		}
	}
}

// Arrow takes statistics in batches of 1024, some of which are here all null.
func TestStatisticsSurviveStretchesOfNulls(t *testing.T) {
	rows := make([]harness.Row, 2600) // one row group
	for i := range rows {
		if i >= 1500 && i < 1600 || i == 2500 {
			rows[i] = harness.Row{Family: fmt.Sprint(i), Steps: some(int64(i)), Residual: some(-float64(i))}
		}
	}
	r := mustOpen(t, write(t, t.TempDir(), rows))
	text := statistics(t, r.runs, "family").(*metadata.ByteArrayStatistics)
	steps := statistics(t, r.runs, "steps").(*metadata.Int64Statistics)
	residual := statistics(t, r.runs, "residual").(*metadata.Float64Statistics)
	got := fmt.Sprintln(text.Min(), text.Max(), text.NullCount(), steps.Min(), steps.Max(), residual.Min(), residual.Max(), residual.NullCount())
	if want := "1500 2500 2499 1500 2500 -2500 -1500 2499\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}
