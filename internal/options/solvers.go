package options

import (
	"strings"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/enum"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/newton"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

// solverTable has a line for each value of the solver option. The first is the default.
var solverTable = []struct {
	name   string
	traits trait
	build  func(*Options) solvers.Solver
}{
	{"auto", usedByFind, func(o *Options) solvers.Solver { return auto.Solver{MaxSteps: o.price.maxSteps} }},
	{"scarf", alwaysPivots | usesGrid, newScarf},
	{"restart", alwaysPivots, func(o *Options) solvers.Solver { return scarf.Restart{MaxSteps: o.price.maxSteps} }},
	{"newton", usedByFind, func(o *Options) solvers.Solver { return newton.Solver{MaxSteps: o.price.maxSteps} }},
}

// A trait is true of some solvers. Options apply by trait, so that a solver's
// line says all there is to say about it.
type trait uint

const (
	alwaysPivots trait = 1 << iota // a count of 0 pivots is still a count
	usesGrid                       // it takes the options of a price grid
	usedByFind                     // the search for all equilibria is made of it
)

func (s solverID) has(t trait) bool { return solverTable[s].traits&t != 0 }

// needSolverWith makes an option apply to the solvers that have a trait.
func needSolverWith(t trait) need {
	var names []string
	for id, s := range solverTable {
		if solverID(id).has(t) {
			names = append(names, s.name)
		}
	}
	return need{"with `solver` " + strings.Join(names, " or "), func(o *Options) bool { return o.solver.has(t) }}
}

// AppliesToFind reports whether the option's value in o is one that the search
// for all equilibria obeys.
func (opt *Option) AppliesToFind(o *Options) bool {
	switch opt.Key {
	case "model":
		return o.model != allocationModel
	case "solver":
		return o.solver.has(usedByFind)
	}
	return opt.Key == "tolerance"
}

func newScarf(o *Options) solvers.Solver {
	g := o.price
	return scarf.Solver{
		Grid: g.size, Averaging: o.averaging, Boundary: g.boundary, Bounds: g.bounds,
		Box: g.box, StartCorner: g.corner, MaxSteps: g.maxSteps,
	}
}

// Solver builds the method from options in force.
func (o *Options) Solver() solvers.Solver {
	inner := solverTable[o.solver].build(o)
	switch o.model {
	case tradeModel:
		return trade.Model{Inner: inner, Directions: o.directions, Flows: o.flows}
	case allocationModel:
		g := o.alloc
		return alloc.Model{
			Inner: inner, Closure: o.closure, Grid: g.size, Boundary: g.boundary, Bounds: g.bounds,
			Box: g.box, StartCorner: g.corner, MaxSteps: g.maxSteps,
		}
	}
	return inner
}

// Tolerance is the residual that counts as solved.
func (o *Options) Tolerance() float64 { return o.tolerance }

// Trades reports whether the model lets the region trade.
func (o *Options) Trades() bool { return o.model != closedModel }

// Pivots reports whether a count of pivots applies to the method's result.
func (o *Options) Pivots(r *solvers.Result) bool {
	return r.Pivots > 0 || o.solver.has(alwaysPivots) || o.model == allocationModel
}

// Closed returns the economy without its trade.
func Closed(e *economy.Economy) *economy.Economy {
	closed := *e
	closed.World = nil
	return &closed
}

// A solverID is an index into solverTable.
type solverID int

var solverNames = func() (names enum.Names[solverID]) {
	for _, s := range solverTable {
		names = append(names, s.name)
	}
	return names
}()

func (s solverID) String() string               { return solverNames.String(s) }
func (s solverID) MarshalText() ([]byte, error) { return solverNames.Marshal(s) }

type model int

const (
	closedModel model = iota
	tradeModel
	allocationModel
)

var modelNames = enum.Names[model]{"closed", "trade", "allocation"}

func (m model) String() string               { return modelNames.String(m) }
func (m model) MarshalText() ([]byte, error) { return modelNames.Marshal(m) }
