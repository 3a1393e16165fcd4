package scarf

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/solvers/internal/market"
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
func gridProblem(s *market.System, size int) walk.Problem {
	p := walk.Problem{W: s.Endowment, Scale: s.StartPrices(), Constant: make([]bool, len(s.Producers)+1)}
	for i, price := range p.Scale {
		p.Scale[i] = 1 / price
	}
	for j := range s.Producers {
		p.Constant[j] = !s.Producers[j].Smooth()
	}
	if fitsTables(s, size) {
		p.Labelling = newTableLabels(s)
	} else {
		p.Labelling = newPointLabels(s)
	}
	return p
}

// cautiousGridProblem is gridProblem for producers that can undo one another.
// A profit counts only if it would survive half a step in every price. All the
// producers of a primitive set then profit at one point, which no combination
// that cancels out can do.
func cautiousGridProblem(s *market.System, size int) walk.Problem {
	p, labels := gridProblem(s, size), newPointLabels(s)
	p.Labelling, labels.cautious = labels, true
	return p
}

// fitsTables reports whether every agent's price index is a sum of powers of
// single prices, which neither overflow nor need care near elasticity 1.
func fitsTables(s *market.System, size int) bool {
	fits := func(f *market.CES) bool {
		return len(f.Goods) > 0 && f.Goods[len(f.Goods)-1] < len(s.Markets) && math.Abs(1-f.E)*math.Log(float64(size)) <= market.MaxExponent
	}
	for t := range s.Consumers {
		if !fits(&s.Consumers[t].Tastes) {
			return false
		}
	}
	for j := range s.Producers {
		if f := s.Producers[j].Inputs; f != nil && (!fits(f) || f.E != 1 && math.Abs(1-f.E) < market.NearOne) {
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
		if f := s.Producers[j].Inputs; f != nil {
			p.Inputs, p.Power, p.LogScale = tables.Vector{Index: f.Goods, Value: f.Weights}, 1-f.E, f.LogScale
		}
	}
	// Outside demand is that of a buyer who wants one fixed bundle, and takes as
	// much of it as an income will pay for.
	var buyers []tables.Buyer
	outside := func(bundle, income market.Sparse) {
		if len(bundle.Index) > 0 {
			buyers = append(buyers, tables.Buyer{Income: tables.Vector(income), Tastes: tables.Vector(bundle), Power: 1, Most: 1})
		}
	}
	t := market.NewTally(len(s.Markets))
	for i := range s.Consumers {
		c := &s.Consumers[i]
		t.AddSparse(c.Claims, 1)
		t.AddSparse(c.Debts, -1)
		tastes := tables.Vector{Index: c.Tastes.Goods, Value: c.Tastes.Weights}
		buyers = append(buyers, tables.Buyer{Income: tables.Vector(t.Take()), Tastes: tastes, Power: 1 - c.Tastes.E, Most: math.Inf(1)})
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
	*market.Point
	set            *walk.Set
	size           int
	prices, column []float64
	cautious       bool
}

func newPointLabels(s *market.System) *pointLabels {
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
