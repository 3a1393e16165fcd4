package report

import (
	"context"
	"fmt"
	"iter"
	"regexp"
	"testing"

	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/results/store"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
	"github.com/walraslab/walraslab/solvers"
)

// nonsense finds a number or a format that went wrong.
var nonsense = regexp.MustCompile(`NaN|\bInf\b|%!`)

type inMemory []harness.Row

func (rows inMemory) Runs() iter.Seq2[harness.Row, error] { return rows.Rows() }

func (rows inMemory) Values(_ context.Context, ids map[string]bool) (map[string][]harness.Value, error) {
	values := map[string][]harness.Value{}
	for row := range rows.Rows() {
		if ids[row.RunID] {
			values[row.RunID] = row.Values
		}
	}
	return values, nil
}

func (rows inMemory) Rows() iter.Seq2[harness.Row, error] {
	return func(yield func(harness.Row, error) bool) {
		for i, row := range rows {
			if row.RunID = fmt.Sprint(i); !yield(row, nil) {
				return
			}
		}
	}
}

func anyRow(t *rapid.T) harness.Row {
	pick := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "choice") }
	measure := func() harness.Optional[float64] {
		return []harness.Optional[float64]{valid(0.5), valid(1e-7), valid(0.0), {}}[pick(4)]
	}
	row := onGrid(fmt.Sprint("case ", pick(2)), fmt.Sprint("method ", pick(3)), 10<<pick(4), 0)
	row.PriceError, row.AllocationError, row.DemandScale = measure(), measure(), measure()
	row.Settings = row.Settings[:1-pick(2)]
	for _, option := range []string{"box", "alloc_grid"} {
		if value := pick(4); value > 0 {
			row.Settings = append(row.Settings, harness.Setting{Name: option, Type: harness.Integer, Number: float64(value)})
		}
	}
	key := harness.Setting{Name: "world.prices.x", Type: harness.Real, Number: float64(1 + pick(3))}
	if row.Case == "case 1" {
		key.Name, row.Family = "size", "exchange"
	}
	row.Settings = append(row.Settings, key)
	row.Values = append(row.Values, harness.Value{Kind: harness.Level, Agent: "mill", Value: float64(pick(2))})[pick(3):]
	row.Status = []solvers.Status{solvers.Approximate, solvers.Solved, solvers.Failed, solvers.Skipped}[pick(4)]
	if !row.Status.Usable() {
		row.Values, row.Steps, row.Times = nil, harness.Optional[int64]{}, nil
	}
	return row
}

func TestAnyRowsGiveASensiblePage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.Custom(anyRow), rapid.IntRange(0, 20).Draw(t, "fewest"), 30).Draw(t, "rows")
		study, err := summary.Read(context.Background(), inMemory(rows), nil)
		if err != nil {
			t.Fatal(err)
		}
		page, err := renderPage(new(store.Header), study, chooseFigures(study), chooseTables(study))
		if err != nil {
			t.Fatal(err)
		}
		if at := nonsense.FindIndex(page); at != nil {
			t.Fatalf("%s", page[max(0, at[0]-200):at[1]])
		}
	})
}
