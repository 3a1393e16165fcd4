package equilibria

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A view shows an economy as a closed one, which it may be already.
type view struct {
	problem search.Problem
	opening *market.Opening
}

// wholeView allows every trade, so it has all of the economy's equilibria.
func wholeView(p search.Problem) view {
	if p.System.World == nil {
		return view{problem: p}
	}
	routes := make([]market.Route, len(p.System.World.Goods))
	for g, good := range p.System.World.Goods {
		if !good.Frictionless() || !math.IsInf(good.Cap, 1) {
			routes[g] = market.BothWays
		}
	}
	return viewOf(p, p.System.Open(routes))
}

// localView is right near one equilibrium, and is regular there if that is.
func localView(p search.Problem, at market.Answer) view {
	if p.System.World == nil {
		return view{problem: p}
	}
	return viewOf(p, p.System.OpenAt(at))
}

func viewOf(p search.Problem, o *market.Opening) view {
	p.System = o.Closed
	return view{p, o}
}

func (v view) close(a market.Answer) market.Answer {
	if v.opening == nil {
		return a
	}
	return v.opening.ClosedAnswer(a)
}

func (v view) open(a market.Answer) market.Answer {
	if v.opening != nil {
		a, _ = v.opening.Answer(a)
	}
	return a
}
