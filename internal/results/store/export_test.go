package store

import (
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
)

func export(t *testing.T, format Format) (runs, values *os.File) {
	dir := write(t, t.TempDir(), sampleRows())
	must(t, mustOpen(t, dir).Export(t.Context(), dir, format))
	open := func(name string) *os.File {
		file, err := os.Open(filepath.Join(dir, name+"."+string(format)))
		must(t, err)
		t.Cleanup(func() { file.Close() })
		return file
	}
	return open("runs"), open("values")
}

func TestExportCSV(t *testing.T) {
	runs, values := export(t, CSV)
	const want = `run_id,kind,name,agent,value
a,price,steel,,0.3333333333333333
a,level,,'-mill,0
a,consumption,water[c1],c1,-2.5e+100
c,price,a,,1
`
	if got, _ := io.ReadAll(values); string(got) != want {
		t.Errorf("values.csv is\n%swant\n%s", got, want)
	}
	lines, err := csv.NewReader(runs).ReadAll()
	must(t, err)
	if lines[0][2] != "case_name" || lines[1][2] != "'"+hostile || lines[1][slices.Index(lines[0], "seconds")] != "2" {
		t.Errorf("runs.csv begins %q", lines[:2])
	}
	for _, formula := range []string{"=A1", "+1", "@SUM(1)", "\t=1", " \r-1", "'x", "＝1"} {
		if got := asText(formula); got != "'"+formula {
			t.Errorf("%q is written as %q", formula, got)
		}
	}
}

func TestExportArrow(t *testing.T) {
	runs, _ := export(t, Arrow)
	r, err := ipc.NewFileReader(runs)
	must(t, err)
	record, err := r.Record(0)
	must(t, err)
	column := func(name string) int { return r.Schema().FieldIndices(name)[0] }
	cases, grid := record.Column(column("case_name")).(*array.String), record.Column(column("grid")).(*array.Int64)
	if cases.Len() != 3 || cases.Value(0) != hostile || grid.Value(0) != 100 || !grid.IsNull(1) {
		t.Errorf("cases %v, grids %v", cases, grid)
	}
	if version, _ := r.Schema().Metadata().GetValue(keyFormat); version != "1" {
		t.Errorf("format version %q", version)
	}
}

func TestColumnsThatATableLacksAreExportedAsNull(t *testing.T) {
	dir, old := t.TempDir(), mustOpen(t, filepath.Join("testdata", "format-1"))
	must(t, old.Export(t.Context(), dir, Arrow))
	must(t, old.Export(t.Context(), dir, CSV))
	data, err := os.ReadFile(filepath.Join(dir, "runs.csv"))
	must(t, err)
	if text := string(data); !strings.Contains(text, ",seconds,local_residual,evaluations\n") || !strings.HasSuffix(text, ",2e-09,,\n") {
		t.Errorf("runs.csv is\n%s", text)
	}
}
