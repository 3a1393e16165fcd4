package trade

import (
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/internal/opening"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/newton"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// The crude run has only signs to find, and flipping mends what it gets wrong.
const (
	crudeGrid      = 5 // for each traded good
	crudeSteps     = 20_000
	crudeTolerance = 1e-4
)

// crudeDirections exports those of the goods that a crude allocation does.
func (r *region) crudeDirections(goods []int) (routes []opening.Route, warnings []string) {
	routes = routesFor(r.System, opening.Imported)
	if goods == nil {
		return routes, nil
	}
	netImports := r.crudeAllocation()
	if netImports == nil {
		return routes, []string{"the allocation model gave no directions for this economy, so the search for them began with every good imported"}
	}
	for _, g := range goods {
		if netImports[g] < 0 {
			routes[g] = opening.Exported
		}
	}
	return routes, nil
}

// crudeAllocation returns net imports, or nil. As the report advises (p. 105),
// the bounds start at 0 and are lowered as needed.
func (r *region) crudeAllocation() []float64 {
	model := alloc.Model{
		Inner: r.inner, Grid: crudeGrid * len(r.System.World.Goods), MaxSteps: crudeSteps,
		Boundary: scarf.Widen, Bounds: make(map[string]int),
	}
	if _, ok := r.inner.(auto.Solver); ok {
		model.Inner = newton.Solver{} // far-off allocations are not worth auto's slow fallbacks
	}
	for _, name := range r.System.TradedNames() {
		model.Bounds[name] = 0
	}
	p := search.Problem{System: r.System.WithoutFrictions(), Tolerance: max(r.Tolerance, crudeTolerance), Trace: r.Trace}
	if model.Check(p.System) != nil {
		return nil
	}
	out := model.Search(r.ctx, p)
	r.work.Add(out.Work)
	return out.NetImports
}

// corrections warns of the goods whose directions are not the crude run's.
func (r *region) corrections(guess, routes []opening.Route) []string {
	var changed []int
	for g := range routes {
		if routes[g] != guess[g] {
			changed = append(changed, g)
		}
	}
	if changed == nil {
		return nil
	}
	return []string{"the crude allocation run had the wrong direction for " + search.Chosen(r.System.TradedNames(), changed) + ", which the trade model corrected"}
}
