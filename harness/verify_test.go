package harness

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/experiments"
)

func verify(t *testing.T, p *Plan) (checks []Check) {
	t.Helper()
	for c, err := range p.Verify(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		checks = append(checks, c)
	}
	return checks
}

func verifyBuiltIn(t *testing.T, name string) []Check {
	t.Helper()
	p, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	checks := verify(t, p)
	for _, c := range checks {
		if !c.Passed() {
			t.Errorf("%+v", c)
		}
	}
	return checks
}

func TestReportTables(t *testing.T) {
	printed := slices.DeleteFunc(verifyBuiltIn(t, "report-tables"), func(c Check) bool { return c.Decimals < 0 })
	var differing []string
	for _, c := range printed {
		// Formatting rounds by itself, whatever the tolerance.
		got, want := fmt.Sprintf("%.*f", c.Decimals, c.Got.Value), fmt.Sprintf("%.*f", c.Decimals, c.Want)
		if got != want {
			differing = append(differing, fmt.Sprintf("%s %s %s %.2f", c.Case, c.Quantity, c.Name, c.Got.Value))
		}
	}
	if len(printed) != 114 || !slices.Equal(differing, []string{"table-3 demand capital 11.72"}) {
		t.Errorf("of %d printed results, these differ: %q", len(printed), differing)
	}
}

func TestReportTablesInOtherUnitsOfMoney(t *testing.T) {
	original, err := Load("report-tables")
	if err != nil {
		t.Fatal(err)
	}
	for _, unit := range []float64{0.01, 7, 1e6} {
		files := original.Snapshot()
		for i, c := range original.cases {
			e := c.base.Clone()
			for k := range e.Consumers {
				e.Consumers[k].Money *= unit
			}
			if e.World != nil {
				for good := range e.World.Prices {
					e.World.Prices[good] *= unit
					e.World.ExportCaps[good] *= unit
				}
			}
			path := economyPath(i+1, c.name)
			if files[path] == nil {
				t.Fatalf("the snapshot has no %s", path)
			}
			files[path] = e.TOML()
		}
		verifyBuiltIn(t, writeFiles(t, files)+"/"+SnapshotFile)
	}
}

func TestLiterature(t *testing.T) {
	var checks []Check
	for _, name := range []string{"literature", "applied", "bads", "iowa"} {
		checks = append(checks, verifyBuiltIn(t, name)...)
	}
	for _, name := range experiments.Economies() {
		if !strings.HasPrefix(name, "table-") && !strings.HasPrefix(name, "iowa-") && !slices.ContainsFunc(checks, func(c Check) bool { return c.Case == name }) {
			t.Errorf("nothing is expected of %s", name)
		}
	}
}

func TestChecksCanFail(t *testing.T) {
	const (
		one   = "[[case]]\neconomy = 'mathiesen-3'\n[[expect]]\nsource = 's'\n"
		three = "[[case]]\neconomy = 'mwg-15b6-three'\n[[expect]]\nsource = 's'\ndecimals = 2\n"
		grids = "[[method]]\nsolver = 'scarf'\ngrid = [10, 10000]\n" + one + "tolerance = 1e-3\nprices.g1 = 0.5\n"
	)
	for _, test := range []struct {
		text string
		pass bool
	}{
		{one + "decimals = 3\nprices.g3 = 0.417", true},
		{one + "decimals = 3\nprices.g3 = 0.416", false},
		{one + "decimals = 3\nprices.g3 = 0.416\nerratum = 'cut off'", true},
		{one + "decimals = 3\nprices.g3 = 0.417\nerratum = 'cut off'", false},
		{one + "tolerance = 1e-6\nnumeraire = 'g2'\nincomes.c1 = 20\nlevels.y = 3", true},
		{one + "tolerance = 1e-6\nincomes.c1 = 20", false},
		{one + "tolerance = 1e9\ndemand_scale = 1", false},
		{one + "status = 'Solved'", true},
		{one + "status = 'approximate'", false},
		{"[[method]]\nsolver = 'scarf'\nmax_steps = 1\n" + one + "status = 'step-limit'", true},
		{"[[method]]\nsolver = 'scarf'\nmax_steps = 1\n" + one + "tolerance = 1e9\nprices.g1 = 1\nerratum = 'e'", false},
		{grids, false},
		{grids + "where.grid = 10000", true},
		{grids + "where.grid = 1000", false},
		{three + "equilibrium = [{ prices.g1 = 0.7 }, { prices.g1 = 0.3 }, { prices.g1 = 0.5 }]", true},
		{three + "equilibrium = [{ prices.g1 = 0.7 }, { prices.g1 = 0.5 }]", false},
		{three + "equilibrium = [{ prices.g1 = 0.5 }, { prices.g1 = 0.5 }, { prices.g1 = 0.7 }]", false},
	} {
		checks := verify(t, parse(t, test.text))
		if pass := !slices.ContainsFunc(checks, func(c Check) bool { return !c.Passed() }); pass != test.pass || len(checks) == 0 {
			t.Errorf("%s\ngives %+v", test.text, checks)
		}
	}
}
