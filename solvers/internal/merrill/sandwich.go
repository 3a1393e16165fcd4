package merrill

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// A sandwich is one round. Its primitive set has n+1 vertices, of which n hold
// the basis and the other is about to be labelled. Coordinate n is the layer.
type sandwich struct {
	*labelling
	n, grid int
	centre  []int
	set     *walk.Set
	basis   *walk.Basis
	steps   int64

	vertexIn []int     // by slot
	labelIn  []label   // by slot
	weights  []float64 // by slot, at the end

	vertex []int
	column []float64
}

// newSandwich starts at the grid point nearest the given prices, with its n
// neighbours on the artificial layer in the basis.
func newSandwich(l *labelling, prices []float64, grid int) *sandwich {
	n := len(prices)
	w := &sandwich{
		labelling: l, n: n, centre: make([]int, n), vertexIn: make([]int, n), labelIn: make([]label, n),
		weights: make([]float64, n), vertex: make([]int, n+1), column: make([]float64, n),
	}
	for i, p := range prices {
		w.column[i] = p / l.units[i]
	}
	market.Normalize(w.column)
	for i, share := range w.column {
		// From 2 up, no neighbour has a zero price, and the start is the
		// artificial layer's only solution.
		w.centre[i] = max(2, int(math.Round(share*float64(grid))))
		w.grid += w.centre[i]
	}
	w.set = walk.NewSet(append(slices.Clip(w.centre), 1))

	// The basis is perturbed in proportion to its rows' scale, which must stay
	// below the error of the grid.
	scale := max(1e-3, min(1, 1e5/float64(grid)))
	w.basis = walk.NewBasis(slices.Repeat([]float64{1}, n), slices.Repeat([]float64{scale}, n))
	for j := range n {
		w.vertexIn[j], w.labelIn[j] = j, w.label(j)
		w.basis.Exchange(j, w.column)
	}
	return w
}

// label labels vertex j, and leaves its column in w.column.
func (w *sandwich) label(j int) label {
	k := w.set.Vertex(w.vertex, j)[:w.n]
	if i := slices.Index(k, 0); i >= 0 {
		clear(w.column)
		w.column[i] = 1
		return label{source: zeroPrice}
	}
	if w.vertex[w.n] == 0 {
		return w.real(w.column, k)
	}
	for i, c := range w.centre {
		w.column[i] = float64(c - k[i])
	}
	return label{artificial, shift(w.column)}
}

// walk takes steps until the basis holds only vertices of the real layer. It
// then returns Averaged.
func (w *sandwich) walk(ctx context.Context, limit int64, trace func(search.Step)) search.End {
	for j, left := w.n, w.n; ; { // left counts the artificial layer's vertices
		if w.steps%256 == 0 && ctx.Err() != nil {
			return search.Stopped
		}
		if w.steps >= limit {
			return search.StepLimit
		}
		w.steps++
		label := w.label(j)
		if trace != nil {
			trace(w.step(j, label))
		}
		slot, ok := w.basis.Enter(w.column)
		if !ok {
			return search.Failed
		}
		j, w.vertexIn[slot], w.labelIn[slot] = w.vertexIn[slot], j, label
		if left -= w.set.At(j, w.n); left == 0 {
			break
		}
		// In theory the walk never leaves the sandwich, or the simplex.
		if moved := w.set.Replace(j); moved == w.n || moved >= 0 && w.set.Low(moved) < 0 {
			return search.Failed
		}
		left += w.set.At(j, w.n)
	}
	if !w.basis.Weights(w.weights) {
		return search.Failed
	}
	return search.Averaged
}

// step describes the vertex just labelled. Its coordinates are prices relative
// to the start that ignores units, and then the layer.
func (w *sandwich) step(j int, l label) search.Step {
	step := search.Step{Stage: "restart", Number: int(w.steps), Grid: w.grid, Names: append(slices.Clip(w.system.Markets), "layer")}
	step.Point = w.set.Shares(make([]float64, w.n+1), j, w.grid)
	switch l.source {
	case excessDemand:
		step.Label = "demand"
	case zeroPrice:
		step.Label = "bound of " + w.system.Markets[slices.Index(w.vertex, 0)]
	case artificial:
		step.Label = "artificial"
	default:
		step.Label = "producer " + w.system.Producers[l.source].Name
	}
	return step
}
