package economy_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
)

// region uses every key of an economy file.
const region = `name = "region"
description = "A small region"
source = "made up"
goods = ["labor", "steel", "food"]
public_goods = ["water"]
government = "ann"

[[producer]]
name = "mill"
type = "activity"
net = { labor = -1, steel = 2, water = -0.5 }

[[producer]]
name = "farm"
type = "ces"
output = "food"
inputs = { labor = 0.5, steel = 0.25 }
scale = 2
elasticity = 0.5

[[producer]]
name = "filter"
type = "cobb-douglas"
output = "water"
inputs = { labor = 0.75, steel = 0.25 }

[[consumer]]
name = "ann"
type = "leontief"
weights = { food = 1, water = 2 }
endowment = { labor = 10, water = 1 }
money = 5

[[consumer]]
name = "bob"
type = "ces"
weights = { food = 3, water = 1 }
elasticity = 2
endowment = { steel = 4 }
tax_rate = 0.25

[world]
prices = { steel = 3, food = 1 }
export_caps = { steel = 100 }
import_costs = { steel = { labor = 0.1 } }
export_costs = { food = { labor = 0.2 } }
`

// newRegion is what region means.
func newRegion() *economy.Economy {
	type b = economy.Bundle
	return &economy.Economy{
		Name: "region", Description: "A small region", Source: "made up",
		Goods: []string{"labor", "steel", "food"}, PublicGoods: []string{"water"}, Government: "ann",
		Producers: []economy.Producer{
			{Name: "mill", Form: economy.Activity, Net: b{"labor": -1, "steel": 2, "water": -0.5}},
			{Name: "farm", Form: economy.CES, Output: "food", Inputs: b{"labor": 0.5, "steel": 0.25}, Scale: 2, Elasticity: 0.5},
			{Name: "filter", Form: economy.CobbDouglas, Output: "water", Inputs: b{"labor": 0.75, "steel": 0.25}},
		},
		Consumers: []economy.Consumer{
			{Name: "ann", Form: economy.Leontief, Weights: b{"food": 1, "water": 2}, Endowment: b{"labor": 10, "water": 1}, Money: 5},
			{Name: "bob", Form: economy.CES, Weights: b{"food": 3, "water": 1}, Elasticity: 2, Endowment: b{"steel": 4}, TaxRate: 0.25},
		},
		World: &economy.World{
			Prices: b{"steel": 3, "food": 1}, ExportCaps: b{"steel": 100},
			ImportCosts: map[string]b{"steel": {"labor": 0.1}}, ExportCosts: map[string]b{"food": {"labor": 0.2}},
		},
	}
}

// edited parses region after replacing each old text with a new one.
func edited(t *testing.T, oldNew ...string) (*economy.Economy, error) {
	t.Helper()
	for i := 0; i < len(oldNew); i += 2 {
		if !strings.Contains(region, oldNew[i]) {
			t.Fatalf("%q is not in the file", oldNew[i])
		}
	}
	return economy.Parse("r.toml", []byte(strings.NewReplacer(oldNew...).Replace(region)))
}

func TestSpellingsThatMeanTheSame(t *testing.T) {
	for _, edit := range [][]string{
		{},
		{"\n", "\r\n", `name = "region"`, "\ufeff" + `name = "region"`},
		{`"ces"`, `"CES"`, "cobb-douglas", "Cobb-Douglas", "activity", "Activity", "leontief", "LEONTIEF"},
		{"cobb-douglas", "Cobb–Douglas"},
		{"cobb-douglas", "cobb_douglas"},
		{"weights", "Weights", "[world]", "[WORLD]", "[[consumer]]\nname = \"ann\"", "[[Consumer]]\nName = 'ann'"},
		{"money = 5", "money = 5.0", "= 100", "= 1e2", "= 10,", "= 1_0,"},
		{"import_costs = { steel = { labor = 0.1 } }", "import_costs.steel.labor = 0.1"},
		{"export_costs = { food = { labor = 0.2 } }", "[world.export_costs.food]\nlabor = 0.2"},
		{"{ food = 3, water = 1 }", "{\n  water = 1, # clean\n  food = 3,\n}"},
	} {
		if e, err := edited(t, edit...); err != nil || !reflect.DeepEqual(e, newRegion()) {
			t.Errorf("%q: %+v, %v", edit, e, err)
		}
	}
}

