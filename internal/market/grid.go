package market

import (
	"math"

	"github.com/walraslab/walraslab/internal/walk"
)

const (
	// leastProfit is the profit, at prices that sum to 1, that makes a producer
	// a point's label.
	leastProfit = 1e-12
	// rankBits is how many of a profit's last bits give way to its producer's
	// number. Profits that agree to 8 digits thus tie, and the later producer wins.
	rankBits = 24
	rankMask = 1<<rankBits - 1
	// rankOffset keeps round numbers away from the edges between ranks, where
	// rounding error would decide a tie.
	rankOffset = rankMask / 3
)

// GridProblem states the equilibrium of the closed economy as a case of the
// Fundamental Theorem. Prices are labelled with minus the net output of the
// most profitable producer, or with demand if none makes a profit; the
// right-hand side is the endowment. A label's source is its producer's number,
// or the number of producers for demand.
func (s *System) GridProblem() walk.Problem {
	p := walk.Problem{W: s.Endowment, Scale: s.StartPrices(), Constant: make([]bool, len(s.Producers)+1)}
	for i, price := range p.Scale {
		p.Scale[i] = 1 / price
	}
	for j := range s.Producers {
		p.Constant[j] = !s.Producers[j].Smooth()
	}
	p.Labelling = s.newPointLabels()
	return p
}

// rank orders producers by profit, and then by number.
func rank(profit float64, producer int) float64 {
	return math.Float64frombits((math.Float64bits(profit)+rankOffset)&^rankMask | uint64(producer))
}

// winner returns the producer with the given rank, if its profit is above least.
func winner(rank, least float64) (producer int, ok bool) {
	return int(math.Float64bits(rank) & rankMask), rank > least
}

// pointLabels labels a vertex by evaluating the whole economy there.
type pointLabels struct {
	*Point
	set            *walk.Set
	size           int
	prices, column []float64
}

func (s *System) newPointLabels() *pointLabels {
	n := len(s.Markets)
	return &pointLabels{Point: s.NewPoint(), prices: make([]float64, n), column: make([]float64, walk.Padded(n))}
}

func (l *pointLabels) Start(set *walk.Set, size int) { l.set, l.size = set, size }

func (l *pointLabels) Moved(int) {}

func (l *pointLabels) Label(j int) (walk.Source, []float64) {
	l.At(l.set.Shares(l.prices, j, l.size))
	best := 0.0
	for producer, profit := range l.Profits {
		if r := rank(profit, producer); r > best {
			best = r
		}
	}
	if producer, ok := winner(best, leastProfit); ok {
		clear(l.column)
		l.Net(producer).AddTo(l.column, -1)
		return walk.Source(producer), l.column
	}
	copy(l.column, l.Demand)
	return walk.Source(len(l.Profits)), l.column
}
