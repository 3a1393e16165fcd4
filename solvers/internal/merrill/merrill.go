// Package merrill is Merrill's restart method, in Kuhn and MacKinnon's
// sandwich form: a walk over Scarf's primitive sets that can start anywhere,
// so that each round refines the last one's answer on a finer grid.
//
// The grid gains a coordinate that is only ever 0 or 1. Where it is 0, points
// have the economy's labels. Where it is 1, they have artificial labels whose
// only solution is the last answer. The walk starts there, and can end only at
// a solution of the real layer.
//
// References:
//   - O. H. Merrill, Applications and Extensions of an Algorithm that Computes
//     Fixed Points of Certain Upper Semi-continuous Point to Set Mappings,
//     Ph.D. thesis, University of Michigan, 1972.
//   - H. W. Kuhn and J. G. MacKinnon, Sandwich method for finding fixed points,
//     Journal of Optimization Theory and Applications 17, 1975.
package merrill

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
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

// A Method is one run of rounds.
type Method struct {
	problem  search.Problem
	maxSteps int64
	work     search.Work

	best   Round
	end    search.End // Averaged while it may go on, or if it can refine no further
	reason string
}

// A Round is the answer on one grid.
type Round struct {
	market.Answer
	Residual float64
}

// New prepares a run that takes at most maxSteps. It starts from the problem's
// previous answer, if there is one.
func New(p search.Problem, maxSteps int64) *Method {
	return &Method{problem: p, maxSteps: maxSteps, best: Round{Residual: math.Inf(1)}, end: search.Averaged}
}

// Work returns the steps and pivots so far.
func (m *Method) Work() search.Work { return m.work }

// Rounds yields the answers on ever finer grids, which are the caller's to
// keep. It ends when the method can refine no further, whatever the tolerance.
func (m *Method) Rounds(ctx context.Context) iter.Seq[Round] {
	return func(yield func(Round) bool) {
		l := newLabelling(m.problem.System)
		grid, centre := int64(firstGrid), l.units
		if previous := m.problem.Previous.Prices; previous != nil {
			grid, centre = warmGrid, previous
		}
		last := min(lastGrid, int64(math.MaxInt/2/len(centre)))
		for longest := int64(0); grid <= last; grid *= refinement {
			w, end := m.walk(ctx, l, centre, grid, longest)
			if end == search.Averaged && !l.cautious && grid >= warmGrid && w.idles() {
				l.cautious = true
				w, end = m.walk(ctx, l, centre, grid, longest)
			}
			if end != search.Averaged {
				m.halt(end, w.grid)
				return
			}
			longest, centre = max(longest, w.steps), w.centroid()
			if round, ok := w.round(); ok {
				if round.Residual <= m.best.Residual {
					m.best = round
				}
				if !yield(round) {
					return
				}
			}
		}
		m.reason = "the last grid was as fine as floating point allows"
	}
}

// walk makes one round.
func (m *Method) walk(ctx context.Context, l *labelling, centre []float64, grid, longest int64) (*sandwich, search.End) {
	w := newSandwich(l, centre, int(grid)*len(centre))
	end := w.walk(ctx, m.limit(grid, longest), m.problem.Trace)
	m.work.Add(search.Work{Steps: w.steps, Pivots: w.steps})
	return w, end
}

// limit returns the steps that the next round may take.
func (m *Method) limit(grid, longest int64) int64 {
	left := m.maxSteps - m.work.Steps
	switch {
	case grid < fineGrid:
		return left
	case m.best.Residual > good:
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
	o := search.Outcome{End: m.end, Answer: m.best.Answer, Work: m.work}
	switch {
	case m.best.Residual <= m.problem.Tolerance:
		o.End = search.Converged
	case m.end != search.Averaged:
		o.Message = m.reason
	case m.best.Residual <= usable:
		o.Message = "the grid can be refined no further: " + m.reason
	default:
		o.End = search.Failed
		o.Message = "finer grids led to no equilibrium, and the economy may have none: " + m.reason
	}
	return o
}
