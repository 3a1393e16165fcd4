// Package opening restates an open economy as a closed one, in which money and
// export licences are goods, and importing and exporting are activities.
//
// It is the trade model's transformation (package trade). The search for all
// equilibria and the allocation model's test for arbitrage use it too.
package opening

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
)

// A Route says how a traded good enters the trade model.
type Route int

const (
	// Merged goods keep their world price ratios and share money's market.
	// It suits a good with no friction, and ignores any export cap.
	Merged Route = iota
	Imported
	Exported
	BothWays
)

// An Opening is an open economy with its closed restatement.
//
// The closed system's markets are the goods that are not merged, then money,
// then licences. Its producers are the economy's own, then the trades.
type Opening struct {
	Closed *market.System
	// Money is money's market in it.
	Money int

	open   *market.System
	routes []Route
	// markets takes the open economy's markets to the closed one's.
	markets market.Substitution
	// unit is how much money one unit in money's market stands for.
	unit float64
	// licences has each traded good's licence market, or 0 for none.
	licences []int
	// trades has, for each added producer, its traded good and +1 or -1.
	trades []trade
}

type trade struct {
	good int
	sign float64
}

// New restates s, which has a World, with one route for each traded good.
func New(s *market.System, routes []Route) *Opening {
	o := &Opening{open: s, routes: routes}
	aliases := o.layOutMarkets()
	o.Closed = s.Substitute(&o.markets, func(closed *market.System, sums *linear.Accumulator) {
		closed.Aliases = aliases
		o.addMoney(closed, sums)
		o.addTrades(closed, sums)
	})
	return o
}

// addMoney endows the consumers with their money, and with licences in proportion to it.
func (o *Opening) addMoney(closed *market.System, sums *linear.Accumulator) {
	s, total := o.open, o.open.Money()
	for t := range closed.Consumers {
		c := &closed.Consumers[t]
		sums.AddVector(c.Endowment, 1)
		sums.Add(o.Money, s.Consumers[t].Money/o.unit)
		for g, licence := range o.licences {
			if licence > 0 {
				sums.Add(licence, s.MoneyShare(t, total)*s.World.Goods[g].Cap/o.unit)
			}
		}
		c.Endowment = sums.Take()
	}
}

// layOutMarkets names the closed system's markets, and returns the market of each merged good.
func (o *Opening) layOutMarkets() (aliases []market.Alias) {
	s, u := o.open, &o.markets
	most := len(s.Markets) + 1 + len(s.World.Goods)
	u.Markets, u.Kinds = make([]string, 0, most), make([]market.Kind, 0, most)
	add := func(name string, kind market.Kind) int {
		u.Markets, u.Kinds = append(u.Markets, name), append(u.Kinds, kind)
		return len(u.Markets) - 1
	}
	// Money is counted in a unit made of world prices, so that its price on a
	// grid is like the goods' and does not depend on the user's unit.
	mergedAt, mean := make([]float64, len(s.Markets)), 0.0
	for g, good := range s.World.Goods {
		mean += good.Price / float64(len(s.World.Goods))
		if o.routes[g] == Merged {
			o.unit += good.Price
			mergedAt[good.Market] = good.Price
		}
	}
	if o.unit == 0 {
		o.unit = mean
	}
	u.Into, u.Units = make([]int, len(s.Markets)), make([]float64, len(s.Markets))
	for i, name := range s.Markets {
		if mergedAt[i] == 0 {
			u.Into[i], u.Units[i] = add(name, s.Kinds[i]), 1
		}
	}
	o.Money, aliases = add("money", market.Good), make([]market.Alias, 0, len(s.World.Goods))
	for i, price := range mergedAt {
		if price > 0 {
			u.Into[i], u.Units[i] = o.Money, price/o.unit
			aliases = append(aliases, market.Alias{Name: s.Markets[i], Market: o.Money})
		}
	}
	o.licences = make([]int, len(s.World.Goods))
	for g, good := range s.World.Goods {
		if o.exports(g) && !math.IsInf(good.Cap, 1) {
			o.licences[g] = add("licence["+s.Markets[good.Market]+"]", market.Licence)
		}
	}
	return aliases
}

// Trades returns the traded good that the closed system's producer j imports or
// exports, if it is not one of the economy's own.
func (o *Opening) Trades(j int) (good int, ok bool) {
	if k := j - len(o.open.Producers); k >= 0 {
		return o.trades[k].good, true
	}
	return 0, false
}

func (o *Opening) exports(g int) bool {
	return (o.routes[g] == Exported || o.routes[g] == BothWays) && o.open.World.Goods[g].Cap > 0
}

func (o *Opening) addTrades(closed *market.System, sums *linear.Accumulator) {
	add := func(verb string, g int, sign float64, goods linear.Vector) {
		good := o.open.World.Goods[g]
		o.markets.Add(sums, &goods)
		sums.Add(o.Money, -sign*good.Price/o.unit)
		closed.Producers = append(closed.Producers, market.Producer{Name: verb + o.open.Markets[good.Market], Fixed: sums.Take()})
		o.trades = append(o.trades, trade{g, sign})
	}
	for g, good := range o.open.World.Goods {
		if o.routes[g] == Imported || o.routes[g] == BothWays {
			add("import ", g, 1, good.Imports)
		}
		if o.exports(g) {
			if o.licences[g] > 0 {
				sums.Add(o.licences[g], -good.Price/o.unit)
			}
			add("export ", g, -1, good.Exports)
		}
	}
}
