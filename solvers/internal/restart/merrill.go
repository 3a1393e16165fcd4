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
	workspace
	n int
	// top is the centre, with a 1 for its layer.
	top      []int
	set      *walk.Set
	vertexIn []int // by slot
	// touched says that some coordinate has reached 0 in this round.
	touched bool
}

// Merrill returns a [Walk] of Merrill's method on n coordinates.
func Merrill(n int) Walk {
	w := &sandwich{workspace: newWorkspace(n), n: n, top: slices.Repeat([]int{1}, n+1), vertexIn: make([]int, n)}
	w.set = walk.NewSet(w.top)
	return func(ctx context.Context, r Round) Final {
		w.start(r)
		if w.walk(ctx) {
			w.conclude()
		}
		return w.Final
	}
}

// start is at the grid point nearest the centre, with its n neighbours on the
// artificial layer in the basis.
func (w *sandwich) start(r Round) {
	w.begin(r)
	for i, share := range r.Centre {
		// From 2 up, no neighbour has a zero coordinate, and the start is the
		// artificial layer's only solution.
		w.top[i] = max(2, int(math.Round(share*float64(r.Grid))))
		w.Final.Grid += w.top[i]
	}
	w.set.Reset(w.top)
	w.touched = false
	// Neighbour j is one step below the centre in coordinate j, so its z is that unit vector.
	const size = 2
	for i := range w.n {
		w.column[i] = 1
	}
	for j := range w.n {
		w.vertexIn[j], w.labelIn[j] = j, Label{artificial, size}
		w.column[j] = 1 + 1.0/size
		w.basis.Exchange(j, w.column)
		w.column[j] = 1
	}
}

// labelVertex moves to vertex j and labels it.
func (w *sandwich) labelVertex(j int) (Label, bool) {
	point := w.point[:w.n+1]
	w.set.Point(point, j)
	if w.touched {
		if label, ok := w.boundLabel(); ok {
			return label, true
		}
	}
	column := w.column[:w.n]
	if point[w.n] == 0 {
		return w.Label(column, w.point)
	}
	for i := range column {
		column[i] = float64(w.top[i]) - point[i]
	}
	return Label{artificial, Shift(column)}, true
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
			w.trace(&w.Final, w.point[:w.n+1], label)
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
		if moved := w.set.Replace(j); moved >= 0 {
			// In theory the walk never leaves the sandwich, or the simplex.
			if moved == w.n || w.set.Low(moved) < 0 {
				return false
			}
			w.touched = w.touched || w.set.Low(moved) == 0
		}
		left += w.set.At(j, w.n)
	}
	return false
}

func (w *sandwich) conclude() {
	if !w.basis.Weights(w.weights) {
		return
	}
	w.End = search.Averaged
	for slot, j := range w.vertexIn {
		w.set.Point(w.point, j)
		w.keep(slot)
	}
}
