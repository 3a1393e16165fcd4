package report

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/results/store"
	"github.com/walraslab/walraslab/solvers"
)

const hostile = `=1+1 <script>alert(1)</script> 50%_& ../../\input{x}^~#$|"é水`

func valid[T int64 | float64](x T) harness.Optional[T] {
	return harness.Optional[T]{Value: x, Valid: true}
}

func onGrid(name, method string, grid int, priceError float64) harness.Row {
	return harness.Row{
		Case: name, Method: method, Status: solvers.Approximate, Markets: 2,
		Settings:   []harness.Setting{{Name: "grid", Type: harness.Integer, Number: float64(grid)}},
		PriceError: valid(priceError), Residual: valid(priceError), Steps: valid(int64(grid * len(method))), Times: []time.Duration{time.Duration(grid)},
		Values: []harness.Value{{Kind: harness.Price, Name: hostile, Value: 0.25}, {Kind: harness.Price, Name: "y", Value: 0.75}},
	}
}

func stopped(row harness.Row) harness.Row {
	row.Status, row.Message, row.Values = solvers.StepLimit, "stopped at "+hostile, nil
	return row
}

// awkward has two cases, two methods, three grids and a failure.
func awkward() (rows []harness.Row) {
	for _, name := range []string{hostile, "tame"} {
		for _, grid := range []int{10, 100, 1000} {
			rows = append(rows, onGrid(name, "plain", grid, 1/float64(grid)), onGrid(name, hostile, grid, math.Pow(float64(grid), -2)))
		}
	}
	rows[1] = stopped(rows[1])
	return rows
}

// publish stores rows in a folder, reports on them, and returns the page.
func publish(t *testing.T, dir string, rows []harness.Row) string {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	w, err := store.Create(dir, &store.Header{Experiment: hostile, Description: hostile, Repeats: 1, Columns: []harness.Column{{Name: "grid", Type: harness.Integer}}})
	must(err)
	for i, row := range rows {
		row.RunID = fmt.Sprintf("%032x", i)
		must(w.Write(&row))
	}
	must(w.Close())
	result, err := store.Open(dir)
	must(err)
	defer result.Close()
	study, err := summary.Read(t.Context(), result, nil)
	must(err)
	must(Write(t.Context(), dir, &result.Header, study))
	page, err := os.ReadFile(filepath.Join(dir, Page))
	must(err)
	return string(page)
}

func glob(dir, pattern string) []string {
	names, _ := fs.Glob(os.DirFS(dir), pattern) // the patterns are sound
	return names
}

func TestNamesChooseNoPathAndNoMarkup(t *testing.T) {
	dir := t.TempDir()
	page := publish(t, dir, awkward())
	if strings.Contains(page, "<script") || !strings.Contains(page, "&lt;script&gt;alert(1)&lt;/script&gt; 50%_&amp;") {
		t.Error("the name is not text in the page")
	}
	files, links := slices.Concat(glob(dir, "figures/*"), glob(dir, "tables/*")), listed(dir)
	if slices.Sort(links); !slices.Equal(files, links) || !slices.Contains(files, "figures/error-grid.pdf") || !slices.Contains(files, "tables/convergence-grid.tex") {
		t.Errorf("the files are %q, and the page links to %q", files, links)
	}
}

func TestAMethodKeepsItsColour(t *testing.T) {
	page := publish(t, t.TempDir(), awkward())
	keys := regexp.MustCompile(`(?s)<li><svg.*?</li>`).FindAllString(page, -1)
	for _, key := range keys {
		if isPlain := strings.HasSuffix(key, "plain</li>"); isPlain != strings.Contains(key, "#0072B2") {
			t.Errorf("the first method alone should be blue: %s", key)
		}
	}
	if len(keys) < 6 {
		t.Errorf("only %d keys", len(keys))
	}
}

func TestDegenerateResultsGiveSensiblePages(t *testing.T) {
	var zeros, failures []harness.Row
	for _, row := range awkward() {
		failures = append(failures, stopped(row))
		row.Status, row.PriceError, row.Steps, row.Times = solvers.Approximate, valid(0.0), valid[int64](0), []time.Duration{0}
		zeros = append(zeros, row)
	}
	for want, rows := range map[string][]harness.Row{
		"such as 0, is drawn at that value": zeros,
		"runs gave no answer":               failures,
		"0.2500":                            awkward()[:1],
		"1 run: 1 skipped":                  {{Case: "a", Method: "b", Status: solvers.Skipped}},
		"No runs":                           nil,
	} {
		page := publish(t, t.TempDir(), rows)
		if found := nonsense.FindString(page); found != "" || !strings.Contains(page, want) {
			t.Errorf("the page that should say %q does not, or says %q", want, found)
		}
	}
}

func TestOldFiguresGoAndUsersFilesStay(t *testing.T) {
	dir := t.TempDir()
	publish(t, dir, awkward())
	if err := os.WriteFile(filepath.Join(dir, "figures", "mine.svg"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	publish(t, dir, awkward()[:1])
	if left := glob(dir, "figures/*"); !slices.Equal(left, []string{"figures/mine.svg"}) {
		t.Errorf("left: %q", left)
	}
}

func TestPageOfManyRunsStaysSmall(t *testing.T) {
	var rows []harness.Row
	for i := range 20_000 {
		row := onGrid(fmt.Sprint("case ", i%3), fmt.Sprint("method ", i/3%2), 10+i/6, 1/float64(10+i))
		if row.Values = nil; i%7 == 0 {
			row.Status, row.Message = solvers.Failed, strings.Map(func(r rune) rune { return r + 'a' - '0' }, fmt.Sprint(i))
		}
		rows = append(rows, row)
	}
	page := publish(t, t.TempDir(), rows)
	if len(page) > 500_000 || !strings.Contains(page, "2,858 failed") || !strings.Contains(page, "2,828 more runs") {
		t.Errorf("the page has %d bytes, or does not account for every failure", len(page))
	}
}
