package uniqueness

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/opening"
	"github.com/walraslab/walraslab/solvers/internal/simplex"
	"github.com/walraslab/walraslab/solvers/internal/start"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

const (
	// tight is the relative loss or surplus that counts as none.
	tight = 1e-8
	// leastChange is the change in trade, for a unit change in levels, that
	// rounding cannot explain.
	leastChange = 1e-5
	// mostMarkets keeps the program, which is dense, to about a second.
	mostMarkets = 1000
)

// otherTrade reports whether an open economy's equilibrium has other net
// imports at the same prices, as when two exports pay equally well.
//
// A linear program seeks a change in the levels of the producers that break
// even, trades included, which leaves no market short and moves net imports.
func otherTrade(ctx context.Context, s *market.System, a market.Answer) bool {
	if len(s.Markets) > mostMarkets || s.Funds > 0 { // with taxes, a change in levels moves incomes too
		return false
	}
	o := opening.New(s, slices.Repeat([]opening.Route{opening.BothWays}, len(s.World.Goods)))
	closed, ev, units := o.ClosedAnswer(a), o.Closed.NewEvaluator(), start.Prices(o.Closed)
	defer ev.Release()
	ev.EvaluateAnswer(closed)
	sold, bought := ev.Volumes(closed)
	n := len(units)
	limits := make([]float64, n+1) // the last row bounds the change
	limits[n] = 1
	for i := range n {
		if sold[i]-bought[i] > tight*sold[i] && closed.Prices[i]*sold[i] <= tight*floats.Dot(closed.Prices, sold[:n]) {
			limits[i] = 1
		}
	}
	// Net imports are summed with unlike weights, which may rise or fall.
	for _, way := range []float64{1, -1} {
		program, column := simplex.New(limits), make([]float64, n+1)
		var gains []float64
		offer := func(j int, change float64) {
			clear(column)
			net := ev.Net(j).Below(n)
			net.AddTo(column, -change)
			floats.Mul(column[:n], units)
			size, gain := vec.MaxAbs(column), 0.0
			if size == 0 {
				return
			}
			floats.Scale(1/size, column)
			if g, ok := o.Trades(j); ok {
				gain = way * math.Sin(float64(g+1)) * column[o.Money]
			}
			column[n] = 1
			program.Add(column, gain)
			gains = append(gains, gain)
		}
		for j, profit := range ev.Profits {
			if -profit <= tight*ev.Gross(j) {
				offer(j, 1)
				if closed.Levels[j] > 0 {
					offer(j, -1)
				}
			}
		}
		if program.Maximise(ctx) != nil {
			continue
		}
		if changes, err := program.Solution(); err == nil && floats.Dot(gains, changes) > leastChange {
			return true
		}
	}
	return false
}
