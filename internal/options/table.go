package options

import (
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/external"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

// values has a field for each line of the table below.
type values struct {
	model      model
	solver     solverID
	tolerance  float64
	averaging  scarf.Averaging
	price      grid
	alloc      grid
	closure    alloc.Closure
	directions trade.Directions
	flows      map[string]trade.Flow

	start       solvers.StartRule
	startSeed   int
	startPrices map[string]float64
	program     external.Program
	nlForm      external.Form
}

// A grid holds the options of a walk, on prices or on allocations.
type grid struct {
	size, box, maxSteps int
	boundary            scarf.Boundary
	bounds              map[string]int
	corner              string
}

var (
	needScarf      = needSolverWith(usesGrid)
	needStart      = need{"with a `solver` other than scarf, which starts in a corner", func(o *Options) bool { return o.solver.has(takesStart) }}
	needRandom     = need{"with `start` random", func(o *Options) bool { return o.start == solvers.RandomStart }}
	needNoRule     = need{"in place of `start`, not with it", func(o *Options) bool { return o.start == solvers.DefaultStart }}
	needCommand    = needSolverWith(runsCommand)
	needBuiltIn    = need{"to the built-in solvers; another takes its limit from its own options", func(o *Options) bool { return !o.solver.has(ownLimit) }}
	needAllocation = need{"with `model` allocation", func(o *Options) bool { return o.model == allocationModel }}
	needTrade      = need{"with `model` trade", func(o *Options) bool { return o.model == tradeModel }}
	needGiven      = need{"with `directions` given", func(o *Options) bool { return o.directions == trade.Given }}
)

// table lists every option, in the order of the result columns. What an option
// needs comes before it, and a new option goes at the end.
var table = numbered(
	[]*Option{{
		Key: "model", Help: "the model, by default trade if there is a [world]",
		field: func(o *Options) field { return keyword(&o.model) }, fallback: defaultModel,
	}, {
		Key: "solver", Default: solverID(0).String(), Help: "what finds the prices",
		field: func(o *Options) field { return keyword(&o.solver) },
	}, {
		Key: "tolerance", Default: fmt.Sprint(solvers.DefaultTolerance), Help: "the largest residual that counts as solved",
		field: func(o *Options) field { return fraction(&o.tolerance) },
	}, {
		Key: "max_steps", Help: "limit on the solver's steps",
		field: func(o *Options) field { return positive(&o.price.maxSteps) }, needs: []need{needBuiltIn},
	}},
	gridOptions("", "price", needScarf, func(o *Options) *grid { return &o.price }, naturalBoundary),
	[]*Option{{
		Key: "averaging", Default: scarf.Averaging(0).String(), Help: "how the final primitive set becomes one answer",
		field: func(o *Options) field { return keyword(&o.averaging) }, needs: []need{needScarf},
	}},
	gridOptions("alloc_", "allocation", needAllocation, func(o *Options) *grid { return &o.alloc }, alloc.DefaultBoundary),
	[]*Option{{
		Key: "alloc_max_steps", Help: "limit on the steps on the allocation grid",
		field: func(o *Options) field { return positive(&o.alloc.maxSteps) }, needs: []need{needAllocation},
	}, {
		Key: "closure", Default: alloc.Closure(0).String(), Help: "who pays for selling more than they hold",
		field: func(o *Options) field { return keyword(&o.closure) }, needs: []need{needAllocation},
	}, {
		Key: "directions", Default: trade.Directions(0).String(), Help: "how imports are told from exports",
		field: func(o *Options) field { return keyword(&o.directions) }, needs: []need{needTrade},
	}, {
		Key: "flows", Help: "each traded good's direction, as steel=import,local=export",
		field: func(o *Options) field { return byName(&o.flows, keyword) }, needs: []need{needTrade, needGiven},
	}, {
		Key: "start", Default: solvers.StartRule(0).String(), Help: "the prices at which the search begins",
		field: func(o *Options) field { return keyword(&o.start) }, needs: []need{needStart},
	}, {
		Key: "start_seed", Default: "1", Help: "the seed of a random start",
		field: func(o *Options) field { return natural(&o.startSeed) }, needs: []need{needStart, needRandom},
	}, {
		Key: "start_prices", Help: "starting prices by market, as steel=2,local=1",
		field: func(o *Options) field { return byName(&o.startPrices, positiveReal) }, needs: []need{needStart, needNoRule},
	}, {
		Key: "command", Help: "the outside program, then each of its arguments",
		field: func(o *Options) field { return words(&o.program.Command) }, needs: []need{needCommand},
	}, {
		Key: "options", Help: "options for that program, as tol=1e-12,method=fast",
		field: func(o *Options) field { return byName(&o.program.Options, verbatim) }, needs: []need{needCommand},
	}, {
		Key: "nl_form", Default: external.Form(0).String(), Help: "how the .nl file states the problem",
		field: func(o *Options) field { return keyword(&o.nlForm) }, needs: []need{needSolverWith(readsNL)},
	}},
)

// lastInEveryID is the last option of result format 1, whose run ids spell out
// defaults. Later ones count only when they differ from theirs, so that ids stay.
const lastInEveryID = "flows"

// gridOptions makes the options that the two grids share. withoutBounds gives the
// default boundary when the user gives no bounds.
func gridOptions(prefix, what string, walks need, of func(*Options) *grid, withoutBounds func(*economy.Economy) scarf.Boundary) []*Option {
	moves := need{"with `" + prefix + "boundary` fixed, widen or refine", func(o *Options) bool { return of(o).boundary != scarf.Natural }}
	boxed := need{"to automatic bounds, not to fixed `" + prefix + "bounds`", func(o *Options) bool {
		return of(o).boundary != scarf.Fixed || of(o).bounds == nil
	}}
	boundary := func(o *Options, e *economy.Economy) string {
		if of(o).bounds != nil {
			return scarf.Fixed.String()
		}
		return withoutBounds(e).String()
	}
	return []*Option{{
		Key: prefix + "grid", Default: fmt.Sprint(scarf.DefaultGrid), Help: "divisions of the " + what + " grid",
		field: func(o *Options) field { return positive(&of(o).size) }, needs: []need{walks},
	}, {
		Key: prefix + "boundary", Help: "strategy for the " + what + " grid's lower bounds",
		field: func(o *Options) field { return keyword(&of(o).boundary) }, needs: []need{walks}, fallback: boundary,
	}, {
		Key: prefix + "bounds", Help: "lower bounds in steps of the " + what + " grid, as steel=10,local=5",
		field: func(o *Options) field { return byName(&of(o).bounds, integer) }, needs: []need{walks, moves},
	}, {
		Key: prefix + "box", Default: fmt.Sprint(scarf.DefaultBox), Help: "how far automatic " + what + " bounds lie below the last answer, in grid steps",
		field: func(o *Options) field { return positive(&of(o).box) }, needs: []need{walks, moves, boxed},
	}, {
		Key: prefix + "start_corner", Default: nearest, Help: "the good at whose corner the " + what + " walk starts",
		field: func(o *Options) field { return corner(&of(o).corner) }, needs: []need{walks},
	}}
}

func defaultModel(_ *Options, e *economy.Economy) string {
	if e.World == nil {
		return closedModel.String()
	}
	return tradeModel.String()
}

func naturalBoundary(*economy.Economy) scarf.Boundary { return scarf.Natural }

// numbered joins the groups, and gives each option its bit.
func numbered(groups ...[]*Option) []*Option {
	all := slices.Concat(groups...)
	last := slices.IndexFunc(all, func(opt *Option) bool { return opt.Key == lastInEveryID })
	for i, opt := range all {
		opt.bit, opt.inEveryID = 1<<i, i <= last
	}
	return all
}
