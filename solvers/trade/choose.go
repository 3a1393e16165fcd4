package trade

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/opening"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

const (
	// maxEnumerated keeps enumeration to a minute or so with an exact solver.
	maxEnumerated = 16
	// triesPerGood limits the flipping, which seldom needs two tries in all.
	triesPerGood = 8
)

func checkEnumerable(routes []opening.Route) error {
	k := 0
	for _, route := range routes {
		if route != opening.BothWays {
			k++
		}
	}
	if k > maxEnumerated {
		return fmt.Errorf("%w: directions enumerate would try up to 2^%d choices for %d traded goods, and takes at most %d goods; "+
			"use directions free, which needs no choice, or allocation", search.ErrUnsuited, k, k, maxEnumerated)
	}
	return nil
}

// undecided returns the goods that need a direction and could be exported.
func (r *region) undecided() (goods []int) {
	s := r.System
	made := make([]bool, len(s.Markets))
	for j := range s.Producers {
		s.Trades(&s.Producers[j], func(i int, amount float64) { made[i] = made[i] || amount > 0 })
	}
	for g, good := range s.World.Goods {
		supplied := s.Endowment[good.Market] > 0 || made[good.Market]
		if good.Frictionless() && good.Cap > 0 && supplied {
			goods = append(goods, g)
		}
	}
	return goods
}

// flipped returns a copy of the routes with some goods' directions reversed.
func flipped(routes []opening.Route, goods ...int) []opening.Route {
	routes = slices.Clone(routes)
	for _, g := range goods {
		if routes[g] == opening.Imported {
			routes[g] = opening.Exported
		} else {
			routes[g] = opening.Imported
		}
	}
	return routes
}

// enumerate tries every choice in turn, beginning with all goods imported.
func (r *region) enumerate() search.Outcome {
	goods, t := r.undecided(), trials{region: r}
	for choice := range 1 << len(goods) {
		routes := routesFor(r.System, opening.Imported)
		for bit, g := range goods {
			if choice>>bit&1 == 1 {
				routes[g] = opening.Exported
			}
		}
		if out, _, done := t.try(routes); done {
			return out
		}
	}
	return t.giveUp()
}

// followAllocation starts from the signs of a crude allocation, and flips the
// goods that prove wrong: all at once or, if that has been tried, one at a time.
func (r *region) followAllocation() search.Outcome {
	goods, t := r.undecided(), trials{region: r}
	guess, warnings := r.crudeDirections(goods)
	tried := make(map[string]bool)
	for stack := [][]opening.Route{guess}; len(stack) > 0 && t.count <= triesPerGood*len(goods); {
		routes := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		key := fmt.Sprint(routes)
		if tried[key] {
			continue
		}
		tried[key] = true
		out, wrong, done := t.try(routes)
		if done {
			if warnings == nil && out.Normal() {
				warnings = r.corrections(guess, routes)
			}
			out.Warnings = append(out.Warnings, warnings...)
			return out
		}
		suspects := wrong
		if wrong == nil { // no answer, so any good may be at fault
			suspects = goods
		}
		for _, g := range suspects {
			stack = append(stack, flipped(routes, g))
		}
		stack = append(stack, flipped(routes, wrong...))
	}
	return t.giveUp()
}

// trials keeps what is needed to explain why no choice held.
type trials struct {
	*region
	count, unsolved int
	last            search.Outcome // of the choices that could not be solved
}

// try reports done if the choice holds, or there is no time for another.
func (t *trials) try(routes []opening.Route) (out search.Outcome, wrong []int, done bool) {
	if t.ctx.Err() != nil {
		return search.Outcome{End: search.Stopped}, nil, true
	}
	a, wrong := t.region.try(routes)
	t.count++
	if !a.Normal() {
		t.unsolved, t.last = t.unsolved+1, a.Outcome
	} else if wrong == nil {
		return t.audited(t.tighten(a), routes), nil, true
	}
	return a.Outcome, wrong, a.End == search.Stopped
}

func (t *trials) giveUp() search.Outcome {
	if t.unsolved > 0 {
		return search.Endf(t.last.End, "none of the %d choices of directions tried held, and %d could not be solved; in the last of those, %s",
			t.count, t.unsolved, cmp.Or(t.last.Message, "the inner solver found no equilibrium"))
	}
	return search.Endf(search.WrongDirections, "none of the %d choices of directions tried held, as can happen when some good is hardly traded; "+
		"use directions free, or a finer grid", t.count)
}
