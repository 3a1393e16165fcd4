package restart

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/simplicial"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// Grids are given by market, and grow by refinement in each round.
const (
	refinement = 3
	// firstGrid starts from nothing, and warmGrid from a nearby answer.
	firstGrid, warmGrid = 4, 36
	// lastGrid is about as fine as float64 can tell apart.
	lastGrid = 1 << 40
	// From fineGrid on, labels may differ by little more than rounding error, and
	// a round has stalled once it takes several times the steps of the longest
	// so far. There is less to wait for once the residual is good.
	fineGrid, good = 1 << 17, 1e-6
	// usable is the largest residual that a full refinement can leave if the
	// rounds are closing in on an equilibrium.
	usable = 1e-3
)

// A Method is one run of rounds on a closed economy.
type Method struct {
	problem  search.Problem
	walk     Walk
	labels   *priceLabels
	maxSteps int64
	work     search.Work

	best   Answer
	end    search.End // Averaged while it may go on, or if it can refine no further
	reason string
}

// New prepares a run that takes at most maxSteps, for a system that has passed
// [simplicial.Check]. It starts from the problem's previous answer, if there is one.
func New(p search.Problem, newWalk func(n int) Walk, maxSteps int64) *Method {
	e := simplicial.New(p.System)
	n := len(e.Units)
	labels := &priceLabels{Economy: e, units: e.Units, prices: make([]float64, n), mean: make([]float64, n), tolerance: p.Tolerance}
	return &Method{problem: p, walk: newWalk(n), labels: labels, maxSteps: maxSteps, best: Answer{Residuals: market.Infinite}, end: search.Averaged}
}

// Release ends the method's use, and leaves its storage for the next search.
func (m *Method) Release() { m.labels.Release() }

// Work returns the steps, pivots and evaluations so far.
func (m *Method) Work() search.Work {
	m.work.Evaluations = m.labels.Evaluations()
	return m.work
}

// Rounds yields the answers on ever finer grids, which are the caller's to
// keep. It ends when the method can refine no further, whatever the tolerance.
func (m *Method) Rounds(ctx context.Context) iter.Seq[Answer] {
	return func(yield func(Answer) bool) {
		l := m.labels
		grid, centre := m.begin()
		last := min(lastGrid, int64(math.MaxInt/2/len(centre)))
		longest, widenings := int64(0), 0
		for ; grid <= last; grid *= refinement {
			final := m.round(ctx, centre, grid, longest)
			if final.End == search.Averaged && !l.cautious && grid >= warmGrid && l.leavesOutDemand(&final) {
				l.cautious = true
				final = m.round(ctx, centre, grid, longest)
			}
			if final.End != search.Averaged {
				m.halt(final.End, final.Grid)
				return
			}
			longest = max(longest, final.Steps)
			final.centroid(centre)
			answer, ok := l.read(&final)
			if !ok {
				continue
			}
			if answer.Global <= m.best.Global || answer.Within(m.problem.Tolerance) {
				m.best = answer
			}
			if !yield(answer) {
				return
			}
			if grid >= warmGrid && widenings < simplicial.MaxWidenings && l.Widen(answer.Answer) {
				widenings++
				grid, centre = firstGrid, m.shares(l.Point(answer.Answer))
			}
		}
		m.reason = "the last grid was as fine as floating point allows"
	}
}

// begin returns the first grid and its centre.
func (m *Method) begin() (grid int64, centre []float64) {
	p, l := m.problem, m.labels
	switch {
	case p.Previous.Prices != nil:
		return warmGrid, m.shares(l.Point(p.Previous))
	case !p.Start.IsDefault():
		return firstGrid, m.shares(l.Point(p.StartAnswer()))
	}
	return firstGrid, m.shares(l.units)
}

// shares counts a point in grid units, and scales it to sum to 1.
func (m *Method) shares(point []float64) []float64 {
	shares := make([]float64, len(point))
	for i, unit := range m.labels.units {
		shares[i] = point[i] / unit
	}
	vec.Normalize(shares)
	return shares
}

func (m *Method) round(ctx context.Context, centre []float64, grid, longest int64) Final {
	final := m.walk(ctx, Round{
		Labelling: m.labels, Centre: centre, Grid: int(grid) * len(centre), MaxSteps: m.limit(grid, longest),
		Trace: m.problem.Trace, Stage: "restart", Names: m.labels.Names,
	})
	m.work.Add(search.Work{Steps: final.Steps, Pivots: final.Steps})
	return final
}

// limit returns the steps that the next round may take.
func (m *Method) limit(grid, longest int64) int64 {
	left := m.maxSteps - m.work.Steps
	switch {
	case grid < fineGrid:
		return left
	case m.best.Global > good:
		return min(left, 10*longest+1000)
	}
	return min(left, 2*longest+200)
}

// halt records why a round did not reach the real layer.
func (m *Method) halt(end search.End, grid int) {
	switch {
	case end == search.Stopped:
		m.end = end
	case m.work.Steps >= m.maxSteps:
		m.end, m.reason = search.StepLimit, fmt.Sprintf("the round on grid %d had not ended after %d steps in all; raise max_steps, or use solver auto", grid, m.maxSteps)
	case end == search.StepLimit:
		m.reason = fmt.Sprintf("the round on grid %d stalled", grid)
	default:
		m.reason = fmt.Sprintf("rounding error led the round on grid %d astray", grid)
	}
}

// Outcome returns the best round so far, and why there is no better.
func (m *Method) Outcome() search.Outcome {
	o := search.Outcome{End: m.end, Answer: m.best.Answer, Work: m.Work()}
	switch {
	case m.best.Within(m.problem.Tolerance):
		o.End = search.Converged
	case m.end != search.Averaged:
		o.Message = m.reason
	case m.best.Global <= usable:
		o.Message = "the grid can be refined no further: " + m.reason
	default:
		o.End = search.Failed
		o.Message = "finer grids led to no equilibrium, and the economy may have none: " + m.reason
	}
	return o
}
