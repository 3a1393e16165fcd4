package compare

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/store"
	"github.com/walraslab/walraslab/solvers"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// baseline has a run for each grid, timed at about a second each repeat.
func baseline(runs, repeats int) (rows []harness.Row) {
	for grid := range runs {
		row := harness.Row{
			RunID: fmt.Sprint(grid), Case: "c", Method: "m", Status: solvers.Approximate,
			Settings: []harness.Setting{{Name: "grid", Type: harness.Integer, Number: float64(grid)}},
			Steps:    harness.Optional[int64]{Value: 10, Valid: true},
			Values:   []harness.Value{{Kind: harness.Price, Name: "corn", Value: 0.5}, {Kind: harness.Income, Agent: "ann", Value: 1e6 + float64(grid)}},
		}
		for i := range repeats {
			row.Times = append(row.Times, time.Second+time.Duration(i+grid)*time.Millisecond)
		}
		rows = append(rows, row)
	}
	return rows
}

func write(t *testing.T, dir string, rows []harness.Row) string {
	must(t, os.MkdirAll(dir, 0o777))
	w, err := store.Create(dir, &store.Header{Experiment: filepath.Base(dir), Columns: []harness.Column{{Name: "grid", Type: harness.Integer, Swept: true}}})
	must(t, err)
	for _, row := range rows {
		must(t, w.Write(&row))
	}
	must(t, w.Close())
	return dir
}

func report(t *testing.T, old, now []harness.Row, slowdown float64) *Report {
	r, err := Pair{Old: write(t, t.TempDir(), old), New: write(t, t.TempDir(), now)}.Compare(t.Context(), Settings{1e-9, slowdown})
	must(t, err)
	return r
}

func TestDifferences(t *testing.T) {
	type rows = []harness.Row
	for _, test := range []struct {
		name        string
		change      func(*rows)
		want        string
		regressions int
	}{
		{"another order", func(r *rows) { slices.Reverse(*r) }, "", 0},
		{"rounding", func(r *rows) { (*r)[1].Values[0].Value += 9e-10; (*r)[1].Values[1].Value += 9e-4 }, "", 0},
		{"a new kind of value", func(r *rows) { (*r)[1].Values = append((*r)[1].Values, harness.Value{Kind: "tax"}) }, "", 0},
		{"a price", func(r *rows) { (*r)[1].Values[0].Value += 2e-9 },
			"changed answers [{case=c method=m grid=1 price of corn 0.5 -> 0.500000002 (by 2e-09)}]", 1},
		{"an edited economy", func(r *rows) { (*r)[1].RunID, (*r)[1].Values[1].Value = "edited", 5 },
			"changed answers [{case=c method=m grid=1 income for ann 1000001 -> 5 (by -1e+06)}]", 1},
		{"lost values", func(r *rows) { (*r)[2].Values = nil },
			"changed answers [{case=c method=m grid=2 price of corn is gone, and 1 more}]", 1},
		{"a failure", func(r *rows) { (*r)[0].Status, (*r)[0].Message, (*r)[0].Values = solvers.Failed, "why", nil },
			"worse statuses [{case=c method=m grid=0 approximate -> failed: why}]", 1},
		{"a skip", func(r *rows) { (*r)[0].Status = solvers.Skipped },
			"worse statuses [{case=c method=m grid=0 approximate -> skipped}]", 1},
		{"a success", func(r *rows) { (*r)[0].Status = solvers.Solved },
			"other changes of status [{case=c method=m grid=0 approximate -> solved}]", 0},
		{"steps", func(r *rows) { (*r)[0].Steps.Value = 12 },
			"changed step counts [{case=c method=m grid=0 steps 10 -> 12}]", 0},
		{"a run fewer", func(r *rows) { *r = (*r)[1:] }, "missing runs [{case=c method=m grid=0 }]", 1},
		{"a run more", func(r *rows) { *r = baseline(4, 1) }, "new runs [{case=c method=m grid=3 }]", 0},
	} {
		now := baseline(3, 1)
		test.change(&now)
		r, got := report(t, baseline(3, 1), now, math.Inf(1)), ""
		for kind, differences := range r.Differences {
			if len(differences) > 0 {
				got += fmt.Sprintf("%s %v", Kind(kind), differences)
			}
		}
		if got != test.want || r.Regressions() != test.regressions {
			t.Errorf("%s: %d regressions in %q, want %d in %q", test.name, r.Regressions(), got, test.regressions, test.want)
		}
	}
}

func TestTimes(t *testing.T) {
	for _, test := range []struct {
		runs, repeats    int
		factor, slowdown float64
		slower           int
		testable         bool
	}{
		{1, 6, 2, math.Inf(1), 0, true},
		{1, 6, 2, 0.5, 1, true},
		{1, 6, 1.4, 0.5, 0, true},
		{1, 6, 0.5, 0, 0, true},
		{1, 6, 1.001, 0, 0, true}, // within the spread of the repeats
		{1, 3, 2, 0.5, 0, false},
		{5, 1, 2, 0.5, 0, false},
		{6, 1, 2, 0.5, 1, true}, // the method as a whole
	} {
		now := baseline(test.runs, test.repeats)
		for _, row := range now {
			for i, elapsed := range row.Times {
				row.Times[i] = time.Duration(float64(elapsed) * test.factor)
			}
		}
		r := report(t, baseline(test.runs, test.repeats), now, test.slowdown)
		if r.Regressions() != test.slower || r.Times.Testable != test.testable || math.Abs(r.Times.Methods[0].Ratio.Center-test.factor) > 1e-8 {
			t.Errorf("%+v: %d regressions, %+v", test, r.Regressions(), r.Times)
		}
		// Six times that all exceed six others: 2 of the C(12, 6) orders are as extreme.
		if test.repeats == 6 && test.factor == 2 && math.Abs(r.Times.Runs[0].Test.P-2.0/924) > 1e-12 {
			t.Errorf("p = %g", r.Times.Runs[0].Test.P)
		}
	}
}

func TestFolders(t *testing.T) {
	t.Chdir(t.TempDir())
	path := filepath.FromSlash
	for _, dir := range []string{"old/a", "old/b", "new/b", "new/c"} {
		write(t, path(dir), nil)
	}
	b := Pair{"b", path("old/b"), path("new/b")}
	for _, test := range []struct {
		old, new string
		want     []Pair
	}{
		{"old", "new", []Pair{{"a", path("old/a"), ""}, b, {"c", "", path("new/c")}}},
		{"old/b", "new", []Pair{b}},
		{"old", "new/b", []Pair{b}},
		{"old/a", "new/c", []Pair{{"a", path("old/a"), path("new/c")}}},
		{"old/a", "new", []Pair{{"a", path("old/a"), ""}}},
		{"old", "new/c", nil},
		{"old", "absent", nil},
		{".", "new", nil},
	} {
		got, err := Folders(path(test.old), path(test.new))
		if !reflect.DeepEqual(got, test.want) || (err != nil) != (test.want == nil) {
			t.Errorf("%s against %s: %v, %v", test.old, test.new, got, err)
		}
	}
}
