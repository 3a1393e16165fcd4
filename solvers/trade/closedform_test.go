package trade_test

import (
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

// alone has one consumer, with Cobb-Douglas tastes.
func alone(weights, endowment bundle, money float64, world economy.World, producers ...economy.Producer) *economy.Economy {
	return &economy.Economy{
		Goods: []string{"x", "y", "z", "fuel"}, Producers: producers, World: &world,
		Consumers: []economy.Consumer{{Name: "ann", Form: economy.CobbDouglas, Weights: weights, Endowment: endowment, Money: money}},
	}
}

func activity(name string, net bundle) economy.Producer {
	return economy.Producer{Name: name, Form: economy.Activity, Net: net}
}

// holds checks net imports, and prices in units of x, under every directions.
func holds(t *testing.T, e *economy.Economy, netImports, prices bundle) {
	t.Helper()
	models := []trade.Model{following(netImports), {Inner: scarf.Restart{}}}
	for _, directions := range unaided {
		models = append(models, trade.Model{Directions: directions})
	}
	for _, m := range models {
		r, tolerance := solve(t, e, m), 1e-8
		if m.Inner != nil {
			tolerance = 1e-4
		}
		inX, err := r.In("x")
		if err != nil || m.Inner == nil && r.Status != solvers.Solved {
			t.Errorf("%+v: %v: %s", m, r.Status, r.Message)
		} else if !(gap(r, r.NetImports, netImports) < tolerance && gap(r, inX.Prices, prices) < tolerance) {
			t.Errorf("%+v: net imports %v at prices %v, want %v at %v", m, r.NetImports, inX.Prices, netImports, prices)
		}
	}
}

// Every world price is 1, and shipping takes a quarter unit of fuel, so an
// import costs 1.25 at home and an export 0.75. Ann spends a quarter of her
// income I on each good. If z is not traded it brings in I/4, so 3I/4 is
// 10 + 1.25*4 + 0.75*60, and I is 80. Then z costs 20/18: inside the band.
func TestFrictionsImportOneGoodExportAnotherAndLeaveAThirdAtHome(t *testing.T) {
	shipping := map[string]bundle{"x": {"fuel": 0.25}, "y": {"fuel": 0.25}, "z": {"fuel": 0.25}}
	ones := bundle{"x": 1, "y": 1, "z": 1, "fuel": 1}
	e := alone(ones, bundle{"x": 4, "y": 60, "z": 18}, 10, economy.World{Prices: ones, ImportCosts: shipping, ExportCosts: shipping})
	imports, exports := 20/1.25-4, 60-20/0.75
	holds(t, e, bundle{"x": imports, "y": -exports, "z": 0, "fuel": 20 + 0.25*(imports+exports)},
		bundle{"y": 0.75 / 1.25, "z": 20.0 / 18 / 1.25, "fuel": 1 / 1.25})
	if r := solve(t, e, trade.Model{}); r.NetImports.Of("z") != 0 {
		t.Errorf("net imports of z are %g, want exactly 0", r.NetImports.Of("z"))
	}
}

func TestSmallRegions(t *testing.T) {
	xy, prices := bundle{"x": 1, "y": 1}, bundle{"x": 1, "y": 2}
	for name, c := range map[string]struct {
		economy            *economy.Economy
		netImports, prices bundle
	}{
		"no money": {alone(xy, bundle{"x": 8}, 0, economy.World{Prices: prices}),
			bundle{"x": -4, "y": 2}, bundle{"y": 2}},
		"nothing but money": {alone(xy, nil, 8, economy.World{Prices: prices}),
			bundle{"x": 4, "y": 2}, bundle{"y": 2}},
		"one traded good": {alone(xy, bundle{"x": 1, "y": 3}, 5, economy.World{Prices: bundle{"x": 1}}),
			bundle{"x": 5}, bundle{"y": 2}},
		"one traded good and no money": {alone(xy, bundle{"x": 0.7, "y": 0.1}, 0, economy.World{Prices: bundle{"x": 3}}),
			bundle{"x": 0}, bundle{"y": 7}},
		"an export that nobody wants": {alone(bundle{"x": 1}, bundle{"y": 3}, 1, economy.World{Prices: prices}),
			bundle{"x": 7, "y": -3}, bundle{"y": 2}},
		"a good that nobody deals in": {alone(xy, bundle{"x": 1, "y": 3}, 5, economy.World{Prices: bundle{"x": 1, "z": 5}}),
			bundle{"x": 5, "z": 0}, bundle{"y": 2, "z": 5}},
		"that good and no money": {alone(xy, bundle{"x": 6, "y": 3}, 0, economy.World{Prices: bundle{"x": 1, "z": 5}}),
			bundle{"x": 0, "z": 0}, bundle{"y": 2, "z": 5}},
		"a cap of 0": {alone(xy, bundle{"x": 8}, 2, economy.World{Prices: prices, ExportCaps: bundle{"x": 0}}),
			bundle{"x": 0, "y": 1}, bundle{"y": 8}},
		"a cap of 0 on an import": {alone(xy, bundle{"x": 8}, 0, economy.World{Prices: prices, ExportCaps: bundle{"y": 0}}),
			bundle{"x": -4, "y": 2}, bundle{"y": 2}},
		"a cap and no money": {alone(xy, bundle{"x": 8}, 0, economy.World{Prices: prices, ExportCaps: bundle{"x": 2}}),
			bundle{"x": -2, "y": 1}, bundle{"y": 6}},
		"a cap on a good that nobody wants": {alone(bundle{"x": 1}, bundle{"y": 3}, 1, economy.World{Prices: prices, ExportCaps: bundle{"y": 4}}),
			bundle{"x": 5, "y": -2}, bundle{"y": 0}},
		// The mill runs until the cap is reached, and then makes y as cheap as x.
		"a cap on a profitable mill": {alone(xy, nil, 15, economy.World{Prices: prices, ExportCaps: bundle{"y": 10}}, activity("mill", bundle{"x": -1, "y": 1})),
			bundle{"x": 25, "y": -5}, bundle{"y": 1}},
		// A fifth of each import is lost on the way.
		"a friction in the good itself": {alone(xy, bundle{"x": 10}, 0, economy.World{Prices: prices, ImportCosts: map[string]bundle{"y": {"y": 0.2}}}),
			bundle{"x": -5, "y": 2.5}, bundle{"y": 2.5}},
	} {
		t.Run(name, func(t *testing.T) { holds(t, c.economy, c.netImports, c.prices) })
	}
}

func TestMoneyThatBuysNothingOfUse(t *testing.T) {
	e := alone(bundle{"x": 1}, bundle{"x": 1}, 6, economy.World{Prices: bundle{"y": 2}})
	holds(t, e, bundle{"y": 3}, bundle{"y": 0})
}

func TestExportingWhatCannotBeHadIsTheWrongDirection(t *testing.T) {
	e := alone(bundle{"x": 1, "y": 1}, bundle{"x": 8}, 1, economy.World{Prices: bundle{"x": 1, "y": 2}})
	if r := solve(t, e, following(bundle{"x": -1, "y": -1})); r.Status != solvers.WrongDirections || !strings.Contains(r.Message, `import "y"`) {
		t.Errorf("%v: %s", r.Status, r.Message)
	}
}

func TestProfitAtWorldPricesIsUnbounded(t *testing.T) {
	mill, spin, weave := activity("mill", bundle{"x": -1, "y": 1}), activity("spin", bundle{"x": -1, "z": 2}), activity("weave", bundle{"z": -3, "y": 1})
	smooth := economy.Producer{Name: "smooth", Form: economy.CobbDouglas, Output: "y", Inputs: bundle{"x": 0.5, "z": 0.5}}
	bystander := activity("bystander", bundle{"fuel": -1, "y": 100})
	for want, producers := range map[string][]economy.Producer{
		`"mill"`:              {bystander, mill},
		`"spin" and "weave"`:  {spin, bystander, weave},
		`"spin" and "smooth"`: {spin, smooth, bystander}, // costs 2*sqrt(1/2)
	} {
		// A cap on the input does not help.
		world := economy.World{Prices: bundle{"x": 1, "y": 2}, ExportCaps: bundle{"x": 1}}
		e := alone(bundle{"x": 1, "y": 1}, bundle{"x": 1, "fuel": 1}, 1, world, producers...)
		for _, m := range []trade.Model{{}, {Inner: scarf.Solver{}}, {Directions: trade.Enumerate}, {Directions: trade.Allocation}, following(bundle{"x": 1, "y": 1})} {
			if r := solve(t, e, m); r.Status != solvers.Unbounded || !strings.Contains(r.Message, "running "+want+" needs") {
				t.Errorf("%s, %+v: %v: %s", want, m, r.Status, r.Message)
			}
		}
		e.World.ExportCaps["y"] = 1000
		if r := solve(t, e, trade.Model{}); r.Status != solvers.Solved || gap(r, r.NetImports, bundle{"y": -500}) > 1e-8 {
			t.Errorf("%s, with a cap: %v: %s %v", want, r.Status, r.Message, r.NetImports)
		}
		e.World.ExportCaps, e.World.ExportCosts = nil, map[string]bundle{"y": {"x": 1.1}}
		if r := solve(t, e, trade.Model{}); r.Status != solvers.Solved {
			t.Errorf("%s, with a friction that takes the profit: %v: %s", want, r.Status, r.Message)
		}
	}
}
