package options

import (
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

var (
	needScarf      = need{"with `solver` scarf", func(o *Options) bool { return o.solver.String() == "scarf" }}
	needAllocation = need{"with `model` allocation", func(o *Options) bool { return o.model == allocationModel }}
	needTrade      = need{"with `model` trade", func(o *Options) bool { return o.model == tradeModel }}
	needGiven      = need{"with `directions` given", func(o *Options) bool { return o.directions == trade.Given }}
)

// table lists every option. What an option needs comes before it.
var table = numbered(
	[]*Option{{
		Key: "model", Help: "the model, by default trade if there is a [world]",
		field: func(o *Options) field { return keyword(&o.model) }, fallback: defaultModel,
	}, {
		Key: "solver", Default: "auto", Help: "what finds the prices",
		field: func(o *Options) field { return keyword(&o.solver) },
	}, {
		Key: "tolerance", Default: "1e-10", Help: "the largest residual that counts as solved",
		field: func(o *Options) field { return fraction(&o.tolerance) },
	}, {
		Key: "max_steps", Help: "limit on the solver's steps",
		field: func(o *Options) field { return positive(&o.price.maxSteps) },
	}},
	gridOptions("", "price", needScarf, func(o *Options) *grid { return &o.price }, pricesAreBounded),
	[]*Option{{
		Key: "averaging", Default: "barycenter", Help: "how the final primitive set becomes one answer",
		field: func(o *Options) field { return keyword(&o.averaging) }, needs: []need{needScarf},
	}},
	gridOptions("alloc_", "allocation", needAllocation, func(o *Options) *grid { return &o.alloc }, exportsAreCapped),
	[]*Option{{
		Key: "alloc_max_steps", Help: "limit on the steps on the allocation grid",
		field: func(o *Options) field { return positive(&o.alloc.maxSteps) }, needs: []need{needAllocation},
	}, {
		Key: "closure", Default: "funded", Help: "who pays for selling more than they hold",
		field: func(o *Options) field { return keyword(&o.closure) }, needs: []need{needAllocation},
	}, {
		Key: "directions", Default: "free", Help: "how imports are told from exports",
		field: func(o *Options) field { return keyword(&o.directions) }, needs: []need{needTrade},
	}, {
		Key: "flows", Help: "each traded good's direction, as steel=import,local=export",
		field: func(o *Options) field { return byName(&o.flows, keyword) }, needs: []need{needTrade, needGiven},
	}},
)

// gridOptions makes the options that the two grids share.
func gridOptions(prefix, what string, walks need, of func(*Options) *grid, bounded func(*economy.Economy) bool) []*Option {
	moves := need{"with `" + prefix + "boundary` fixed, widen or refine", func(o *Options) bool { return of(o).boundary != scarf.Natural }}
	boxed := need{"to automatic bounds, not to fixed `" + prefix + "bounds`", func(o *Options) bool {
		return of(o).boundary != scarf.Fixed || of(o).bounds == nil
	}}
	boundary := func(o *Options, e *economy.Economy) string {
		switch {
		case of(o).bounds != nil:
			return scarf.Fixed.String()
		case bounded(e):
			return scarf.Natural.String()
		}
		return scarf.Widen.String()
	}
	return []*Option{{
		Key: prefix + "grid", Default: "100", Help: "divisions of the " + what + " grid",
		field: func(o *Options) field { return positive(&of(o).size) }, needs: []need{walks},
	}, {
		Key: prefix + "boundary", Help: "strategy for the " + what + " grid's lower bounds",
		field: func(o *Options) field { return keyword(&of(o).boundary) }, needs: []need{walks}, fallback: boundary,
	}, {
		Key: prefix + "bounds", Help: "lower bounds in steps of the " + what + " grid, as steel=10,local=5",
		field: func(o *Options) field { return byName(&of(o).bounds, integer) }, needs: []need{walks, moves},
	}, {
		Key: prefix + "box", Default: "4", Help: "how far automatic " + what + " bounds lie below the last answer, in grid steps",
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

func pricesAreBounded(*economy.Economy) bool { return true }

// remoteCap is how many times the region's money an export cap may be, and still bound the allocation grid.
const remoteCap = 8

// exportsAreCapped reports whether every traded good has a cap that is not remote.
func exportsAreCapped(e *economy.Economy) bool {
	if e.World == nil {
		return true
	}
	money := 0.0
	for _, c := range e.Consumers {
		money += c.Money
	}
	for good := range e.World.Prices {
		if limit, ok := e.World.ExportCaps[good]; !ok || limit/money > remoteCap {
			return false
		}
	}
	return true
}

func numbered(groups ...[]*Option) []*Option {
	all := slices.Concat(groups...)
	for i, opt := range all {
		opt.bit = 1 << i
	}
	return all
}
