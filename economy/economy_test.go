package economy_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/economy"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

func TestCheckNamesTheAgentsOfAnEconomyBuiltInGo(t *testing.T) {
	e := newRegion()
	e.Producers[0].Scale = 2
	e.Producers[1].Form = 9
	e.Consumers[0].Elasticity = 3
	e.Consumers[1].Form = 0
	e.Consumers[1].Weights = economy.Bundle{"food": math.NaN(), "watre": 1, "labor": -1}
	e.World.Prices["steel"] = 0
	const want = `world.prices.steel must be a finite number above 0, not 0
producer "mill": scale does not apply to type "activity", which takes net
producer "farm": unknown type "Form(9)"; choose from activity, cobb-douglas, ces, calibrated
consumer "ann": elasticity does not apply to type "leontief", which takes weights, endowment, money, tax_rate, fixed_purchases, tolerance
consumer "bob": type is missing; choose from leontief, cobb-douglas, ces, calibrated
consumer "bob": weights.food must be a finite number, 0 or more, not NaN
consumer "bob": weights.labor must be a finite number, 0 or more, not -1
consumer "bob": unknown good "watre" in weights; did you mean "water"?`
	for range 10 { // maps come in a new order each time
		if got := fmt.Sprint(e.Check()); got != want {
			t.Fatalf("got\n%s\nwant\n%s", got, want)
		}
	}
	if (*economy.Economy)(nil).Check() == nil || new(economy.Economy).Check() == nil {
		t.Error("nothing passes for an economy")
	}
}

func TestTOMLIsCanonical(t *testing.T) {
	if got := string(newRegion().TOML()); got != region {
		t.Errorf("got\n%s\nwant\n%s", got, region)
	}
}

func TestTOMLReadsBackExactly(t *testing.T) {
	name := rapid.Map(rapid.StringMatching(`[\pL\pN\pP\pS][\pL\pM\pP\pZ"\\.]{0,5}`), norm.NFC.String)
	amount := rapid.Float64Range(math.SmallestNonzeroFloat64, 1e300)
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfNDistinct(name, 1, 4, rapid.ID).Draw(t, "names")
		bundle := rapid.MapOfN(rapid.SampledFrom(names), amount, 1, -1)
		e := &economy.Economy{
			Description: norm.NFC.String(rapid.String().Draw(t, "description")),
			Goods:       names,
			World:       &economy.World{Prices: economy.Bundle{}},
		}
		for _, n := range names {
			e.World.Prices[n] = amount.Draw(t, "price")
			e.Producers = append(e.Producers, economy.Producer{Name: n, Form: economy.Activity,
				Net: economy.Bundle{n: -amount.Draw(t, "input")}})
			e.Consumers = append(e.Consumers, economy.Consumer{Name: n, Form: economy.CES,
				Weights: bundle.Draw(t, "weights"), Endowment: bundle.Draw(t, "endowment"),
				Elasticity: rapid.Float64Range(0, 60).Draw(t, "elasticity"), TaxRate: rapid.Float64Range(0, 1).Draw(t, "tax")})
		}
		if back, err := economy.Parse("r.toml", e.TOML()); err != nil || !reflect.DeepEqual(back, e) {
			t.Fatalf("%s\nreads back as %+v, %v", e.TOML(), back, err)
		}
	})
}

