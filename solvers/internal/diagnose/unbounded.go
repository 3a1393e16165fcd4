package diagnose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/simplex"
	"github.com/walraslab/walraslab/solvers/internal/start"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

const (
	// leastSurplus is the surplus, as a share of the goods that change hands,
	// below which a combination is taken to break even.
	leastSurplus = 1e-9
	// maxMixes limits how often the smooth producers may offer new input mixes.
	maxMixes = 100
	// mostRows keeps this package's linear programs, which are dense, to some seconds.
	mostRows = 1500
)

// Unbounded turns a failure, or an answer with runaway levels, into Unbounded if
// some producers make something from nothing, and names them. It returns any
// other outcome as it is.
func Unbounded(ctx context.Context, s *market.System, o search.Outcome) search.Outcome {
	if _, runaway := RunawayProducer(s, o.Answer); o.End != search.Failed && o.End != search.Unbounded && !runaway {
		return o
	}
	if producers := UnboundedProducers(ctx, s, func(int) bool { return true }); producers != nil {
		o.End, o.Answer = search.Unbounded, market.Answer{}
		o.Message = "something can be made from nothing, and so without limit, by running " + search.ProducerNames(s, producers)
	}
	return o
}

// UnboundedProducers returns producers that together use nothing up, and leave a surplus
// in some market that counts. It returns nil if it finds none.
//
// A linear program seeks the largest such surplus. Its duals are prices, at
// which each smooth producer offers its cheapest mix of inputs as a new column.
func UnboundedProducers(ctx context.Context, s *market.System, counts func(market int) bool) []int {
	supply := newSupply(s, nil) // with no endowment to draw on
	candidates, made := supply.runnable(), supply.available
	var rows []int
	for i := range made {
		if made[i] && s.Kinds[i] != market.Bad {
			rows = append(rows, i)
		}
	}
	if len(rows) > mostRows || !slices.ContainsFunc(rows, counts) {
		return nil
	}
	// A bad is no surplus, and cannot be thrown away.
	candidates = slices.DeleteFunc(candidates, func(j int) bool {
		return slices.ContainsFunc(s.Producers[j].Fixed.Index, func(i int) bool { return i < len(s.Kinds) && s.Kinds[i] == market.Bad })
	})
	l := newSurplusProgram(s, rows, counts)
	l.offer(candidates, 1, math.Inf(-1))
	smooth := slices.DeleteFunc(candidates, func(j int) bool { return !s.Producers[j].Smooth() })
	for range maxMixes {
		if l.program.Maximise(ctx) != nil {
			return nil
		}
		if l.program.Duals()[len(rows)] > leastSurplus {
			return l.running()
		}
		// A free input has no cheapest mix, so prices get a floor, as high as will do.
		if !l.offer(smooth, 1e-2, leastSurplus) && !l.offer(smooth, 1e-9, leastSurplus) {
			break
		}
	}
	return nil
}

// A surplusProgram is that linear program. It has a row for each market that can be
// supplied, valued at the start prices, and a last row that bounds the levels.
type surplusProgram struct {
	program *simplex.Program
	ev      *market.Evaluator
	rows    []int     // the markets
	worth   []float64 // by row: 1 if a surplus there counts
	start   []float64 // by market
	owners  []int     // by column: the producer
}

func newSurplusProgram(s *market.System, rows []int, counts func(int) bool) *surplusProgram {
	limits := make([]float64, len(rows)+1)
	limits[len(rows)] = 1
	l := &surplusProgram{program: simplex.New(limits), ev: s.NewEvaluator(), rows: rows, worth: make([]float64, len(rows)), start: start.Prices(s)}
	for r, i := range rows {
		if counts(i) {
			l.worth[r] = 1
		}
	}
	return l
}

// offer adds a column for each of the producers whose margin at the dual prices
// is above least, and reports whether there was one.
func (l *surplusProgram) offer(producers []int, floor, least float64) bool {
	n, before := len(l.rows), len(l.owners)
	duals := floats.AddTo(make([]float64, n), l.program.Duals()[:n], l.worth)
	prices := l.ev.System().Unknowns(l.ev.X, market.Answer{Prices: slices.Repeat([]float64{math.Inf(1)}, len(l.start))})
	for r, i := range l.rows {
		prices[i] = max(duals[r], floor) * l.start[i]
	}
	l.ev.SetPrices(prices)
	column := make([]float64, n+1)
	used := column[:n]
	column[n] = 1
	for _, j := range producers {
		net := l.ev.Net(j)
		for r, i := range l.rows {
			used[r] = -net.At(i) * l.start[i]
		}
		floats.Scale(1/vec.MaxAbs(used), used)
		if -floats.Dot(duals, used) > least { // NaN, and so false, for a producer that does nothing
			l.program.Add(column, -floats.Dot(l.worth, used))
			l.owners = append(l.owners, j)
		}
	}
	return len(l.owners) > before
}

// running returns the producers that the optimum uses.
func (l *surplusProgram) running() (producers []int) {
	levels, err := l.program.Solution()
	if err != nil {
		return nil
	}
	for c, j := range l.owners {
		if levels[c] > leastSurplus {
			producers = append(producers, j)
		}
	}
	slices.Sort(producers)
	return slices.Compact(producers)
}
