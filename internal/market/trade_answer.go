package market

import (
	"math"
	"slices"
)

// roundingShare is the part of a market's volume that is only rounding error.
const roundingShare = 1e-14

// Answer turns an answer for the closed system into one for the open economy,
// with prices that sum to 1. It also returns money's price on that scale.
func (o *Opening) Answer(closed Answer) (a Answer, rate float64) {
	s := o.open
	a = Answer{make([]float64, len(s.Markets)), slices.Clip(closed.Levels[:len(s.Producers)]), make([]float64, len(o.routes))}
	for i := range a.Prices {
		a.Prices[i] = closed.Prices[o.into[i]] * o.units[i]
	}
	sum := Normalize(a.Prices)
	rate = closed.Prices[o.Money] / o.unit / sum
	for k, trade := range o.trades {
		a.NetImports[trade.good] += trade.sign * closed.Levels[len(s.Producers)+k]
	}
	if slices.Contains(o.routes, Merged) {
		sold, bought := o.volumes(a, closed.Prices, 1/sum)
		o.clearMerged(a.NetImports, sold, bought)
	} else if rate == 0 {
		o.spendTheRest(a.NetImports)
	}
	return a, rate
}

// volumes returns the gross amounts offered and taken in the open economy's
// markets, with the incomes that the closed prices, times scale, give.
func (o *Opening) volumes(a Answer, closedPrices []float64, scale float64) (sold, bought []float64) {
	pt, trade := o.open.pointAt(a)
	clear(pt.Demand)
	for t := range pt.Incomes {
		pt.Incomes[t] = o.Closed.Consumers[t].claims.Dot(closedPrices) * scale
		Sparse{pt.buyers[t].form.goods, pt.buyers[t].mix}.AddTo(pt.Demand, pt.Incomes[t])
	}
	pt.countFlows(a.Levels, trade)
	return pt.sold, pt.bought
}

// clearMerged sets each merged good's net imports to demand less supply.
//
// Any error in the market that these goods share is spread over them by their
// volumes. Left in the money balance, it would be measured against the volume
// of trade, which may be next to nothing.
func (o *Opening) clearMerged(netImports, sold, bought []float64) {
	goods := o.open.World.Goods
	volumes, total := make([]float64, len(goods)), 0.0
	for g, good := range goods {
		if o.routes[g] == Merged {
			netImports[g] = bought[good.Market] - sold[good.Market]
			volumes[g] = max(bought[good.Market], sold[good.Market])
			total += good.Price * volumes[g]
		}
	}
	if total == 0 {
		o.spendTheRest(netImports)
		return
	}
	share := o.unspent(netImports) / total
	for g, volume := range volumes {
		if netImports[g] += share * volume; math.Abs(netImports[g]) < roundingShare*volume {
			netImports[g] = 0
		}
	}
}

// spendTheRest spends money that buys nothing of use, and so is worth nothing,
// on a good that is therefore free.
func (o *Opening) spendTheRest(netImports []float64) {
	for g, good := range o.open.World.Goods {
		if good.Frictionless() && o.routes[g] != Exported {
			netImports[g] += max(0, o.unspent(netImports)) / good.Price
			return
		}
	}
}

func (o *Opening) unspent(netImports []float64) float64 {
	money := o.open.Money()
	for g, good := range o.open.World.Goods {
		money -= good.Price * netImports[g]
	}
	return money
}

// WithoutFrictions returns s with a world whose goods cost nothing to ship.
func (s *System) WithoutFrictions() *System {
	smooth := *s
	smooth.World = &World{slices.Clone(s.World.Goods)}
	for g := range smooth.World.Goods {
		good := &smooth.World.Goods[g]
		index := []int{good.Market}
		good.imports, good.exports, good.friction = Sparse{index, []float64{1}}, Sparse{index, []float64{-1}}, false
	}
	return &smooth
}

// ClosedAnswer is the inverse of Answer, for an answer that the routes allow.
func (o *Opening) ClosedAnswer(a Answer) Answer {
	s, rate := o.open, o.open.World.Rate(a.Prices)
	closed := Answer{Prices: make([]float64, len(o.Closed.Markets)), Levels: make([]float64, len(o.Closed.Producers))}
	for i, price := range a.Prices {
		closed.Prices[o.into[i]] = price
	}
	closed.Prices[o.Money] = rate * o.unit
	for g, good := range s.World.Goods {
		if _, rent := good.Margins(a.Prices, rate); o.licences[g] > 0 && rent > leastRent*rate*good.Price {
			closed.Prices[o.licences[g]] = rent * o.unit / good.Price
		}
	}
	copy(closed.Levels, a.Levels)
	for k, trade := range o.trades {
		closed.Levels[len(s.Producers)+k] = max(0, trade.sign*a.NetImports[trade.good])
	}
	return closed
}

// leastRent is the gap between world and home prices that shows a binding cap.
const leastRent = 1e-9

// OpenAt is Open with the routes that an exact answer takes, so that no trade
// in it can be undone by another.
func (s *System) OpenAt(a Answer) *Opening {
	routes, rate := make([]Route, len(s.World.Goods)), s.World.Rate(a.Prices)
	for g, good := range s.World.Goods {
		if _, rent := good.Margins(a.Prices, rate); !good.Frictionless() || rent > leastRent*rate*good.Price {
			routes[g] = BothWays
		}
	}
	return s.Open(routes)
}