func TestNamesInAnyScript(t *testing.T) {
	for _, c := range []struct{ name, key string }{
		{"raw labor", `"raw labor"`}, {"st.louis", `"st.louis"`}, {"st.louis", "st.louis"}, {"1.5", "1.5"},
		{"café", "café"}, {"café", "cafe\u0301"}, {"労働", "労働"}, {"श्रम", "श्रम"}, {"عمل", "'عمل'"},
		{"name", "name"}, {"Steel", "Steel"}, {"a[b] #1 = <c>", `"a[b] #1 = <c>"`},
	} {
		e, err := edited(t, `"labor"`, `"`+c.name+`"`, "labor =", c.key+" =")
		if err != nil || e.Goods[0] != c.name || e.Consumers[0].Endowment[c.name] != 10 || e.World.ImportCosts["steel"][c.name] != 0.1 {
			t.Errorf("%s: %+v, %v", c.key, e, err)
		}
	}
}

// Each edit makes one mistake, and must get one message.
func TestMistakes(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"source", "sorce", `3: unknown key "sorce"; did you mean "source"?`},
		{"endowment = { labor", "endowmnet = { labor", `31: consumer "ann": unknown key "endowmnet"; did you mean "endowment"?`},
		{"export_caps", "export_cap", `44: unknown key "export_cap"; did you mean "export_caps"?`},
		{"labor = 10,", "labor = 10, money = 1,", `31: consumer "ann": unknown good "money" in endowment; if it is the consumer's own key`},
		{"money = 5", `government = "bob"`, `32: consumer "ann": government belongs to the whole economy; move it above`},
		{"steel = 4", "stel = 4", `39: consumer "bob": unknown good "stel" in endowment; did you mean "steel"?`},
		{"{ steel = 4 }", "{\n\ngold = 4 }", `41: consumer "bob": unknown good "gold" in endowment; choose from labor, steel, food, water`},
		{`output = "food"`, `output = "Food"`, `16: producer "farm": unknown good "Food" in output; did you mean "food"?`},
		{"{ labor = 0.1 }", "{ labour = 0.1 }", `45: unknown good "labour" in world.import_costs; did you mean "labor"?`},
		{`government = "ann"`, `government = "anne"`, `6: government must be one of the consumers, not "anne"; did you mean "ann"?`},

		{`"food"]`, "\"food\",\n\"steel\"]", `5: goods lists "steel" twice`},
		{`"food"]`, `"food", "water"]`, `5: "water" is in both goods and public_goods`},
		{`"food"]`, `"food", "water[bob]"]`, `5: the market in public good "water" for consumer "bob" is called "water[bob]"`},
		{`"food"]`, `"food", " "]`, `4: goods: the name " " is empty`},
		{`"food"]`, `"food", 7]`, `4: goods must be text in quotes, not 7`},
		{`"bob"`, `"ann"`, `35: consumer "ann": consumer 1 has the same name`},
		{`"farm"`, `"mill"`, `14: producer "mill": producer 1 has the same name`},
		{`"farm"`, `"a\u001b[31m"`, `14: producer 2: the name "a\x1b[31m" holds a control character`},
		{`"farm"`, `"` + strings.Repeat("é", 201) + `"`, `14: producer 2: the name "éé`},
		{`name = "farm"`, "", `13: producer 2: name is missing`},

		{`"leontief"`, `"leontieff"`, `29: consumer "ann": unknown type "leontieff"; did you mean "leontief"?`},
		{`"leontief"`, `"activity"`, `29: consumer "ann": unknown type "activity"; choose from leontief, cobb-douglas, ces`},
		{`"activity"`, `"leontief"`, `10: producer "mill": type "leontief" is for consumers`},
		{`type = "activity"`, "", `8: producer "mill": type is missing; choose from activity, cobb-douglas, ces`},
		{"money = 5", "elasticity = 0", `32: consumer "ann": elasticity does not apply to type "leontief"`},
		{"scale = 2", "net = { food = 1 }", `18: producer "farm": net does not apply to type "ces", which takes output, inputs, scale, elasticity`},
		{"elasticity = 2", "", `34: consumer "bob": elasticity is missing`},
		{`output = "food"`, "", `13: producer "farm": output is missing`},
		{"{ labor = -1, steel = 2, water = -0.5 }", "{}", `11: producer "mill": net is missing or empty`},
		{"{ food = 1, water = 2 }", "{ food = 0 }", `30: consumer "ann": weights needs at least one good with a weight above 0`},
		{"{ food = 1, water = 2 }", "[1, 2]", `30: consumer "ann": weights must be a table in { }, not a list`},
		{"{ labor = 0.5, steel = 0.25 }", "{ labor = 0 }", `17: producer "farm": inputs needs at least one good`},

		{"steel = 4", "steel = -4", `39: consumer "bob": endowment.steel must be a finite number, 0 or more, not -4`},
		{"steel = 2", "steel = nan", `11: producer "mill": net.steel must be a finite number, not NaN`},
		{"labor = 0.75", "labor = -inf", `25: producer "filter": inputs.labor must be a finite number, 0 or more, not -Inf`},
		{"elasticity = 2", "elasticity = Inf", `38: consumer "bob": elasticity must be a finite number, 0 or more, not +Inf`},
		{"money = 5", "money = -5", `32: consumer "ann": money must be a finite number, 0 or more`},
		{"money = 5", `money = "5"`, `32: consumer "ann": money must be a number, not the text "5"`},
		{"scale = 2", "scale = 0", `18: producer "farm": scale must be a finite number above 0, not 0`},
		{"scale = 2", "scale = -1", `18: producer "farm": scale must be a finite number above 0, not -1`},
		{"tax_rate = 0.25", "tax_rate = 25", `40: consumer "bob": tax_rate must be from 0 to 1, not 25`},
		{"labor = 0.75", "labor = 0.7", `25: producer "filter": Cobb-Douglas input shares must sum to 1, for constant returns to scale, but inputs sum to 0.95`},
		{"labor = 0.75", "labor = 0.750002", `25: producer "filter": Cobb-Douglas input shares must sum to 1`},
		{"elasticity = 0.5", "elasticity = 1", `17: producer "farm": at elasticity 1 the weights in inputs must sum to 1, not 0.75`},
		{"labor = 0.75", "labor = 0,75", `25: producer "filter": inputs.labor: 0,75 has a decimal comma`},
		{`"filter"`, "“filter”", `22: “filter” has curly quotes`},

		{"steel = 3", "steel = 0", `43: world.prices.steel must be a finite number above 0, not 0`},
		{"steel = 3", "steel = 3, water = 1", `43: world.prices names "water", which is a public good; only private goods can be traded`},
		{"prices = { steel = 3, food = 1 }", "", `42: world.prices is missing or empty`},
		{"steel = 100", "steel = -1", `44: world.export_caps.steel must be a finite number, 0 or more`},
		{"steel = 100", "labor = 100", `44: world.export_caps names "labor", which is not traded`},
		{"labor = 0.2 ", "labor = -1 ", `46: world.export_costs.food.labor must be a finite number, 0 or more`},
		{"{ labor = 0.1 }", "0.1", `45: world.import_costs.steel must be a table in { }, not 0.1`},
	} {
		_, err := edited(t, c.old, c.new)
		if got := fmt.Sprint(err); !strings.HasPrefix(got, "r.toml:"+c.want) || strings.Contains(got, "\n") {
			t.Errorf("%s:\n got %s\nwant r.toml:%s", c.new, got, c.want)
		}
	}
}

