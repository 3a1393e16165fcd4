package trade

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/opening"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/newton"
)

// negligible is the share of the region's wealth below which a flow is none.
const negligible = 1e-9

// given solves with the user's directions.
func (r *region) given(routes []opening.Route) search.Outcome {
	a, wrong := r.try(routes)
	if a.End == search.Failed || a.End == search.Unbounded {
		// Wrong directions can leave no equilibrium, as when a good that is needed cannot be had.
		if free := r.settleCaps(routesFor(r.System, opening.Merged)); free.Normal() {
			wrong = r.contradicted(routes, free)
		}
	}
	if wrong != nil {
		a.End, a.Message = search.WrongDirections, r.blame(routes, wrong)
	}
	return r.audited(r.tighten(a), routes)
}

// audited adds to an answer a check of its routes by an exact solve. On a coarse
// grid, error alone can keep a wrong trade running, or stop a right one.
func (r *region) audited(out search.Outcome, routes []opening.Route) search.Outcome {
	end := out.End
	out.Audit = func(ctx context.Context) []string {
		exact := region{ctx: ctx, Problem: search.Problem{System: r.System, Tolerance: solvers.DefaultTolerance}, inner: newton.Solver{}}
		switch check := exact.given(routes); {
		case end == search.Averaged && check.End == search.WrongDirections:
			return []string{"the grid is too coarse to show that the directions are wrong: solved exactly, " + check.Message}
		case end == search.WrongDirections && check.End == search.Converged:
			return []string{"solved exactly, these directions hold, so grid error may be all that is wrong with them; use a finer grid"}
		}
		return nil
	}
	return out
}

// try solves with one choice of directions, and returns the goods that it gets
// wrong. The choice holds if there are none and the attempt ended normally.
func (r *region) try(routes []opening.Route) (a attempt, wrong []int) {
	a = r.solve(opening.New(r.System, routes), routes)
	if !a.Normal() {
		return a, nil
	}
	wrong = r.wrong(routes, a)
	if wrong == nil || r.System.Residuals(a.Answer).Within(r.Tolerance) {
		return a, nil
	}
	loose := r.loose(routes, a)
	if sure := slices.DeleteFunc(wrong, func(g int) bool { return slices.Contains(loose, g) }); len(sure) > 0 {
		return a, sure
	}

	// Only with both activities can we see whether these goods would be traded.
	relaxed := routesFor(r.System, opening.Merged)
	for g, route := range routes {
		if !slices.Contains(loose, g) {
			relaxed[g] = route
		}
	}
	again := r.settleCaps(relaxed)
	if !again.Normal() {
		return again, nil
	}
	if wrong = r.contradicted(routes, again); wrong != nil {
		return a, wrong
	}
	return again, r.wrong(relaxed, again)
}

// wrong returns the goods whose chosen activity is idle while the one left out
// is profitable. Profit alone is no test: grid error would fail every choice.
func (r *region) wrong(routes []opening.Route, a attempt) (goods []int) {
	world := r.System.World
	// Where no money changes hands, its price can be anything above its best use.
	rate := min(a.rate, world.Rate(a.Prices))
	for g, good := range world.Goods {
		importing, exporting := good.Margins(a.Prices, rate)
		least := r.Tolerance * rate * good.Price
		profitable := routes[g] == opening.Exported && importing > least ||
			routes[g] == opening.Imported && exporting > least && good.Cap > 0
		if profitable && r.none(a, g, a.NetImports[g]) {
			goods = append(goods, g)
		}
	}
	return goods
}

// contradicted returns the goods that an answer trades against their routes.
func (r *region) contradicted(routes []opening.Route, a attempt) (goods []int) {
	for g, amount := range a.NetImports {
		against := routes[g] == opening.Exported && amount > 0 || routes[g] == opening.Imported && amount < 0
		if against && !r.none(a, g, amount) {
			goods = append(goods, g)
		}
	}
	return goods
}

// loose returns the one-way goods whose prices nothing ties to money's, so that
// a profit in them proves nothing: those that nobody at home deals in, or all
// of them if there is no money and no trade.
func (r *region) loose(routes []opening.Route, a attempt) (goods []int) {
	ev, atHome := r.System.NewEvaluator(), a.Answer
	atHome.NetImports = nil
	ev.EvaluateAnswer(atHome)
	sold, _ := ev.Volumes(atHome)
	autarky := r.System.Money() == 0 && r.worthless(a)
	for g, good := range r.System.World.Goods {
		// Markets clear, so whatever is taken was offered or imported.
		dormant := r.none(a, g, sold[good.Market]) && r.none(a, g, a.NetImports[g])
		if routes[g] != opening.BothWays && (autarky || dormant) {
			goods = append(goods, g)
		}
	}
	return goods
}

// none reports whether an amount of traded good g is worth next to nothing,
// both at home and abroad.
func (r *region) none(a attempt, g int, amount float64) bool {
	s := r.System
	good, rate := s.World.Goods[g], min(a.rate, s.World.Rate(a.Prices))
	wealth := s.Wealth(a.Prices) + rate*s.Money()
	return math.Abs(amount)*max(a.Prices[good.Market], rate*good.Price) <= negligible*wealth
}

// blame says which way the wrong goods would rather go.
func (r *region) blame(routes []opening.Route, wrong []int) string {
	var in, out []int
	for _, g := range wrong {
		if routes[g] == opening.Exported {
			in = append(in, g)
		} else {
			out = append(out, g)
		}
	}
	var faults []string
	if in != nil {
		faults = append(faults, "import "+search.Chosen(r.System.TradedNames(), in)+" rather than export")
	}
	if out != nil {
		faults = append(faults, "export "+search.Chosen(r.System.TradedNames(), out)+" rather than import")
	}
	return "it would pay the region to " + strings.Join(faults, ", and to ")
}
