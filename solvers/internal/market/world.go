package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// World is the larger economy, which trades at fixed prices.
type World struct {
	// Goods are in the order of their markets.
	Goods []Traded
}

// A Traded good can be bought and sold abroad.
type Traded struct {
	Market int
	// Price is in money.
	Price float64
	// Cap is the money's worth that the world will buy: infinite if no limit.
	Cap float64

	// imports and exports are the goods gained at home by trading one unit.
	imports, exports Sparse
	friction         bool
}

// Frictionless reports whether trading the good uses up nothing.
func (g *Traded) Frictionless() bool { return !g.friction }

// Margins returns the profit at home prices of importing one unit, and of
// exporting one without a licence, when money is worth rate.
func (g *Traded) Margins(prices []float64, rate float64) (importing, exporting float64) {
	return g.imports.Dot(prices) - rate*g.Price, g.exports.Dot(prices) + rate*g.Price
}

// HasFrictions reports whether trading any good uses something up.
func (w *World) HasFrictions() bool {
	return slices.ContainsFunc(w.Goods, func(g Traded) bool { return g.friction })
}

// Rate returns the value of money at home prices: that of its best use.
func (w *World) Rate(prices []float64) float64 {
	rate := 0.0
	for _, good := range w.Goods {
		// Frictions may eat up all that an import is worth, but for rounding.
		if proceeds := good.imports.Dot(prices); proceeds > leastRent*prices[good.Market] {
			rate = max(rate, proceeds/good.Price)
		}
	}
	return rate
}

// shipments gives the goods that each net import brings home and uses up.
func (w *World) shipments(netImports []float64) []scaled {
	trade := make([]scaled, len(netImports))
	for g, amount := range netImports {
		trade[g] = scaled{amount, &w.Goods[g].imports}
		if amount < 0 {
			trade[g] = scaled{-amount, &w.Goods[g].exports}
		}
	}
	return trade
}

func (x indexer) world(from *economy.World) *World {
	w := &World{Goods: make([]Traded, 0, len(from.Prices))}
	for name, price := range from.Prices {
		good := Traded{Market: x.goods[name], Price: price, Cap: math.Inf(1)}
		if limit, ok := from.ExportCaps[name]; ok {
			good.Cap = limit
		}
		shipment := func(amount float64, costs economy.Bundle) Sparse {
			x.bought(costs, -1)
			good.friction = good.friction || len(x.tally.touched) > 0
			x.tally.Add(good.Market, amount)
			return x.tally.Take()
		}
		imports, exports := shipment(1, from.ImportCosts[name]), shipment(-1, from.ExportCosts[name])
		good.imports, good.exports = imports, exports
		w.Goods = append(w.Goods, good)
	}
	slices.SortFunc(w.Goods, func(a, b Traded) int { return a.Market - b.Market })
	return w
}

// TradedNames names the world's goods, in order.
func (s *System) TradedNames() []string {
	names := make([]string, len(s.World.Goods))
	for g, good := range s.World.Goods {
		names[g] = s.Markets[good.Market]
	}
	return names
}

// WithoutFrictions returns s with a world whose goods cost nothing to ship.
func (s *System) WithoutFrictions() *System {
	smooth := s.withOwnWorld()
	for g := range smooth.World.Goods {
		good := &smooth.World.Goods[g]
		index := []int{good.Market}
		good.imports, good.exports, good.friction = Sparse{index, []float64{1}}, Sparse{index, []float64{-1}}, false
	}
	return smooth
}

// WithoutCaps returns s with a world that will buy any amount of the given goods.
func (s *System) WithoutCaps(goods []int) *System {
	uncapped := s.withOwnWorld()
	for _, g := range goods {
		uncapped.World.Goods[g].Cap = math.Inf(1)
	}
	return uncapped
}

func (s *System) withOwnWorld() *System {
	clone := *s
	clone.World = &World{slices.Clone(s.World.Goods)}
	return &clone
}
