package search

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/simplex"
)

const (
	// leastLunch is the surplus, as a share of the goods that change hands,
	// below which a combination is taken to break even.
	leastLunch = 1e-9
	// maxMixes limits how often the smooth producers may offer new input mixes.
	maxMixes = 100
)

// Explain turns a failure, or an answer with runaway levels, into Unbounded if
// some producers make something from nothing, and names them. It returns any
// other outcome as it is.
func Explain(ctx context.Context, s *market.System, o Outcome) Outcome {
	if _, runaway := s.Churner(o.Answer); o.End != Failed && o.End != Unbounded && !runaway {
		return o
	}
	if lunch := FreeLunch(ctx, s, func(int) bool { return true }); lunch != nil {
		o.End, o.Answer = Unbounded, market.Answer{}
		o.Message = "something can be made from nothing, and so without limit, by running " + ProducerNames(s, lunch)
	}
	return o
}

// FreeLunch returns producers that together use nothing up, and leave a surplus
// in some market that counts. It returns nil if it finds none.
//
// A linear program seeks the largest such surplus. Its duals are prices, at
// which each smooth producer offers its cheapest mix of inputs as a new column.
func FreeLunch(ctx context.Context, s *market.System, counts func(market int) bool) []int {
	candidates, made := s.SelfSufficient()
	var rows []int
	for i := range made {
		if made[i] {
			rows = append(rows, i)
		}
	}
	if !slices.ContainsFunc(rows, counts) {
		return nil
	}
	l := newLunch(s, rows, counts)
	l.offer(candidates, 1, math.Inf(-1))
	smooth := slices.DeleteFunc(candidates, func(j int) bool { return !s.Producers[j].Smooth() })
	for range maxMixes {
		if l.program.Maximise(ctx) != nil {
			return nil
		}
		if l.program.Duals()[len(rows)] > leastLunch {
			return l.running()
		}
		// A free input has no cheapest mix, so prices get a floor, as high as will do.
		if !l.offer(smooth, 1e-2, leastLunch) && !l.offer(smooth, 1e-9, leastLunch) {
			break
		}
	}
	return nil
}

// A lunch is FreeLunch's program. It has a row for each market that can be
// supplied, valued at the start prices, and a last row that bounds the levels.
type lunch struct {
	program *simplex.Program
	point   *market.Point
	rows    []int     // the markets
	worth   []float64 // by row: 1 if a surplus there counts
	start   []float64 // by market
	owners  []int     // by column: the producer
}

func newLunch(s *market.System, rows []int, counts func(int) bool) *lunch {
	limits := make([]float64, len(rows)+1)
	limits[len(rows)] = 1
	l := &lunch{program: simplex.New(limits), point: s.NewPoint(), rows: rows, worth: make([]float64, len(rows)), start: s.StartPrices()}
	for r, i := range rows {
		if counts(i) {
			l.worth[r] = 1
		}
	}
	return l
}

// offer adds a column for each of the producers whose margin at the dual prices
// is above least, and reports whether there was one.
func (l *lunch) offer(producers []int, floor, least float64) bool {
	n, before := len(l.rows), len(l.owners)
	duals := floats.AddTo(make([]float64, n), l.program.Duals()[:n], l.worth)
	prices := slices.Repeat([]float64{math.Inf(1)}, len(l.start))
	for r, i := range l.rows {
		prices[i] = max(duals[r], floor) * l.start[i]
	}
	l.point.At(prices)
	column := make([]float64, n+1)
	used := column[:n]
	column[n] = 1
	for _, j := range producers {
		net := l.point.Net(j)
		for r, i := range l.rows {
			used[r] = -net.At(i) * l.start[i]
		}
		floats.Scale(1/floats.Norm(used, math.Inf(1)), used)
		if -floats.Dot(duals, used) > least { // NaN, and so false, for a producer that does nothing
			l.program.Add(column, -floats.Dot(l.worth, used))
			l.owners = append(l.owners, j)
		}
	}
	return len(l.owners) > before
}

// running returns the producers that the optimum uses.
func (l *lunch) running() (producers []int) {
	levels, err := l.program.Solution()
	if err != nil {
		return nil
	}
	for c, j := range l.owners {
		if levels[c] > leastLunch {
			producers = append(producers, j)
		}
	}
	slices.Sort(producers)
	return slices.Compact(producers)
}
