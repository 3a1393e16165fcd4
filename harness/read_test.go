package harness

import (
	"fmt"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

const (
	withMethod = table1 + "[[method]]\n"
	withScarf  = withMethod + "solver = 'scarf'\n"
	withExpect = table1 + "[[expect]]\nsource = 's'\n"
)

// mistakes pairs a file that has one mistake with the end of its one message.
var mistakes = [][2]string{
	{"", `has no [[case]]`},
	{"goods = ['a']\n[[consumer]]\nname = 'ann'", "an economy, not an experiment"},
	{"repeets = 2\n" + table1, `:1: unknown key "repeets"; did you mean "repeats"?`},
	{"repeats = 0\n" + table1, ":1: repeats must be from 1"},
	{"timeout = 60\n" + table1, ":1: timeout must be a positive time with its unit"},
	{"timeout = '-1s'\n" + table1, ":1: timeout must be a positive time"},

	{"[[case]]\nname = 'c'", `case "c": a case needs either an economy or a family`},
	{"[[case]]\neconomy = 'tabel-1'", `:2: tabel-1 is neither a file nor a built-in economy; did you mean "table-1"?`},
	{"[[case]]\neconomy = 'gone.toml'", ":2: gone.toml: no such file"},
	{"[[case]]\neconomy = 'literature'", "a built-in experiment, not an economy"},
	{"[[case]]\neconomy = []", "empty list"},
	{"[[case]]\nname = 'c'\neconomy = ['table-1', 'table-3']", "takes no name"},
	{table1 + table1 + "name = 'table-1'", `:5: case "table-1": the case on line 1 is also named "table-1"`},
	{table1 + "name = ' '", "name is empty"},
	{table1 + "seed = 1", ":3: seed applies only to a family"},
	{"[[case]]\nfamily = 'regionl'\nsize = 5", `did you mean "regional"?`},
	{"[[case]]\nfamily = 'regional'", "size is missing"},
	{"[[case]]\nfamily = 'regional'\nsize = [5, 1e9]", ":3: size: family regional has sizes from 3"},
	{"[[case]]\nfamily = 'regional'\nsize = 5\nseed = [1, -1]", ":4: a seed cannot be negative"},
	{"[[case]]\nfamily = 'regional'\nsize = 5\nseed = []", ":4: seed is an empty list"},

	{table1 + "set.consumer.c2.elastcity = 2", `did you mean "elasticity"?`},
	{table1 + "set.world.prices.steel = 2", "has no [world]"},
	{table1 + "set.consumer.c2.elasticity = [1, nan]", "must be a finite number, not nan"},
	{table1 + "set.consumer.c2.elasticity = 2,5", "decimal comma"},
	{table1 + "set.consumer.c2.elasticity = -1", "with consumer.c2.elasticity = -1"},
	{table1 + "set.consumer.c2.tax_rate = { from = 0, to = 1.5, count = 9999 }", "with consumer.c2.tax_rate = 1.5"},
	{table1 + "set.producer.chemical.inputs.steel = [0.2, 0.3]", "with producer.chemical.inputs.steel = 0.3"},
	{table1 + "set = { consumer.c1.money = 1, 'consumer.c1.money' = 2 }", "consumer.c1.money is set twice"},
	{table1 + `set = { Consumer.c1.Money = 1, 'consumer."c1".money' = 2 }`, "consumer.c1.money is set twice"},
	{table1 + "set.consumer.c1.money = { upto = 2 }", "a range is written"},
	{table1 + "solver = 'scarf'", "solver belongs in a [[method]]"},
	{"grid = 5\n" + table1, "grid belongs in a [[method]]"},
	{withMethod + "seed = 3", "seed belongs in a [[case]]"},
	{table1 + "set.consumer.c1.money = [[1], [2]]", "must be a number, not a list"},
	{withMethod + "repeats = 3", "repeats belongs to the whole experiment"},
	{table1 + "set.consumer.c1.money = { from = 1, to = 2 }", "count is missing"},
	{table1 + "set.consumer.c1.money = { from = 1, to = 2, count = 0 }", "count must be at least 1"},
	{table1 + "set.consumer.c1.money = { from = 1, to = 2, count = 1 }", "with a count of 1"},
	{table1 + "set.consumer.c1.money = { from = 0, to = 2, count = 3, scale = 'log' }", "must be above 0"},

	{withMethod + "solver = 'newtn'", `:4: method "method-1": solver: unknown value "newtn"; did you mean "newton"?`},
	{withMethod + "cases = ['table-2']", `there is no case "table-2"; did you mean "table-1"?`},
	{withMethod + "grid = 100", ":4: method \"method-1\": grid applies only with `solver` scarf"},
	{withMethod + "directions = 'free'", "directions applies only with `model` trade"},
	{withMethod + "name = 'm'\n[[method]]\nname = 'm'", `the method on line 4 is also named "m"`},
	{withScarf + "grid = '100'", "must be a whole number"},
	{withScarf + "grid = { from = 0, to = 100, count = 3 }", "grid: must be at least 1"},
	{withScarf + "grid = [100, 5]", "grid is 5"},
	{withScarf + "grid = { from = 999, to = 5 }", "grid is 5"},
	{withScarf + "bounds = { steel = 60, cement = 60 }", "bounds leave no grid"},
	{withScarf + "bounds = { steel = 1.5 }", "steel: 1.5 is not a whole number"},
	{withScarf + "start_corner = 'stel'", `did you mean "steel"?`},

	{table1 + "[[expect]]\nstatus = 'solved'", "source is missing"},
	{withExpect, "expects nothing"},
	{withExpect + "prices.steel = 0.1", "need a tolerance"},
	{withExpect + "prices.steel = 0.1\ntolerance = -1", "cannot be negative"},
	{withExpect + "prices.steel = 0.1\ntolerance = 1\ndecimals = 2", "not both"},
	{withExpect + "levels.dams = 0.1\ntolerance = 1", `has no "dams"; did you mean "dam"?`},
	{withExpect + "status = 'solved'\nmethod = 'm'", `there is no method "m"`},
	{withExpect + "status = 'solved'\nwhere.gird = 1", `did you mean "grid"?`},
	{withExpect + "status = 'solved'\nerratum = 'e'", "an erratum needs the values"},
}

func TestEachMistakeGetsOneMessage(t *testing.T) {
	for _, test := range mistakes {
		_, err := Parse("test.toml", []byte(test[0]))
		if got := fmt.Sprint(err); !strings.HasPrefix(got, "test.toml:") || !strings.Contains(got, test[1]) || strings.Contains(got, "\n") {
			t.Errorf("%s\n got %s\nwant %s", test[0], got, test[1])
		}
	}
}

func TestAllMistakesComeAtOnce(t *testing.T) {
	dir := writeFiles(t, map[string][]byte{"e.toml": []byte("goods = ['a']\n[[consumer]]\nname = 'ann'\ntype = 'leontief'\nweights.a = 1\nendowment.a = -1")})
	_, err := Parse(filepath.Join(dir, "x.toml"), []byte(`repeats = 0
		[[case]]
		economy = ["e.toml", "table-1"]
		set.consumer.c9.money = 1
		[[case]]
		economy = "table-3"
		[[method]]
		solver = "fast"
		[[method]]
		cases = ["table-3"]
		closure = "report"
		[[expect]]
		status = "solved"`))
	var places []string
	for line := range strings.Lines(fmt.Sprint(err)) {
		place, _, _ := strings.Cut(strings.TrimPrefix(line, dir+string(filepath.Separator)), ": ")
		places = append(places, place)
	}
	if want := []string{"x.toml:1", "x.toml:4", "x.toml:8", "x.toml:11", "x.toml:12", "e.toml:6"}; !slices.Equal(places, want) {
		t.Errorf("want mistakes at %v, got\n%v", want, err)
	}
}

func TestNamesMustBeFitForAFolder(t *testing.T) {
	for _, name := range []string{"", ".", "..", "../x", "/x", `a\\b`, "C:x", "a?", `a\n`, " a", "a.", ".hidden", "NUL", "com1.txt", strings.Repeat("é", 101)} {
		if _, err := Parse("t", []byte(`name = "`+name+"\"\n"+table1)); !strings.Contains(fmt.Sprint(err), "cannot name the result folder") {
			t.Errorf("%q gives the error %v", name, err)
		}
	}
	for _, name := range []string{"étude 2.1", "水", "console", "50%_&"} {
		parse(t, `name = "`+name+"\"\n"+table1)
	}
}

func TestLimitsRefuseWithLittleMemory(t *testing.T) {
	const million = "{ from = 1, to = 2, count = 1e6 }\n"
	for text, want := range map[string]string{
		table1 + "set.consumer.c1.money = " + million + "set.consumer.c2.money = " + million:      "1000000000000 runs",
		table1 + "set.consumer.c1.money = { from = 1, to = 2, count = 1_000_000_000_000 }":        "limited to 10000000 runs",
		withScarf + "grid = { from = 10, to = 1e6 }\nmax_steps = " + million + "box = " + million: "the limit is 10000000",
		"[[case]]\nfamily = 'exchange'\nsize = 3\nseed = { from = 0, to = 1e15 }":                 "limited to 10000000 runs",
		"[[case]]\neconomy = [" + strings.Repeat("'table-1',", maxCases+1) + "]":                  "10001 cases",
		table1 + strings.Repeat("[[method]]\n", maxMethods+1):                                     "1001 methods",
		"a = " + strings.Repeat("[", 2_000_000):                                                   "16",
	} {
		var before, after runtime.MemStats
		data := []byte(text)
		runtime.ReadMemStats(&before)
		_, err := Parse("t", data)
		runtime.ReadMemStats(&after)
		if used := (after.TotalAlloc - before.TotalAlloc) >> 20; !strings.Contains(fmt.Sprint(err), want) || used > 16 {
			t.Errorf("%.80s: %d MiB for the error %v", text, used, err)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "name = 'étude'\n[[case]]\nname = 'région 1.5'\neconomy = 'table-1'\n[[method]]\ncases = ['région 1.5']\nsolver = 'scarf'\ngrid = 200\n"
	encoded := func(e encoding.Encoding) string {
		s, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	want := parse(t, text)
	for how, saved := range map[string]string{
		"byte-order mark": encoded(unicode.UTF8BOM),
		"UTF-16":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"Windows-1252":    encoded(charmap.Windows1252),
		"decomposed":      norm.NFD.String(text),
		"capitals":        strings.NewReplacer("[[case", "[[Case", "solver = 'scarf'", "SOLVER = 'Scarf'", "200", "200.0").Replace(text),
	} {
		if got := parse(t, saved); got.Name != "étude" || !slices.Equal(ids(got), ids(want)) {
			t.Errorf("%s changes the experiment", how)
		}
	}
}

// Whatever the reader accepts can be laid out, and comes back from its snapshot.
func FuzzParse(f *testing.F) {
	for _, test := range mistakes {
		f.Add(test[0])
	}
	f.Add(withScarf + "grid = { from = 20, to = 90, count = 3, scale = 'log' }\nbounds = [{ steel = 1 }, 'cement=2']")
	f.Add("[[case]]\nfamily = ['trading', 'units']\nsize = 3\nseed = [1, 2]\nset.consumer.c1.tax_rate = [0, 0.5]")
	f.Add(withExpect + "decimals = 1\nwhere = { solver = 'auto' }\nnumeraire = 'water'\nequilibrium = [{ prices.steel = 1 }]")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, `/\`) { // which could name any file on the machine
			t.Skip()
		}
		p, err := Parse("fuzz.toml", []byte(text))
		if err != nil {
			return
		}
		snapshot := p.Snapshot()
		again, err := Load(filepath.Join(writeFiles(t, snapshot), SnapshotFile))
		if err != nil {
			t.Fatal(err)
		}
		last := p.Len() - 1
		if again.Len() != p.Len() || !reflect.DeepEqual(again.Run(last).outline(), p.Run(last).outline()) || !reflect.DeepEqual(again.Snapshot(), snapshot) {
			t.Fatalf("the snapshot is another experiment:\n%s", snapshot[SnapshotFile])
		}
	})
}
