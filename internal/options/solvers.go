package options

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/enum"
	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/classic"
	"github.com/walraslab/walraslab/solvers/cone"
	"github.com/walraslab/walraslab/solvers/external"
	"github.com/walraslab/walraslab/solvers/newton"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

// A solverLine is one value of the solver option.
type solverLine struct {
	name   string
	traits trait
	build  func(*Options) solvers.Solver
}

// solverTable has a line for each. The first is the default.
var solverTable = []solverLine{
	{"auto", usedByFind | takesStart, func(o *Options) solvers.Solver { return auto.Solver{MaxSteps: o.price.maxSteps} }},
	{"scarf", alwaysPivots | usesGrid, newScarf},
	{"restart", alwaysPivots | takesStart, func(o *Options) solvers.Solver { return scarf.Restart{MaxSteps: o.price.maxSteps} }},
	{"newton", usedByFind | takesStart, func(o *Options) solvers.Solver { return newton.Solver{MaxSteps: o.price.maxSteps} }},
	{"cone", alwaysPivots | takesStart, func(o *Options) solvers.Solver { return cone.Solver{MaxSteps: o.price.maxSteps} }},
	{"variable-dimension", alwaysPivots | takesStart, func(o *Options) solvers.Solver { return scarf.VariableDimension{MaxSteps: o.price.maxSteps} }},
	{"mathiesen", alwaysPivots | takesStart, func(o *Options) solvers.Solver { return classic.Mathiesen{MaxSteps: o.price.maxSteps} }},
	{"fischer-burmeister", takesStart, func(o *Options) solvers.Solver { return classic.FischerBurmeister{MaxSteps: o.price.maxSteps} }},
	{"tatonnement", takesStart, func(o *Options) solvers.Solver { return classic.Tatonnement{MaxSteps: o.price.maxSteps} }},
	{"script", takesStart | runsCommand | ownLimit, func(o *Options) solvers.Solver { return &external.Script{Program: o.program} }},
	{"ampl", takesStart | runsCommand | ownLimit | readsNL, func(o *Options) solvers.Solver { return external.AMPL{Program: o.program, Form: o.nlForm} }},
}

var solverName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

// Register adds a method of another module's to the values of the solver option.
func Register(name string, m solvers.Method) error {
	switch {
	case m == nil || !solverName.MatchString(name):
		return fmt.Errorf("a solver needs a method, and a name of small letters, digits and hyphens, not %q", name)
	case slices.ContainsFunc(solverTable, func(s solverLine) bool { return s.name == name }):
		return fmt.Errorf("there is already a solver named %q", name)
	}
	solverTable = append(solverTable, solverLine{name, takesStart | ownLimit, func(*Options) solvers.Solver { return solvers.Use(m) }})
	solverNames = append(solverNames, name)
	return nil
}

// A trait is true of some solvers. Options apply by trait, so that a solver's
// line says all there is to say about it.
type trait uint

const (
	alwaysPivots trait = 1 << iota // a count of 0 pivots is still a count
	usesGrid                       // it takes the options of a price grid
	usedByFind                     // the search for all equilibria is made of it
	takesStart
	runsCommand
	readsNL  // and so counts neither steps nor evaluations
	ownLimit // on its steps, which max_steps cannot set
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
	return need{"with `solver` " + strings.Replace(text.List(names, len(names)), " and ", " or ", 1), func(o *Options) bool { return o.solver.has(t) }}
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
// It is for checking: to solve, use a [Trial].
func (o *Options) Solver() solvers.Solver { return o.around(solverTable[o.solver].build(o)) }

// around puts a solver inside the model.
func (o *Options) around(inner solvers.Solver) solvers.Solver {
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

// Start is where the search begins.
func (o *Options) Start() solvers.Start {
	return solvers.Start{Rule: o.start, Seed: uint64(o.startSeed), Prices: o.startPrices}
}

// Command is the outside program and its arguments, or nil.
func (o *Options) Command() []string { return o.program.Command }

// RunIn says where the command runs, and with what words in place of its own.
func (o *Options) RunIn(dir string, command []string) {
	o.program.Dir, o.program.Command = dir, command
}

// Counts reports whether the method counts its steps and evaluations.
func (o *Options) Counts() bool { return !o.solver.has(readsNL) }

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
