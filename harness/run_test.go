package harness

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/walraslab/walraslab/solvers"
)

func execute(t *testing.T, p *Plan) []Row {
	t.Helper()
	rows := make([]Row, p.Len())
	for i := range rows {
		var err error
		if rows[i], err = p.Run(i).Execute(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	return rows
}

// Ann spends half on each good and owns 4 of a and 1 of b. Alone, she has
// utility 4, at prices 1/5 and 4/5 and an income of 8/5. Selling a at r times
// the price of b gives her utility (4r+1)/sqrt(r).
const ann = `
	goods = ["a", "b"]
	[[consumer]]
	name = "ann"
	type = "cobb-douglas"
	weights = { a = 0.5, b = 0.5 }
	endowment = { a = 4, b = 1 }
	[world]
	prices = { a = 1, b = 1 }`

func TestValuesAgainstAClosedForm(t *testing.T) {
	dir := writeFiles(t, map[string][]byte{"ann.toml": []byte(ann)})
	rows := execute(t, parse(t, "[[case]]\neconomy = '"+dir+"/ann.toml'\nset.world.prices.a = [1, 4]\n[[method]]\nmodel = ['trade', 'closed']"))
	for i, r := range []float64{1, 4} {
		open, closed := &rows[2*i], &rows[2*i+1]
		for _, test := range []struct {
			row  *Row
			kind Kind
			name string
			want float64
		}{
			{open, Price, "a", r / (r + 1)},
			{open, Income, "ann", (4*r + 1) / (r + 1)},
			{open, Consumption, "b[ann]", (4*r + 1) / 2},
			{open, NetImport, "b", (4*r+1)/2 - 1},
			{open, EquivalentVariation, "ann", 1.6 * ((4*r+1)/math.Sqrt(r)/4 - 1)},
			{closed, Price, "a", 0.2},
			{closed, Supply, "a", 4},
		} {
			if got := valueOf(test.kind)(test.row, test.name); !(math.Abs(got-test.want) < 1e-9) {
				t.Errorf("world price %g: %s of %s is %g, want %g", r, test.kind, test.name, got, test.want)
			}
		}
		if slices.ContainsFunc(closed.Values, func(v Value) bool { return v.Kind == EquivalentVariation || v.Kind == NetImport }) {
			t.Errorf("the closed model has values of trade: %v", closed.Values)
		}
		for _, row := range []*Row{open, closed} {
			if !(orNaN(row.PriceError) < 1e-9) || row.AllocationError.Valid || row.DemandScale.Valid || row.Pivots.Valid || row.Seed.Valid || row.Warnings != nil {
				t.Errorf("what does not apply is not null in %+v", row)
			}
		}
	}
}

func TestAnEconomyThatNeedsTrade(t *testing.T) {
	dir := writeFiles(t, map[string][]byte{"ann.toml": []byte(strings.Replace(ann, "a = 4, b = 1", "a = 4", 1))})
	rows := execute(t, parse(t, "[[case]]\neconomy = '"+dir+"/ann.toml'\n[[method]]\nmodel = ['trade', 'closed']"))
	open, closed := &rows[0], &rows[1]
	if open.Status != solvers.Solved || !math.IsNaN(valueOf(EquivalentVariation)(open, "ann")) || !strings.Contains(strings.Join(open.Warnings, ""), "no equivalent variation") {
		t.Errorf("with trade: %+v", open)
	}
	if closed.Status != solvers.Skipped || !strings.Contains(closed.Message, "cannot do without trade") {
		t.Errorf("without trade: %+v", closed)
	}
}

// The exact answers are those of experiments/report-tables.toml.
func TestErrorsAreFromTheExactEquilibrium(t *testing.T) {
	p, err := Load("report-tables")
	if err != nil {
		t.Fatal(err)
	}
	rows := execute(t, p)
	find := func(method string) *Row {
		return &rows[slices.IndexFunc(rows, func(r Row) bool { return r.Case == "table-2b" && r.Method == method })]
	}
	row, largest := find("1972-table-2b"), map[string]float64{}
	for _, c := range p.Check(find("exact")) {
		if kind, ok := map[string]Kind{"prices": Price, "allocation": Allocation}[c.Quantity]; ok {
			largest[c.Quantity] = max(largest[c.Quantity], math.Abs(valueOf(kind)(row, c.Name)-c.Want))
		}
	}
	if !(math.Abs(orNaN(row.PriceError)-largest["prices"]) < 1e-9 && math.Abs(orNaN(row.AllocationError)-largest["allocation"]) < 1e-9) {
		t.Errorf("errors %v and %v, want %v", row.PriceError, row.AllocationError, largest)
	}
	if !row.DemandScale.Valid || !row.Pivots.Valid || row.Markets != 9 {
		t.Errorf("the row is %+v", row)
	}
}

func TestEveryFailureIsARow(t *testing.T) {
	for _, test := range []struct {
		text    string
		status  solvers.Status
		message string
	}{
		{withMethod + "model = 'allocation'", solvers.Skipped, "[world]"},
		{"[[case]]\neconomy = ['table-1', 'kehoe-4']\n[[method]]\nsolver = 'scarf'\nstart_corner = 'steel'", solvers.Skipped, `"steel"`},
		{withScarf + "max_steps = 3", solvers.StepLimit, "3"},
		{withScarf + "bounds = { steel = 50 }", solvers.OnBoundary, "steel"},
		{"timeout = '1ms'\n" + withScarf + "grid = 1e9", solvers.Timeout, "time limit"},
		// Each number is right with the other's first value, but not with its second.
		{"[[case]]\neconomy = 'scarf-1960'\nset.consumer.c1.weights = { g1 = [1, 0], g2 = [1, 0] }", solvers.Failed, "the economy is not valid"},
	} {
		rows := execute(t, parse(t, test.text))
		row := rows[len(rows)-1]
		if row.Status != test.status || !strings.Contains(row.Message, test.message) || row.Values != nil || row.PriceError.Valid || row.RunID == "" {
			t.Errorf("%s\ngives %+v", test.text, row)
		}
		if row.Status == solvers.Skipped && (row.Steps.Valid || row.Seconds().Valid || row.Residual.Valid) {
			t.Errorf("a skipped run has a cost: %+v", row)
		}
	}
}

func TestAnInterruptedRunIsNoRow(t *testing.T) {
	p := parse(t, "repeats = 3\n[[case]]\neconomy = 'table-3'")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Run(0).Execute(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
	if row := execute(t, p)[0]; row.Status != solvers.Solved || len(row.Times) != 3 || !row.PriceError.Valid {
		t.Errorf("afterwards the run gives %+v", row)
	}
}

func TestRowsDoNotDependOnOrderOrWorkers(t *testing.T) {
	const text = `
		[[case]]
		economy = "table-2b"
		set = { world.prices.steel = [1, 2, 3], consumer.c2.elasticity = [2, 3] }
		[[case]]
		economy = "kehoe-4"
		[[case]]
		family = ["regional", "trading"]
		size = 4
		seed = [1, 2]
		[[method]]
		solver = ["auto", "scarf"]
		grid = [60, 90]`
	want, p := execute(t, parse(t, text)), parse(t, text)
	got := make([]Row, p.Len())
	var workers sync.WaitGroup
	for i := range slices.Backward(got) {
		workers.Go(func() { got[i], _ = p.Run(i).Execute(t.Context()) })
	}
	workers.Wait()
	for i := range got {
		if got[i].Times, want[i].Times = nil, nil; !reflect.DeepEqual(got[i], want[i]) {
			t.Errorf("run %d gives\n%+v\nand\n%+v", i, got[i], want[i])
		}
	}
}