func TestAllMistakesComeAtOnceInOrder(t *testing.T) {
	_, err := edited(t, "source", "sorce", `"activity"`, "activity", "scale = 2", "scale = 2,5",
		"labor = 10, water = 1", "labr = 10, water = -1", "tax_rate = 0.25", "tax_rate = 2", "steel = 3", "steel = 0")
	var lines []string
	for line := range strings.Lines(fmt.Sprint(err)) {
		lines = append(lines, strings.Split(line, ":")[1])
	}
	if got := strings.Join(lines, " "); got != "3 10 18 31 31 40 43" {
		t.Errorf("mistakes on lines %s:\n%v", got, err)
	}
}

func TestUnusualButLegal(t *testing.T) {
	for _, edit := range [][]string{
		{"labor = 0.75, steel = 0.25", "labor = 0.333333, steel = 0.333333, food = 0.333333"},
		{"labor = 0.5, steel = 0.25", "labor = 0.7, steel = 0.2, food = 0.1", "elasticity = 0.5", "elasticity = 1"},
		{"elasticity = 0.5", "elasticity = 0", "elasticity = 2", "elasticity = 600"},
		{"food = 1, water = 2", "food = 1, water = 0, steel = 0"},
		{`"food"]`, `"food", "unwanted and unowned"]`},
		{"endowment = { steel = 4 }", ""},
		{"tax_rate = 0.25", "tax_rate = 1", "steel = 100", "steel = 0"},
		{`"mill"`, `"steel"`, `"farm"`, `"ann"`},
	} {
		if _, err := edited(t, edit...); err != nil {
			t.Errorf("%q: %v", edit, err)
		}
	}
}

