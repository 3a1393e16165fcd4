package opening

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// rounded returns a difference between amounts of the given size, or 0 if it is
// only rounding error.
func rounded(difference, size float64) float64 {
	if math.Abs(difference) < 1e-13*size {
		return 0
	}
	return difference
}

// Answer turns an answer for the closed system into one for the open economy,
// with prices that sum to 1. It also returns money's price on that scale.
func (o *Opening) Answer(closed market.Answer) (a market.Answer, rate float64) {
	s := o.open
	a = market.Answer{
		Prices: make([]float64, len(s.Markets)), Levels: slices.Clip(closed.Levels[:len(s.Producers)]),
		TaxFactors: closed.TaxFactors, NetImports: make([]float64, len(o.routes)),
	}
	for i := range a.Prices {
		a.Prices[i] = closed.Prices[o.markets.Into[i]] * o.markets.Units[i]
	}
	sum := s.Normalize(a.Prices)
	rate = closed.Prices[o.Money] / o.unit / sum
	for k, trade := range o.trades {
		level := closed.Levels[len(s.Producers)+k]
		a.NetImports[trade.good] = rounded(a.NetImports[trade.good]+trade.sign*level, level)
	}
	if slices.Contains(o.routes, Merged) {
		ev := s.NewEvaluator()
		defer ev.Release()
		sold, bought := o.volumes(ev, a, closed, 1/sum)
		o.clearMerged(a, sold, bought)
	} else {
		o.spendTheRest(a)
	}
	return a, rate
}

// volumes returns the gross amounts offered and taken in the open economy's
// markets, with the spending that the closed answer, times scale, gives.
func (o *Opening) volumes(ev *market.Evaluator, a, closed market.Answer, scale float64) (sold, bought []float64) {
	inner := o.Closed.NewEvaluator()
	defer inner.Release()
	inner.EvaluateAnswer(closed)
	vec.Scale(inner.Spending, scale)
	ev.SetPrices(o.open.Unknowns(ev.X, a))
	ev.Spend(inner.Spending)
	return ev.Volumes(a)
}

// clearMerged sets each merged good's net imports to demand less supply.
//
// Any error in the market that these goods share is spread over them by their
// volumes. Left in the money balance, it would be measured against the volume
// of trade, which may be next to nothing.
func (o *Opening) clearMerged(a market.Answer, sold, bought []float64) {
	goods, netImports := o.open.World.Goods, a.NetImports
	volumes, total := make([]float64, len(goods)), 0.0
	for g, good := range goods {
		if o.routes[g] == Merged {
			netImports[g] = bought[good.Market] - sold[good.Market]
			volumes[g] = max(bought[good.Market], sold[good.Market])
			total += good.Price * volumes[g]
		}
	}
	// Where these goods are in surplus, and so free, the caps need not be broken.
	spare := o.unspent(netImports)
	for g, good := range goods {
		if least := -good.Cap / good.Price; o.routes[g] == Merged && netImports[g] < least {
			if cost := (least - netImports[g]) * good.Price; cost <= spare {
				netImports[g], spare = least, spare-cost
			}
		}
	}
	if total == 0 {
		o.spendTheRest(a)
		return
	}
	share := spare / total
	for g, volume := range volumes {
		netImports[g] = rounded(netImports[g]+share*volume, volume)
	}
}

// spendTheRest spends any money that is left over, which it can be only if it
// is worthless, on a good that is therefore free.
func (o *Opening) spendTheRest(a market.Answer) {
	goods, best := o.open.World.Goods, -1
	worth := func(g int) float64 { return a.Prices[goods[g].Market] / goods[g].Price }
	for g, good := range goods {
		if good.Frictionless() && o.routes[g] != Exported && (best < 0 || worth(g) > worth(best)) {
			best = g
		}
	}
	if unspent := rounded(o.unspent(a.NetImports), o.open.Money()); best >= 0 && unspent > 0 {
		a.NetImports[best] += unspent / goods[best].Price
	}
}

func (o *Opening) unspent(netImports []float64) float64 {
	money := o.open.Money()
	for g, good := range o.open.World.Goods {
		money -= good.Price * netImports[g]
	}
	return money
}

// ClosedAnswer is the inverse of Answer, for an answer that the routes allow.
func (o *Opening) ClosedAnswer(a market.Answer) market.Answer {
	s, rate := o.open, o.open.World.Rate(a.Prices)
	closed := market.Answer{TaxFactors: a.TaxFactors, Prices: make([]float64, len(o.Closed.Markets)), Levels: make([]float64, len(o.Closed.Producers))}
	for i, price := range a.Prices {
		closed.Prices[o.markets.Into[i]] = price
	}
	closed.Prices[o.Money] = rate * o.unit
	for g, good := range s.World.Goods {
		if _, rent := good.Margins(a.Prices, rate); o.licences[g] > 0 && rent > market.LeastRent*rate*good.Price {
			closed.Prices[o.licences[g]] = rent * o.unit / good.Price
		}
	}
	copy(closed.Levels, a.Levels)
	for k, trade := range o.trades {
		closed.Levels[len(s.Producers)+k] = max(0, trade.sign*a.NetImports[trade.good])
	}
	return closed
}

// At is New with the routes that an exact answer takes, so that no trade
// in it can be undone by another.
func At(s *market.System, a market.Answer) *Opening {
	routes, rate := make([]Route, len(s.World.Goods)), s.World.Rate(a.Prices)
	for g, good := range s.World.Goods {
		if _, rent := good.Margins(a.Prices, rate); !good.Frictionless() || rent > market.LeastRent*rate*good.Price {
			routes[g] = BothWays
		}
	}
	return New(s, routes)
}
