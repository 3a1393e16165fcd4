package harness

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/experiments"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

const table1 = "[[case]]\neconomy = 'table-1'\n"

func parse(t rapid.TB, text string) *Plan {
	t.Helper()
	p, err := Parse("test.toml", []byte(text))
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return p
}

func ids(p *Plan) (ids []string) {
	for i := range p.Len() {
		ids = append(ids, p.Run(i).ID())
	}
	return ids
}

// column lists a setting over all runs, with "-" where it does not apply.
func column(p *Plan, name string) string {
	var cells []string
	for i := range p.Len() {
		row := p.Run(i).outline()
		if s, ok := row.Setting(name); ok {
			cells = append(cells, s.String())
		} else {
			cells = append(cells, "-")
		}
	}
	return strings.Join(cells, " ")
}

func writeFiles(t *testing.T, files map[string][]byte) string {
	t.Helper()
	dir := t.TempDir()
	for name, data := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestSweeps(t *testing.T) {
	const (
		steel = "[[case]]\neconomy = 'table-2b'\nset.world.prices.steel = "
		scarf = table1 + "[[method]]\nsolver = 'scarf'\n"
	)
	for _, test := range [][3]string{
		{steel + "2", "world.prices.steel", "2"},
		{steel + "[2, 1.5, 2.0]", "world.prices.steel", "2 1.5"},
		{steel + "{ from = 0.1, to = 0.5, count = 5 }", "world.prices.steel", "0.1 0.2 0.3 0.4 0.5"},
		{steel + "{ from = 100, to = 0.01, count = 5, scale = 'LOG' }", "world.prices.steel", "100 10 1 0.1 0.01"},
		{steel + "{ from = 2, to = 2, count = 9 }", "world.prices.steel", "2"},
		{table1 + "set.producer.dam.net.local = { from = -0.3, to = 0.1, count = 5 }", "producer.dam.net.local", "-0.3 -0.2 -0.1 0 0.1"},
		{scarf + "grid = { from = 100, to = 800, count = 4, scale = 'log' }", "grid", "100 200 400 800"},
		{scarf + "grid = { from = 20, to = 23 }", "grid", "20 21 22 23"},
		{scarf + "grid = { from = 20, to = 22, count = 50 }", "grid", "20 21 22"},
		{scarf + "boundary = ['widen', 'WIDEN', 'natural']", "boundary", "widen natural"},
		{scarf + "bounds = [{ steel = 1, cement = 2 }, 'cement=2,steel=1', { steel = 3 }]", "bounds", "cement=2,steel=1 steel=3"},
		{scarf + "boundary = ['natural', 'widen']\nbox = [2, 8]", "box", "- 2 8"},
		{table1 + "[[method]]\nsolver = ['auto', 'scarf', 'newton']\ngrid = [50, 60]", "grid", "- 50 60 -"},
		{table1 + "[[method]]\nsolver = ['auto', 'scarf']\ngrid = 50", "grid", "- 50"},
		{"[[case]]\neconomy = ['table-1', 'table-3']\n[[method]]\ndirections = ['free', 'enumerate']", "directions", "- free enumerate"},
		{"[[case]]\nfamily = 'Exchange'\nsize = [3, 4]\nseed = { from = 5, to = 6 }", "size", "3 3 4 4"},
	} {
		if got := column(parse(t, test[0]), test[1]); got != test[2] {
			t.Errorf("%s\n%s: got %s, want %s", test[0], test[1], got, test[2])
		}
	}
}

func TestWarnings(t *testing.T) {
	p := parse(t, table1+"[[case]]\neconomy = 'table-3'\n[[method]]\ncases = ['table-1']\ngrid = [100, 200]")
	all := strings.Join(p.Warnings, "\n")
	if p.Len() != 1 || !strings.Contains(all, "test.toml:7: method \"method-1\": grid is swept to no effect") || !strings.Contains(all, `no method runs on case "table-3"`) {
		t.Errorf("%d runs, with the warnings\n%s", p.Len(), all)
	}
}

// A swept method makes the runs that its combinations would make one by one.
func TestEachDistinctRunIsMadeOnce(t *testing.T) {
	choices := map[string][]string{
		"model": {"'closed'", "'trade'", "'allocation'"}, "solver": {"'auto'", "'scarf'"}, "grid": {"50", "100"},
		"boundary": {"'natural'", "'fixed'", "'widen'"}, "box": {"4", "6"}, "bounds": {"{ steel = 1 }", "{ steel = 2 }"},
		"closure": {"'funded'", "'report'"}, "directions": {"'free'", "'enumerate'"},
	}
	const head = "[[case]]\neconomy = 'table-3'\n[[method]]\n"
	rapid.Check(t, func(t *rapid.T) {
		swept, singles := head, []string{head}
		for _, key := range rapid.SliceOfNDistinct(rapid.SampledFrom(slices.Sorted(maps.Keys(choices))), 1, 4, rapid.ID).Draw(t, "keys") {
			values := rapid.SliceOfN(rapid.SampledFrom(choices[key]), 1, 2).Draw(t, key)
			swept += fmt.Sprintf("%s = [%s]\n", key, strings.Join(values, ", "))
			var longer []string
			for _, single := range singles {
				for _, v := range values {
					longer = append(longer, fmt.Sprintf("%s%s = [%s]\n", single, key, v))
				}
			}
			singles = longer
		}
		want := map[string]bool{}
		for _, single := range singles {
			want[parse(t, single).Run(0).ID()] = true
		}
		if got := slices.Sorted(slices.Values(ids(parse(t, swept)))); !slices.Equal(got, slices.Sorted(maps.Keys(want))) {
			t.Fatalf("%d runs, want %d:\n%s", len(got), len(want), swept)
		}
	})
}

func TestIDsFollowContent(t *testing.T) {
	original, _ := experiments.Economy("table-1")
	dir := writeFiles(t, map[string][]byte{
		"copy.toml":   []byte("# a comment\n" + strings.Replace(string(original), `"table-1"`, `"renamed"`, 1)),
		"edited.toml": []byte(strings.Replace(string(original), "elasticity = 0.3", "elasticity = 0.31", 1)),
	})
	id := func(top, economy, rest string) string {
		economy = strings.Replace(economy, "./", dir+"/", 1)
		return parse(t, fmt.Sprintf("%s\n[[case]]\nname = 'c'\neconomy = '%s'\n%s", top, economy, rest)).Run(0).ID()
	}
	const scarf = "[[method]]\nname = 'm'\nsolver = 'scarf'\n"
	base := id("", "table-1", scarf)
	for what, same := range map[string]string{
		"heading":            id("name = 'other'\nrepeats = 3\ntimeout = '1s'", "table-1", scarf),
		"copy":               id("", "./copy.toml", scarf),
		"defaults spelt out": id("", "table-1", scarf+"GRID = 1e2\naveraging = 'Barycenter'"),
	} {
		if same != base {
			t.Errorf("%s changes the id", what)
		}
	}
	for what, other := range map[string]string{
		"economy": id("", "./edited.toml", scarf),
		"set":     id("", "table-1", "set.consumer.c2.elasticity = 2\n"+scarf),
		"option":  id("", "table-1", scarf+"grid = 101"),
		"name":    id("", "table-1", strings.Replace(scarf, "'m'", "'n'", 1)),
	} {
		if other == base {
			t.Errorf("another %s leaves the id the same", what)
		}
	}
}

func TestSnapshotRunsAlone(t *testing.T) {
	region, _ := experiments.Economy("table-2b")
	dir := writeFiles(t, map[string][]byte{"data/région.toml": region, "my study.toml": []byte(`
		Timeout = "90s" # a comment
		[[case]]
		economy = ['data\région.toml', "table-1", "exchange-3-1"]
		[[case]]
		name = "../../\"up\"\n"
		economy = "data/région.toml"
		set = { world.prices.steel = { from = 1, to = 2, count = 3 }, "consumer.c2.elasticity" = [2, 3] }
		[[case]]
		family = ["units", "trading"]
		size = 4
		[[method]]
		solver = ["auto", "scarf"]
		bounds = { "water[c1]" = 1 }
		[[expect]]
		case = "table-1"
		source = "a guess"
		tolerance = 1e-3
		[[expect.equilibrium]]
		prices.steel = 0.11
	`)})
	first, err := Load(filepath.Join(dir, "my study.toml"))
	if err != nil {
		t.Fatal(err)
	}
	snapshot := first.Snapshot()
	want := []string{"economies/1-r-gion.toml", "economies/2-table-1.toml", "economies/3-exchange-3-1.toml", SnapshotFile}
	if got := slices.Sorted(maps.Keys(snapshot)); !slices.Equal(got, want) {
		t.Errorf("the files are %q", got)
	}
	if err := os.RemoveAll(dir); err != nil {
		t.Fatal(err)
	}
	second, err := Load(filepath.Join(writeFiles(t, snapshot), SnapshotFile))
	if err != nil {
		t.Fatal(err)
	}
	if second.Name != "my study" || second.Timeout != first.Timeout || second.Len() != 22 || !slices.Equal(ids(first), ids(second)) {
		t.Errorf("%q has %d runs, or other ids", second.Name, second.Len())
	}
	if !reflect.DeepEqual(second.Snapshot(), snapshot) {
		t.Errorf("the snapshot changes from\n%s\nto\n%s", snapshot[SnapshotFile], second.Snapshot()[SnapshotFile])
	}
}

func TestBlocksAndColumns(t *testing.T) {
	p := parse(t, `
		[[case]]
		economy = "table-2b"
		set = { "world.prices.steel" = { from = 1, to = 6, count = 1000 }, "consumer.c2.elasticity" = { from = 2, to = 3, count = 1000 }, consumer.c1.money = 5 }
		[[case]]
		family = "regional"
		size = [5, 6]
		[[method]]
		name = "m"
		solver = ["auto", "scarf"]
		grid = [100, 200]`)
	if got, want := p.Blocks(), []Block{{"table-2b", "m", 3_000_000}, {"regional", "m", 6}}; !slices.Equal(got, want) {
		t.Errorf("blocks %v, want %v", got, want)
	}
	for _, want := range []Column{
		{"solver", Text, true}, {"tolerance", Real, false}, {"grid", Integer, true}, {"size", Integer, true},
		{"world.prices.steel", Real, true}, {"consumer.c1.money", Real, false},
	} {
		if !slices.Contains(p.Columns(), want) {
			t.Errorf("there is no column %v", want)
		}
	}
	last := p.Run(2_999_999).instance(false)
	if e, err := last.economy, last.err; err != nil || e.World.Prices["steel"] != 6 || e.Consumers[1].Elasticity != 3 || e.Consumers[0].Money != 5 {
		t.Errorf("the last economy of the sweep is %+v, %v", e, err)
	}
}

func TestBuiltInsLoadCleanly(t *testing.T) {
	for _, name := range slices.Concat(experiments.Studies(), experiments.Experiments()) {
		if p, err := Load(name); err != nil {
			t.Error(err)
		} else if p.Name != name || p.Description == "" || p.Warnings != nil {
			t.Errorf("%s: name %q, description %q, warnings %q", name, p.Name, p.Description, p.Warnings)
		}
	}
}
