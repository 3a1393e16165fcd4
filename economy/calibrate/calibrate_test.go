package calibrate_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/walraslab/walraslab/economy/calibrate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/policy"
)

const (
	table = `,farm,mill,labor,capital,tax,people,state,abroad
farm,,1200.5,,,,1500,,299.5
mill,500,,,,,3000,300,
labor,1500,1000,,,,,,
capital,900,1100,,,,,,
tax,100,200,,,,,,
people,,,2500,2000,,,,
state,,,,,300,,,
abroad,,299.5,,,,,,
`
	roles = `[accounts]
sectors = ["farm", "mill"]
factors = ["labor", "capital"]
taxes = ["tax"]
households = ["people"]
government = ["state"]
world = ["abroad"]
`
)

func parse(keys string, data []byte, file string) (*calibrate.Calibration, error) {
	recipe := fmt.Sprintf("file = %q\nsource = 'made up'\n%s\n%s", file, keys, roles)
	return calibrate.Parse(context.Background(), "recipe.toml", []byte(recipe), func(string) ([]byte, error) { return data, nil })
}

func ExampleParse() {
	recipe := "file = 'sam.csv'\n" + roles
	c, err := calibrate.Parse(context.Background(), "recipe.toml", []byte(recipe), func(string) ([]byte, error) { return []byte(table), nil })
	if err != nil {
		log.Fatal(err)
	}
	imbalances, err := policy.Imbalances(c.Economy)
	fmt.Println(len(imbalances), err)
	// Output: 0 <nil>
}

func TestTheBenchmarkIsTheEquilibrium(t *testing.T) {
	for keys, text := range map[string]string{"": table, "balance = true": strings.Replace(table, "1200.5", "1300", 1)} {
		c, err := parse(keys, []byte(text), "sam.csv")
		if err != nil {
			t.Fatal(err)
		}
		r, err := solvers.Solve(t.Context(), c.Economy, auto.Solver{}, solvers.Settings{})
		if err != nil || testkit.LocalResidual(c.Economy, r) > 1e-9 || c.Changed != (keys != "") {
			t.Fatal(r, err, c.Notes)
		}
		for _, level := range r.Levels {
			if math.Abs(level.Value-1) > 1e-9 {
				t.Errorf("%q: %s runs at %v", keys, level.Name, level.Value)
			}
		}
	}
}

func workbook(t *testing.T) []byte {
	book := excelize.NewFile()
	for r, line := range strings.Split(table, "\n") {
		for c, cell := range strings.Split(line, ",") {
			place, _ := excelize.CoordinatesToCellName(c+1, r+1)
			book.SetCellDefault("Sheet1", place, cell)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	clean, err := parse("", []byte(table), "sam.csv")
	if err != nil {
		t.Fatal(err)
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(table, ",", "\t"))
	for name, c := range map[string]struct{ keys, text string }{
		"semicolons.csv": {"", strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(table)},
		"utf-16.txt":     {"", wide},
		"blanks.csv":     {"", "\ufeff" + strings.Replace(table, ",,,,", ",NA,-, ,", 2)},
		"title.csv":      {`corner = "A3"`, "Our region\n\n" + table + "\nSource: none\n"},
		"thousands.csv":  {`thousands = ","`, strings.Replace(table, "1200.5", `"1,200.5"`, 1)},
		"book.xlsx":      {"", string(workbook(t))},
	} {
		if got, err := parse(c.keys, []byte(c.text), name); err != nil || !bytes.Equal(got.Economy.TOML(), clean.Economy.TOML()) {
			t.Errorf("%s gives another economy, or %v", name, err)
		}
	}
}

func TestDoubtfulTablesAreRefusedWithTheCause(t *testing.T) {
	for want, text := range map[string]string{
		"B4":        strings.Replace(table, "labor,1500", `labor,"1,500"`, 1),
		"C2":        strings.Replace(table, "1200.5", "#REF!", 1),
		"balance":   strings.Replace(table, "1200.5", "1300", 1),
		"blank row": strings.Replace(table, "\nstate", "\n,,,\nstate", 1),
		"bank":      table + "bank,1,,,,,,,\n",
	} {
		if _, err := parse("", []byte(text), "sam.csv"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a message with %q", err, want)
		}
	}
}

func TestDraftListsEveryAccount(t *testing.T) {
	draft, err := calibrate.Draft("sam.csv", []byte(table))
	for _, account := range strings.Split("farm,mill,labor,capital,tax,people,state,abroad", ",") {
		if err != nil || !strings.Contains(string(draft), `"`+account+`"`) {
			t.Fatalf("no %s in\n%s\n%v", account, draft, err)
		}
	}
}

func TestLoadFindsTheTablesBesideTheRecipe(t *testing.T) {
	c, err := calibrate.Load(t.Context(), "../../experiments/economies/iowa-2020.toml")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := c.Economy.Markets(), testkit.Builtin(t, "iowa-2020").Markets(); !slices.Equal(got, want) {
		t.Errorf("the markets are %v, and the built-in's %v", got, want)
	}
}
