package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers/internal/linear"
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

	// Imports and Exports are the goods gained at home by trading one unit.
	Imports, Exports linear.Vector
	friction         bool
}

// LeastRent is the relative gap between world and home prices that rounding cannot explain.
const LeastRent = 1e-9

// Frictionless reports whether trading the good uses up nothing.
func (g *Traded) Frictionless() bool { return !g.friction }

// Margins returns the profit at home prices of importing one unit, and of
// exporting one without a licence, when money is worth rate.
func (g *Traded) Margins(prices []float64, rate float64) (importing, exporting float64) {
	return g.Imports.Dot(prices) - rate*g.Price, g.Exports.Dot(prices) + rate*g.Price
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
		if proceeds := good.Imports.Dot(prices); proceeds > LeastRent*prices[good.Market] {
			rate = max(rate, proceeds/good.Price)
		}
	}
	return rate
}

// shipment returns the goods that a net import of traded good g brings home and uses up.
func (w *World) shipment(g int, netImport float64) linear.Scaled {
	if netImport < 0 {
		return linear.Scaled{Factor: -netImport, Vector: &w.Goods[g].Exports}
	}
	return linear.Scaled{Factor: netImport, Vector: &w.Goods[g].Imports}
}

func (b *builder) world(from *economy.World) *World {
	w := &World{Goods: make([]Traded, 0, len(from.Prices))}
	for name, price := range from.Prices {
		good := Traded{Market: b.number(name), Price: price, Cap: math.Inf(1)}
		if limit, ok := from.ExportCaps[name]; ok {
			good.Cap = limit
		}
		shipment := func(amount float64, costs economy.Bundle) linear.Vector {
			used := b.sorted(costs)
			for k, g := range used.Index {
				b.addFixed(g, -used.Value[k])
				good.friction = true
			}
			b.fixed.Add(good.Market, amount)
			return b.fixed.Take()
		}
		imports, exports := shipment(1, from.ImportCosts[name]), shipment(-1, from.ExportCosts[name])
		good.Imports, good.Exports = imports, exports
		w.Goods = append(w.Goods, good)
	}
	slices.SortFunc(w.Goods, func(a, b Traded) int { return a.Market - b.Market })
	return w
}

// tradeError checks net imports against the region's money, the export caps
// and world prices. With frictions, imports and exports are scored as producers.
func (s *System) tradeError(a Answer, turnover float64) float64 {
	money, rate := s.Money(), s.World.Rate(a.Prices)
	spent, volume := 0.0, money
	for g, good := range s.World.Goods {
		spent += good.Price * a.NetImports[g]
		volume += good.Price * math.Abs(a.NetImports[g])
	}
	if volume == 0 {
		volume = 1
	}
	worst := math.Abs(spent-money) / volume
	if s.World.HasFrictions() && spent < money { // a surplus, since money may be worthless
		worst = rate * (money - spent) / turnover
	}
	for g, good := range s.World.Goods {
		amount, abroad := a.NetImports[g], rate*good.Price
		room := (good.Price*amount + good.Cap) / volume
		if good.Frictionless() {
			if rate > 0 {
				worst = max(worst, math.Abs(min(1-a.Prices[good.Market]/abroad, room)))
			}
			continue
		}
		outlay := -good.Exports.Dot(a.Prices)
		if abroad > outlay {
			worst = max(worst, min((abroad-outlay)/(abroad+outlay), room))
		}
		proceeds := good.Imports.Dot(a.Prices)
		if proceeds > abroad {
			worst = max(worst, (proceeds-abroad)/(2*a.Prices[good.Market]-proceeds+abroad))
		}
		loss := max(0, amount)*(abroad-proceeds) + max(0, -amount)*(outlay-abroad)
		worst = max(worst, -room, loss/turnover)
	}
	return worst
}

// Allocation returns net imports as shares of the region's money, or nil if it has none.
func (s *System) Allocation(netImports []float64) (shares []float64) {
	if money := s.Money(); money > 0 {
		for g, amount := range netImports {
			shares = append(shares, amount*s.World.Goods[g].Price/money)
		}
	}
	return shares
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
		good.Imports, good.Exports, good.friction = linear.Vector{Index: index, Value: []float64{1}}, linear.Vector{Index: index, Value: []float64{-1}}, false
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
