package uniqueness

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/opening"
)

// A View shows an economy as a closed one, which it may be already.
type View struct {
	Closed  *market.System
	opening *opening.Opening
}

// Whole allows every trade, so it has all of the economy's equilibria.
func Whole(s *market.System) View {
	if s.World == nil {
		return View{Closed: s}
	}
	routes := make([]opening.Route, len(s.World.Goods))
	for g, good := range s.World.Goods {
		if !good.Frictionless() || !math.IsInf(good.Cap, 1) {
			routes[g] = opening.BothWays
		}
	}
	o := opening.New(s, routes)
	return View{o.Closed, o}
}

// Near is right near one equilibrium, and is regular there if that is.
func Near(s *market.System, a market.Answer) View {
	if a.NetImports == nil {
		return View{Closed: s}
	}
	o := opening.At(s, a)
	return View{o.Closed, o}
}

// Close restates one of the economy's answers for the closed system.
func (v View) Close(a market.Answer) market.Answer {
	if v.opening == nil {
		return a
	}
	return v.opening.ClosedAnswer(a)
}

// Open is the inverse of Close.
func (v View) Open(a market.Answer) market.Answer {
	if v.opening != nil {
		a, _ = v.opening.Answer(a)
	}
	return a
}