func TestEmptyFile(t *testing.T) {
	_, err := economy.Parse("r.toml", nil)
	for _, want := range []string{"r.toml: there are no goods", "r.toml: there is no consumer"} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	list := func(key string, n int) string { return key + " = [" + strings.Repeat(`"g", `, n) + "]\n" }
	for text, want := range map[string]string{
		list("public_goods", 2000) + strings.Repeat("[[consumer]]\n", 1001): "2002000 markets",
		list("goods", 1000): "more mistakes than these 200",
	} {
		if _, err := economy.Parse("r.toml", []byte(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %.200v, want %s", err, want)
		}
	}
	if err := (&economy.Economy{Consumers: make([]economy.Consumer, 1_000_001)}).Check(); !strings.Contains(fmt.Sprint(err), "1000001 consumers; the limit is 1000000") {
		t.Errorf("in Go: %.200v", err)
	}
	if err := (&economy.Economy{Goods: make([]string, 2_000_001)}).Check(); !strings.Contains(fmt.Sprint(err), "the limit is 2000000") {
		t.Errorf("in Go: %.200v", err)
	}
}

func edgeFiles(t testing.TB) []string {
	paths, err := filepath.Glob("../testdata/edge/*.toml")
	if err != nil || len(paths) == 0 {
		t.Fatal("no edge cases:", err)
	}
	return paths
}

func TestOnlyOneEdgeCaseIsRefused(t *testing.T) {
	for _, path := range edgeFiles(t) {
		_, err := economy.Load(path)
		if filepath.Base(path) != "nobody-supplies.toml" {
			if err != nil {
				t.Error(err)
			}
		} else if want := path + `:7: consumer "ann": wants "z", which nobody owns, makes or imports`; !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzParse checks that whatever is read is valid, and survives being written.
func FuzzParse(f *testing.F) {
	f.Add([]byte(region))
	for _, path := range edgeFiles(f) {
		if data, err := os.ReadFile(path); err == nil && len(data) < 1000 {
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		e, err := economy.Parse("r.toml", data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "r.toml") {
				t.Fatalf("the message names no file: %v", err)
			}
			return
		}
		if err := e.Check(); err != nil {
			t.Fatal(err)
		}
		if back, err := economy.Parse("r.toml", e.TOML()); err != nil || !reflect.DeepEqual(back, e) {
			t.Fatalf("%s\nreads back as %+v, %v", e.TOML(), back, err)
		}
	})
}
