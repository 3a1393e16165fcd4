package trade_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

// randomRegion has one equilibrium: everybody has the same tastes, and wants
// every good. Each producer needs labour, which is not traded.
func randomRegion(seed uint64) *economy.Economy {
	random := rand.New(rand.NewPCG(seed, 1))
	amount := func() float64 { return math.Exp(random.NormFloat64()) }
	e := &economy.Economy{Goods: []string{"labour", "a", "b", "c", "d"}[:3+random.IntN(3)]}
	good := func() string { return e.Goods[1+random.IntN(len(e.Goods)-1)] }
	all := func() bundle {
		b := bundle{}
		for _, name := range e.Goods {
			b[name] = amount()
		}
		return b
	}
	weights, elasticity, rich := all(), 0.3+2*random.Float64(), float64(min(1, random.IntN(4)))
	for _, name := range []string{"ann", "bob"} {
		e.Consumers = append(e.Consumers, economy.Consumer{
			Name: name, Form: economy.CES, Weights: weights, Elasticity: elasticity, Endowment: all(), Money: rich * amount(),
		})
	}
	for j := range random.IntN(3) {
		e.Producers = append(e.Producers, activity(fmt.Sprint("mill", j), bundle{"labour": -amount(), good(): -amount(), good(): amount()}),
			economy.Producer{Name: fmt.Sprint("shop", j), Form: economy.CobbDouglas, Output: good(), Inputs: bundle{"labour": 0.4, good(): 0.6}, Scale: amount()})
	}
	e.World = &economy.World{Prices: bundle{}, ExportCaps: bundle{}, ImportCosts: map[string]bundle{}, ExportCosts: map[string]bundle{}}
	for range 1 + random.IntN(5) {
		name := good()
		e.World.Prices[name] = amount()
		if random.IntN(2) == 0 {
			e.World.ExportCaps[name] = float64(random.IntN(4)) * amount() / 4
		}
		for _, costs := range []map[string]bundle{e.World.ImportCosts, e.World.ExportCosts} {
			if random.IntN(4) == 0 {
				costs[name] = bundle{e.Goods[random.IntN(len(e.Goods))]: amount() / 20}
			}
		}
	}
	return e
}

// hansen writes trade into the economy itself, as the report does (p. 106).
// Since tastes are alike, it does not matter who owns the licences.
func hansen(open *economy.Economy) *economy.Economy {
	e := open.Clone()
	e.World, e.Goods = nil, append(e.Goods, "money")
	for c := range e.Consumers {
		e.Consumers[c].Endowment["money"], e.Consumers[c].Money = e.Consumers[c].Money, 0
	}
	for _, good := range open.Goods {
		price, traded := open.World.Prices[good]
		if !traded {
			continue
		}
		imports, exports := bundle{good: 1, "money": -price}, bundle{good: -1, "money": price}
		for input, cost := range open.World.ImportCosts[good] {
			imports[input] -= cost
		}
		for input, cost := range open.World.ExportCosts[good] {
			exports[input] -= cost
		}
		if limit, capped := open.World.ExportCaps[good]; capped {
			licence := "licence " + good
			e.Goods, e.Consumers[0].Endowment[licence], exports[licence] = append(e.Goods, licence), limit, -price
		}
		e.Producers = append(e.Producers, activity("import "+good, imports), activity("export "+good, exports))
	}
	return e
}

func TestRandomRegionsAgreeWithTradeWrittenIntoTheEconomy(t *testing.T) {
	kinds := map[string]int{}
	for seed := range uint64(300) {
		e := randomRegion(seed)
		written, err := solve(t, hansen(e), auto.Solver{}).In("labour")
		if err != nil || written.Status != solvers.Solved {
			t.Fatalf("seed %d: no answer to compare with: %v", seed, err)
		}
		for _, directions := range unaided {
			r, err := solve(t, e, trade.Model{Directions: directions}).In("labour")
			if err != nil || r.Status != solvers.Solved {
				t.Fatalf("seed %d, %v: %+v, %v", seed, directions, r, err)
			}
			for _, price := range r.Prices {
				if want := written.Prices.Of(price.Name); !(math.Abs(price.Value/want-1) < 1e-7) {
					t.Errorf("seed %d, %v: %s costs %g, want %g", seed, directions, price.Name, price.Value, want)
				}
			}
			for _, kind := range []string{"wrong direction", "no directions"} {
				kinds[kind] += strings.Count(fmt.Sprint(r.Warnings), kind)
			}
		}
		for good, limit := range e.World.ExportCaps {
			if written.Prices.Of("licence "+good) > 0 && limit > 0 {
				kinds["a cap binds"]++
			}
		}
	}
	for _, kind := range []string{"a cap binds", "wrong direction", "no directions"} {
		if kinds[kind] < 3 {
			t.Errorf("the sample has %q only %d times", kind, kinds[kind])
		}
	}
}

// Each region is left unsolved if the one safeguard is taken out.
func TestSafeguardsWithARestartInside(t *testing.T) {
	for safeguard, seeds := range map[string][]uint64{
		"tightening the closed economy's tolerance":    {10, 40, 125},
		"labels that wait for a profit of half a step": {5552, 8820},
	} {
		for _, seed := range seeds {
			r, err := solvers.Solve(t.Context(), randomRegion(seed), trade.Model{Inner: scarf.Restart{MaxSteps: 20_000}}, solvers.Settings{Tolerance: 1e-4})
			if err != nil {
				t.Fatal(err)
			}
			if r.Status != solvers.Solved {
				t.Errorf("%s, seed %d: %v (%s)", safeguard, seed, r.Status, r.Message)
			}
		}
	}
}
