package trade

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/market"
	"github.com/walraslab/walraslab/internal/search"
)

// A region is one search, with the work of all its attempts.
type region struct {
	ctx context.Context
	search.Problem
	inner search.Solver
	work  search.Work
}

// An attempt is the outcome, for the open economy, of one choice of routes.
type attempt struct {
	search.Outcome
	// rate is money's price, on the scale of the answer's.
	rate float64
}

// solve hands an opening to the inner solver.
func (r *region) solve(o *market.Opening) attempt {
	if err := r.inner.Check(o.Closed); err != nil { // licences may leave a grid too coarse
		return attempt{Outcome: search.Endf(search.Failed, "with the markets for money and export licences, %v", err)}
	}
	a := attempt{Outcome: r.inner.Search(r.ctx, search.Problem{System: o.Closed, Tolerance: r.Tolerance, Trace: r.Trace})}
	r.work.Add(a.Work)
	if a.Prices != nil {
		a.Answer, a.rate = o.Answer(a.Answer)
	}
	return a
}

// settleCaps solves with the merged goods' caps ignored, and separates those
// goods whose caps turn out to bind, until none does.
//
// A separated good keeps both activities, which its licences bound. So it never
// has to be merged again, even if its cap ceases to bind.
func (r *region) settleCaps(routes []market.Route) attempt {
	s := r.System
	routes = slices.Clone(routes)
	for {
		o := s.Open(routes)
		if lunch := search.FreeLunch(r.ctx, o.Closed, func(i int) bool { return i == o.Money }); lunch != nil {
			if r.separate(routes, func(g int) bool { return r.madeBy(lunch, g) }) {
				continue
			}
			if out, ok := search.ProfitableAbroad(r.ctx, s); ok {
				return attempt{Outcome: out}
			}
		}
		a := r.solve(o)
		overCap := func(g int) bool { return -a.NetImports[g]*s.World.Goods[g].Price > s.World.Goods[g].Cap }
		if !a.Normal() || !r.separate(routes, overCap) {
			return a
		}
	}
}

// separate gives its own market to each merged, capped good whose cap binds,
// and reports whether there was one.
func (r *region) separate(routes []market.Route, binds func(g int) bool) (some bool) {
	for g, good := range r.System.World.Goods {
		if routes[g] == market.Merged && !math.IsInf(good.Cap, 1) && binds(g) {
			routes[g], some = market.BothWays, true
		}
	}
	return some
}

// madeBy reports whether traded good g is an output of one of the producers,
// which may include the trades that follow the economy's own.
func (r *region) madeBy(producers []int, g int) bool {
	s := r.System
	return slices.ContainsFunc(producers, func(j int) bool {
		return j < len(s.Producers) && s.Producers[j].Makes(s.World.Goods[g].Market)
	})
}
