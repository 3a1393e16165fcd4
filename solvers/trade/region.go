package trade

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/opening"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// finestTolerance is about the least residual that rounding allows.
const finestTolerance = 1e-14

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
	// solved is the opening, and closed the inner solver's answer for it.
	solved *opening.Opening
	closed market.Answer
}

// solve solves the opening of some routes. It first leaves out any cap that is far
// beyond what the region could export, and puts it back only if the answer breaks it.
// Such a cap means so many licences that, at the least price a grid can show, they
// would outweigh every other income.
func (r *region) solve(o *opening.Opening, routes []opening.Route) attempt {
	if remote := r.remoteCaps(routes); remote != nil {
		a := r.solveOpening(opening.New(r.System.WithoutCaps(remote), routes))
		if a.Normal() && !slices.ContainsFunc(remote, func(g int) bool { return r.exceedsCap(a, g) }) {
			return a
		}
	}
	return r.solveOpening(o)
}

// remoteCaps returns the goods whose routes need licences, and whose caps are
// many times all the money and traded goods that the region holds.
func (r *region) remoteCaps(routes []opening.Route) (goods []int) {
	s := r.System
	held := s.Money()
	for _, good := range s.World.Goods {
		held += good.Price * s.Endowment[good.Market]
	}
	for g, good := range s.World.Goods {
		// A good without friction goes both ways only once its cap has been needed.
		licensed := routes[g] == opening.Exported || routes[g] == opening.BothWays && !good.Frictionless()
		if licensed && good.Cap > walk.Remote*held && !math.IsInf(good.Cap, 1) {
			goods = append(goods, g)
		}
	}
	return goods
}

func (r *region) exceedsCap(a attempt, g int) bool {
	good := &r.System.World.Goods[g]
	return -a.NetImports[g]*good.Price > good.Cap
}

// solveOpening hands an opening to the inner solver.
func (r *region) solveOpening(o *opening.Opening) attempt {
	if err := r.inner.Check(o.Closed); err != nil { // licences may leave a grid too coarse
		return attempt{Outcome: search.Endf(search.Failed, "with the markets for money and export licences, %v", err)}
	}
	return r.solveFrom(o, market.Answer{}, r.Tolerance)
}

func (r *region) solveFrom(o *opening.Opening, previous market.Answer, tolerance float64) attempt {
	p := r.For(o.Closed)
	p.Tolerance, p.Previous = tolerance, previous
	out := r.inner.Search(r.ctx, p)
	r.work.Add(out.Work)
	a := attempt{Outcome: out, solved: o, closed: out.Answer}
	if a.Prices != nil {
		a.Answer, a.rate = o.Answer(a.closed)
	}
	return a
}

// tighten carries on with an exact answer that is within the tolerance for the
// closed economy but not for the open one, whose errors have other scales.
func (r *region) tighten(a attempt) search.Outcome {
	if a.End != search.Converged {
		return a.Outcome
	}
	residual := r.System.Residuals(a.Answer).Local
	if residual <= r.Tolerance {
		return a.Outcome
	}
	sharper := r.solveFrom(a.solved, a.closed, max(finestTolerance, r.Tolerance*r.Tolerance/residual/10))
	if sharper.Prices != nil && r.System.Residuals(sharper.Answer).Local < residual {
		a.Answer, a.rate = sharper.Answer, sharper.rate
	}
	if r.worthless(a) { // the message is shown only if the residual still says no
		a.Message = "the traded goods' prices fall towards 0 without keeping to world prices: the region has more of them than it can use, " +
			"and may have no exact equilibrium"
	}
	return a.Outcome
}

// worthless reports whether all trade is worth next to nothing at home.
func (r *region) worthless(a attempt) bool {
	for g, amount := range a.NetImports {
		if !r.none(a, g, amount) {
			return false
		}
	}
	return true
}

// settleCaps solves with the merged goods' caps ignored, and separates those
// goods whose caps turn out to bind, until none does.
//
// A separated good keeps both activities, which its licences bound. So it never
// has to be merged again, even if its cap ceases to bind.
func (r *region) settleCaps(routes []opening.Route) attempt {
	s := r.System
	routes = slices.Clone(routes)
	for {
		o := opening.New(s, routes)
		if growing := diagnose.UnboundedProducers(r.ctx, o.Closed, func(i int) bool { return i == o.Money }); growing != nil {
			if r.separate(routes, func(g int) bool { return r.madeBy(growing, g) }) {
				continue
			}
			if out, ok := opening.Arbitrage(r.ctx, s); ok {
				return attempt{Outcome: out}
			}
		}
		a := r.solve(o, routes)
		binds := func(g int) bool {
			if a.Normal() {
				return r.exceedsCap(a, g)
			}
			// There may be no equilibrium without the caps, and no telling which is needed.
			return a.End == search.Failed || a.End == search.Unbounded
		}
		if !r.separate(routes, binds) {
			return a
		}
	}
}

// separate gives its own market to each merged, capped good whose cap binds,
// and reports whether there was one.
func (r *region) separate(routes []opening.Route, binds func(g int) bool) (some bool) {
	for g, good := range r.System.World.Goods {
		if routes[g] == opening.Merged && !math.IsInf(good.Cap, 1) && binds(g) {
			routes[g], some = opening.BothWays, true
		}
	}
	return some
}

// madeBy reports whether traded good g is an output of one of the producers,
// which may include the trades that follow the economy's own.
func (r *region) madeBy(producers []int, g int) bool {
	s := r.System
	return slices.ContainsFunc(producers, func(j int) bool {
		return j < len(s.Producers) && s.Makes(j, s.World.Goods[g].Market)
	})
}
