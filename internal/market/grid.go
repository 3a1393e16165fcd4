package market

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/internal/market/tables"
	"github.com/walraslab/walraslab/internal/walk"
)

// maxTable is the most markets times agents to tabulate: about 16 MB. Beyond it
// an economy is sparse, or its pivots cost far more than its labels.
const maxTable = 1 << 17

// GridProblem states the equilibrium of the closed economy as a case of the
// Fundamental Theorem, on grids whose sum is at most size.
//
// Prices are labelled with minus the net output of the most profitable
// producer, or with demand if none makes a profit, and the right-hand side is
// the endowment. A label's source is its producer's number, or the number of
// producers for demand.
func (s *System) GridProblem(size int) walk.Problem {
	p := walk.Problem{W: s.Endowment, Scale: s.StartPrices(), Constant: make([]bool, len(s.Producers)+1)}
	for i, price := range p.Scale {
		p.Scale[i] = 1 / price
	}
	for j := range s.Producers {
		p.Constant[j] = !s.Producers[j].Smooth()
	}
	if s.fitsTables(size) {
		p.Labelling = s.newTableLabels()
	} else {
		p.Labelling = s.newPointLabels()
	}
	return p
}

// CautiousGridProblem is GridProblem for producers that can undo one another.
// A profit counts only if it would survive half a step in every price. All the
// producers of a primitive set then profit at one point, which no combination
// that cancels out can do.
func (s *System) CautiousGridProblem(size int) walk.Problem {
	p, labels := s.GridProblem(size), s.newPointLabels()
	p.Labelling, labels.cautious = labels, true
	return p
}

// fitsTables reports whether every agent's price index is a sum of powers of
// single prices, which neither overflow nor need care near elasticity 1.
func (s *System) fitsTables(size int) bool {
	fits := func(f *ces) bool {
		return len(f.goods) > 0 && f.goods[len(f.goods)-1] < len(s.Markets) && math.Abs(1-f.e)*math.Log(float64(size)) <= maxExponent
	}
	for t := range s.Consumers {
		if !fits(&s.Consumers[t].tastes) {
			return false
		}
	}
	for j := range s.Producers {
		if f := s.Producers[j].inputs; f != nil && (!fits(f) || f.e != 1 && math.Abs(1-f.e) < nearOne) {
			return false
		}
	}
	return len(s.Markets)*(len(s.Producers)+len(s.Consumers)) <= maxTable
}

func (s *System) newTableLabels() *tables.Labels {
	producers := make([]tables.Producer, len(s.Producers))
	for j := range producers {
		p := &producers[j]
		p.Fixed = tables.Vector(s.Producers[j].fixed)
		if f := s.Producers[j].inputs; f != nil {
			p.Inputs, p.Power, p.LogScale = tables.Vector{Index: f.goods, Value: f.weights}, 1-f.e, f.logScale
		}
	}
	// Outside demand is that of a buyer who wants one fixed bundle, and takes as
	// much of it as an income will pay for.
	var buyers []tables.Buyer
	outside := func(bundle, income Sparse) {
		if len(bundle.Index) > 0 {
			buyers = append(buyers, tables.Buyer{Income: tables.Vector(income), Tastes: tables.Vector(bundle), Power: 1, Most: 1})
		}
	}
	t := newTally(len(s.Markets))
	for i := range s.Consumers {
		c := &s.Consumers[i]
		t.addSparse(c.claims, 1)
		t.addSparse(c.debts, -1)
		tastes := tables.Vector{Index: c.tastes.goods, Value: c.tastes.weights}
		buyers = append(buyers, tables.Buyer{Income: tables.Vector(t.take()), Tastes: tastes, Power: 1 - c.tastes.e, Most: math.Inf(1)})
		outside(c.debts, c.claims)
	}
	for i, amount := range s.unfunded {
		if amount > 0 {
			t.add(i, amount)
		}
	}
	unfunded := t.take()
	outside(unfunded, unfunded)
	return tables.New(len(s.Markets), producers, buyers)
}

// pointLabels labels a vertex by evaluating the whole economy there. It serves
// any functional form.
type pointLabels struct {
	*Point
	set            *walk.Set
	size           int
	prices, column []float64
	cautious       bool
}

func (s *System) newPointLabels() *pointLabels {
	n := len(s.Markets)
	return &pointLabels{Point: s.NewPoint(), prices: make([]float64, n), column: walk.Aligned(walk.Padded(n))}
}

func (l *pointLabels) Start(set *walk.Set, size int) { l.set, l.size = set, size }

func (l *pointLabels) Moved(int) {}

func (l *pointLabels) Label(j int) (walk.Source, []float64) {
	l.At(l.set.Shares(l.prices, j, l.size))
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
	for i, demand := range l.Demand {
		l.column[i] = demand / l.DemandScale
	}
	return walk.Source(len(l.Profits)), l.column
}
