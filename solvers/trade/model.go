package trade

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/opening"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// Model is the trade model. It suits any economy that has a world, and is as
// exact as its inner solver. The zero value works.
type Model struct {
	// Inner solves the closed economy, whose markets include "money" and, for
	// a capped export, "licence[good]". Nil means [auto.Solver].
	Inner solvers.Solver
	// Directions says how to learn which way each good is traded. A good with
	// a friction needs no direction, and keeps both activities unless Flows
	// names it.
	Directions Directions
	// Flows are the directions for [Given], by traded good.
	Flows map[string]Flow
}

// Check reports options that are impossible, and economies that the model
// cannot represent.
func (m Model) Check(s *market.System) error {
	if s.World == nil {
		return fmt.Errorf("%w: the trade model needs a [world] to trade with", search.ErrUnsuited)
	}
	if _, err := m.Directions.MarshalText(); err != nil {
		return fmt.Errorf("directions: %w", err)
	}
	if m.Directions != Given && len(m.Flows) > 0 {
		return fmt.Errorf("flows apply only to directions given, not %v", m.Directions)
	}
	var err error
	routes := routesFor(s, opening.Imported)
	switch m.Directions {
	case Free:
		routes = routesFor(s, opening.Merged)
	case Given:
		routes, err = m.givenRoutes(s)
	case Enumerate:
		err = checkEnumerable(routes)
	}
	if general, ok := m.inner().(auto.Solver); ok { // which suits any economy, so none need be built
		return errors.Join(err, general.Check(s))
	}
	return errors.Join(err, m.inner().Check(opening.New(s, routes).Closed))
}

// Search solves the closed economy as often as it takes to settle the
// directions and the caps. Its counts of steps include every attempt.
func (m Model) Search(ctx context.Context, p search.Problem) search.Outcome {
	r := &region{ctx: ctx, Problem: p, inner: m.inner()}
	out := m.search(r)
	out.Work = r.work
	return out
}

func (m Model) search(r *region) search.Outcome {
	if m.Directions == Free {
		return r.tighten(r.settleCaps(routesFor(r.System, opening.Merged)))
	}
	// One-way routes could hide a profit that needs the other way.
	if out, ok := opening.Arbitrage(r.ctx, r.System); ok {
		return out
	}
	switch m.Directions {
	case Enumerate:
		return r.enumerate()
	case Allocation:
		return r.followAllocation()
	}
	routes, err := m.givenRoutes(r.System)
	if err != nil {
		return search.Endf(search.Failed, "%v", err)
	}
	return r.given(routes)
}

func (m Model) inner() solvers.Solver {
	if m.Inner == nil {
		return auto.Solver{}
	}
	return m.Inner
}

// routesFor gives the goods without friction one route, and the others both
// their activities.
func routesFor(s *market.System, frictionless opening.Route) []opening.Route {
	routes := make([]opening.Route, len(s.World.Goods))
	for g, good := range s.World.Goods {
		routes[g] = opening.BothWays
		if good.Frictionless() {
			routes[g] = frictionless
		}
	}
	return routes
}

// givenRoutes follows the flows, and reports all that is wrong with them.
func (m Model) givenRoutes(s *market.System) ([]opening.Route, error) {
	routes, names := routesFor(s, opening.Imported), s.TradedNames()
	var mistakes []error
	for _, name := range slices.Sorted(maps.Keys(m.Flows)) {
		g := slices.Index(names, name)
		switch flow := m.Flows[name]; {
		case g < 0:
			mistakes = append(mistakes, fmt.Errorf("flows names %q, which is not a traded good%v", name, text.Hint(name, names)))
		case flow == Import:
			routes[g] = opening.Imported
		case flow == Export:
			routes[g] = opening.Exported
		default:
			mistakes = append(mistakes, fmt.Errorf("flows has neither import nor export for %q", name))
		}
	}
	var missing []int
	for g, good := range s.World.Goods {
		if _, ok := m.Flows[names[g]]; !ok && good.Frictionless() {
			missing = append(missing, g)
		}
	}
	if missing != nil {
		mistakes = append(mistakes, fmt.Errorf("directions given needs flows to say import or export for %s", search.Chosen(names, missing)))
	}
	return routes, errors.Join(mistakes...)
}
