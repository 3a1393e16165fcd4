package scarf

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/internal/forms"
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/simplicial"
	"github.com/walraslab/walraslab/solvers/internal/walk"
	"github.com/walraslab/walraslab/solvers/scarf/internal/tables"
)

// maxTable is the most markets times agents to tabulate: about 16 MB. Beyond it
// an economy is sparse, or its pivots cost far more than its labels.
const maxTable = 1 << 17

// gridProblem states the equilibrium of the closed economy as a case of the
// Fundamental Theorem, on grids whose sum is at most size.
//
// Prices are labelled with minus the net output of the most profitable
// producer, or with demand if none makes a profit, and the right-hand side is
// the endowment. A label's source is its producer's number, or the number of
// producers for demand.
func gridProblem(e *simplicial.Economy, size int) walk.Problem {
	s := e.System
	p := walk.Problem{W: e.Endowment, Scale: make([]float64, len(e.Units)), Constant: make([]bool, len(s.Producers)+1)}
	for i, price := range e.Units {
		p.Scale[i] = 1 / price
	}
	for j := range s.Producers {
		p.Constant[j] = !s.Producers[j].Smooth() // a tax is a flow, and its label changes from point to point
	}
	if e.Plain() && fitsTables(s, size) {
		p.Labelling = newTableLabels(s)
	} else {
		p.Labelling = newPointLabels(e)
	}
	return p
}

// cautiousGridProblem is gridProblem for producers that can undo one another.
// A profit counts only if it would survive half a step in every price. All the
// producers of a primitive set then profit at one point, which no combination
// that cancels out can do.
func cautiousGridProblem(e *simplicial.Economy, size int) walk.Problem {
	p, labels := gridProblem(e, size), newPointLabels(e)
	p.Labelling, labels.cautious = labels, true
	return p
}

// fitsTables reports whether every agent's price index is a sum of powers of
// single prices, which neither overflow nor need care near elasticity 1.
func fitsTables(s *market.System, size int) bool {
	fits := func(f *market.Node) bool {
		return slices.Max(f.Members) < len(s.Markets) && math.Abs(1-f.E)*math.Log(float64(size)) <= forms.MaxExponent
	}
	for t := range s.Consumers {
		if !fits(s.Node(s.Consumers[t].Tastes)) {
			return false
		}
	}
	for _, p := range s.Producers {
		if !p.Smooth() {
			continue
		}
		f := s.Node(p.Flows[0].Node)
		if len(p.Flows) > 1 || p.Flows[0].Amount > 0 || !fits(f) || f.E != 1 && math.Abs(1-f.E) < forms.NearOne {
			return false
		}
	}
	return len(s.Markets)*(len(s.Producers)+len(s.Consumers)) <= maxTable
}

func newTableLabels(s *market.System) *tables.Labels {
	producers := make([]tables.Producer, len(s.Producers))
	for j := range producers {
		p := &producers[j]
		p.Fixed = tables.Vector(s.Producers[j].Fixed)
		for _, flow := range s.Producers[j].Flows {
			f := s.Node(flow.Node)
			p.Inputs, p.Power, p.LogScale = tables.Vector{Index: f.Members, Value: f.Weights}, 1-f.E, f.LogScale+math.Log(-flow.Amount)
		}
	}
	// Outside demand is that of a buyer who wants one fixed bundle, and takes as
	// much of it as an income will pay for.
	var buyers []tables.Buyer
	outside := func(bundle, income linear.Vector) {
		if len(bundle.Index) > 0 {
			buyers = append(buyers, tables.Buyer{Income: tables.Vector(income), Tastes: tables.Vector(bundle), Power: 1, Most: 1})
		}
	}
	t := linear.NewAccumulator(len(s.Markets))
	for i := range s.Consumers {
		c := &s.Consumers[i]
		t.AddVector(c.Claims, 1)
		t.AddVector(c.Debts, -1)
		f := s.Node(c.Tastes)
		tastes := tables.Vector{Index: f.Members, Value: f.Weights}
		buyers = append(buyers, tables.Buyer{Income: tables.Vector(t.Take()), Tastes: tastes, Power: 1 - f.E, Most: math.Inf(1)})
		outside(c.Debts, c.Claims)
	}
	for i, amount := range s.Outside {
		if amount > 0 {
			t.Add(i, amount)
		}
	}
	unfunded := t.Take()
	outside(unfunded, unfunded)
	return tables.New(len(s.Markets), producers, buyers)
}

// pointLabels labels a vertex by evaluating the whole economy there. It serves
// any functional form.
type pointLabels struct {
	*simplicial.Economy
	set            *walk.Set
	size           int
	prices, column []float64
	cautious       bool
}

func newPointLabels(e *simplicial.Economy) *pointLabels {
	n := len(e.Names)
	return &pointLabels{Economy: e, prices: make([]float64, n), column: walk.Aligned(walk.Padded(n))}
}

func (l *pointLabels) Start(set *walk.Set, size int) { l.set, l.size = set, size }

func (l *pointLabels) Moved(int) {}

func (l *pointLabels) Label(j int) (walk.Source, []float64) {
	l.EvaluateProducers(l.set.Shares(l.prices, j, l.size))
	if l.cautious {
		for k := range l.Profits {
			l.Profits[k] -= floats.Norm(l.Net(k).Value, 1) / float64(2*l.size)
		}
	}
	if producer, ok := tables.MostProfitable(l.Profits); ok {
		clear(l.column)
		l.Net(producer).AddTo(l.column, -1)
		return walk.Source(producer), l.column
	}
	l.EvaluateConsumers()
	for i, demand := range l.Demand {
		l.column[i] = demand / l.DemandScale()
	}
	return walk.Source(len(l.Profits)), l.column
}
