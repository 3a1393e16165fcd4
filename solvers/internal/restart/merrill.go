package restart

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// A sandwich is one round of Merrill's method. The grid gains a coordinate n, the
// layer, that is only ever 0 or 1. Where it is 0, points have the caller's labels.
// Where it is 1, they have artificial labels whose only solution is the centre.
// The walk starts there, and can end only at a solution of the real layer.
//
// The primitive set has n+1 vertices, of which n hold the basis and the other is
// about to be labelled.
type sandwich struct {
	Round
	Final
	n      int
	centre []int
	set    *walk.Set
	basis  *walk.Basis

	vertexIn []int   // by slot
	labelIn  []Label // by slot

	vertex        []int
	point, column []float64
}

// Merrill is the [Walk] of Merrill's method.
func Merrill(ctx context.Context, r Round) Final {
	w := newSandwich(r)
	if w.walk(ctx) {
		w.conclude()
	}
	return w.Final
}

// newSandwich starts at the grid point nearest the centre, with its n neighbours
// on the artificial layer in the basis.
func newSandwich(r Round) *sandwich {
	n := len(r.Centre)
	w := &sandwich{
		Round: r, n: n, centre: make([]int, n), basis: newBasis(n, r.Grid), vertexIn: make([]int, n), labelIn: make([]Label, n),
		vertex: make([]int, n+1), point: make([]float64, n+1), column: make([]float64, n),
	}
	for i, share := range r.Centre {
		// From 2 up, no neighbour has a zero coordinate, and the start is the
		// artificial layer's only solution.
		w.centre[i] = max(2, int(math.Round(share*float64(r.Grid))))
		w.Final.Grid += w.centre[i]
	}
	w.set = walk.NewSet(append(slices.Clip(w.centre), 1))
	for j := range n {
		w.vertexIn[j] = j
		w.labelIn[j], _ = w.labelVertex(j)
		w.basis.Exchange(j, w.column)
	}
	return w
}

// moveTo sets point to vertex j.
func (w *sandwich) moveTo(j int) {
	for i, k := range w.set.Vertex(w.vertex, j) {
		w.point[i] = float64(k)
	}
}

// labelVertex labels vertex j, and leaves its column in w.column.
func (w *sandwich) labelVertex(j int) (Label, bool) {
	w.moveTo(j)
	if w.vertex[w.n] == 0 || slices.Contains(w.vertex[:w.n], 0) {
		return w.label(w.column, w.point[:w.n])
	}
	for i, c := range w.centre {
		w.column[i] = float64(c - w.vertex[i])
	}
	return Label{artificial, Shift(w.column)}, true
}

// walk takes steps until the basis holds only vertices of the real layer, and
// reports whether it got there.
func (w *sandwich) walk(ctx context.Context) bool {
	j, left := w.n, w.n // left counts the artificial layer's vertices
	for w.step(ctx, w.MaxSteps) {
		label, ok := w.labelVertex(j)
		if !ok {
			return false
		}
		if w.Trace != nil {
			w.trace(&w.Final, w.point, label)
		}
		slot, ok := w.basis.Enter(w.column)
		if !ok {
			return false
		}
		j, w.vertexIn[slot], w.labelIn[slot] = w.vertexIn[slot], j, label
		left -= w.set.At(j, w.n)
		if left == 0 {
			return true
		}
		// In theory the walk never leaves the sandwich, or the simplex.
		if moved := w.set.Replace(j); moved == w.n || moved >= 0 && w.set.Low(moved) < 0 {
			return false
		}
		left += w.set.At(j, w.n)
	}
	return false
}

func (w *sandwich) conclude() {
	weights := make([]float64, w.n)
	if !w.basis.Weights(weights) {
		return
	}
	w.End = search.Averaged
	for slot, weight := range weights {
		w.moveTo(w.vertexIn[slot])
		w.Vertices = append(w.Vertices, Vertex{slices.Clone(w.point[:w.n]), w.labelIn[slot], weight})
	}
}