// Each Set on a clone must match an edit of the file, and spare the original.
func TestSet(t *testing.T) {
	original := newRegion()
	for _, c := range []struct{ path, old, new string }{
		{"producer.mill.net.water", "water = -0.5", "water = 0.125"},
		{"producer.farm.inputs.labor", "labor = 0.5", "labor = 0.125"},
		{"producer.farm.scale", "scale = 2", "scale = 0.125"},
		{"producer.farm.elasticity", "elasticity = 0.5", "elasticity = 0.125"},
		{"consumer.bob.weights.food", "food = 3", "food = 0.125"},
		{"consumer.bob.endowment.food", "steel = 4", "steel = 4, food = 0.125"},
		{"Consumer.bob.Elasticity", "elasticity = 2", "elasticity = 0.125"},
		{`consumer."ann".money`, "money = 5", "money = 0.125"},
		{"consumer.bob.tax_rate", "tax_rate = 0.25", "tax_rate = 0.125"},
		{"world.prices.steel", "steel = 3", "steel = 0.125"},
		{"world.export_caps.steel", "steel = 100", "steel = 0.125"},
		{"world.import_costs.steel.labor", "labor = 0.1 ", "labor = 0.125 "},
		{"world.export_costs.steel.water", "{ food = {", "{ steel = { water = 0.125 }, food = {"},
	} {
		want, err := edited(t, c.old, c.new)
		if err != nil {
			t.Fatal(err)
		}
		got := original.Clone()
		if err := got.Set(c.path, 0.125); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v\n%s", c.path, err, got.TOML())
		}
	}
	if !reflect.DeepEqual(original, newRegion()) {
		t.Errorf("the original changed:\n%s", original.TOML())
	}
}

func TestSetMistakes(t *testing.T) {
	e := newRegion()
	for path, want := range map[string]string{
		"":                         `there is no key ""; choose from producer, consumer, tax, world`,
		"consumers.bob.money":      `did you mean "consumer"?`,
		"consumer.bbo.money":       `there is no consumer "bbo"; did you mean "bob"?`,
		"consumer.bob.elasticty":   `did you mean "elasticity"?`,
		"consumer.ann.elasticity":  `elasticity does not apply to type "leontief"`,
		"producer.mill.inputs.foo": `inputs does not apply to type "activity"`,
		"consumer.bob.money.x":     `it reaches a number before ".x"`,
		"world.prices.stel":        `unknown path "world.prices.stel": there is no good "stel"; did you mean "steel"?`,
		"world.prices":             "it needs a good next",
		"world.import_costs.steel": "it needs a good next",
		"producer.farm.scale":      "scale must be a finite number above 0, not 0",
	} {
		if err := e.Set(path, 0); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s:\n got %v\nwant %s", path, err, want)
		}
	}
	if !reflect.DeepEqual(e, newRegion()) {
		t.Errorf("a refused Set changed the economy:\n%s", e.TOML())
	}
	e.World = nil
	if err := e.Set("world.prices.steel", 1); !strings.Contains(fmt.Sprint(err), "no [world]") {
		t.Error(err)
	}
}

func TestSetWithDotsInNames(t *testing.T) {
	e := &economy.Economy{
		Goods:     []string{"money", "no. 2 blé"},
		Consumers: []economy.Consumer{{Name: "a"}, {Name: "a.weights"}},
	}
	if err := e.Set("consumer.a.weights.endowment.no. 2 ble\u0301", 1); err != nil || e.Consumers[1].Endowment["no. 2 blé"] != 1 {
		t.Error(e.Consumers, err)
	}
	if err := e.Set("consumer.a.weights.money", 2); !strings.Contains(fmt.Sprint(err), "more than one way") {
		t.Error(err)
	}
	if err := e.Set(`consumer."a.weights".money`, 3); err != nil || e.Consumers[1].Money != 3 || e.Consumers[0].Weights != nil {
		t.Error(e.Consumers, err)
	}
}

func FuzzSet(f *testing.F) {
	f.Add(`consumer."bob".weights.food`)
	f.Add("world.import_costs.steel.labor")
	f.Fuzz(func(t *testing.T, path string) {
		e := newRegion()
		if err := e.Set(path, 0.125); reflect.DeepEqual(e, newRegion()) != (err != nil) {
			t.Fatalf("Set gave %v and left\n%s", err, e.TOML())
		}
	})
}

// BenchmarkSweepPoint measures what a sweep does to an economy for every run.
func BenchmarkSweepPoint(b *testing.B) {
	base := newRegion()
	b.ReportAllocs()
	for b.Loop() {
		e := base.Clone()
		if err := e.Set("world.prices.steel", 2); err != nil {
			b.Fatal(err)
		}
		if err := e.Check(); err != nil {
			b.Fatal(err)
		}
		e.TOML()
	}
}
