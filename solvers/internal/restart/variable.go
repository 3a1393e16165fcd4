package restart

import (
	"context"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A variableSimplex is one round of van der Laan and Talman's method.
//
// Direction h is u_h = e_h - 1/n: one step up in coordinate h, at the expense of
// all alike. Vertex 0 is the centre plus distance_h u_h for each h in the list of
// directions, and each further vertex adds the next of them. The basis holds the
// vertices' labels, and the unit vectors of the coordinates not in the list.
type variableSimplex struct {
	workspace
	centre     []float64
	directions []int
	distances  []int // by coordinate

	// slots has the basis slot of each vertex, in order. unitIn has, by slot, the
	// coordinate whose unit vector is there, or -1 for a label.
	slots, unitIn []int
}

// entering is the slot of a vertex that is not in the basis.
const entering = -1

// VariableDimension returns a [Walk] of van der Laan and Talman's method on n coordinates.
func VariableDimension(n int) Walk {
	w := &variableSimplex{workspace: newWorkspace(n), centre: make([]float64, n), distances: make([]int, n), unitIn: make([]int, n)}
	return func(ctx context.Context, r Round) Final {
		w.start(r)
		if w.walk(ctx) {
			w.conclude()
		}
		return w.Final
	}
}

// start is at the centre alone, with the unit vectors in the basis.
func (w *variableSimplex) start(r Round) {
	w.begin(r)
	w.Final.Grid, w.directions, w.slots = r.Grid, w.directions[:0], append(w.slots[:0], entering)
	for i, share := range r.Centre {
		// Half a step keeps the centre off the boundary, where labels say nothing of the economy.
		w.centre[i], w.distances[i], w.unitIn[i] = max(share*float64(r.Grid), 0.5), 0, i
	}
}

// moveTo sets point to vertex j.
func (w *variableSimplex) moveTo(j int) {
	copy(w.point, w.centre)
	total := j
	for _, distance := range w.distances {
		total += distance
	}
	for _, h := range w.directions[:j] {
		w.distances[h]++
	}
	n := len(w.point)
	for i, distance := range w.distances {
		w.point[i] += float64(n*distance-total) / float64(n) // from integers, so that a point keeps its label
	}
	for _, h := range w.directions[:j] {
		w.distances[h]--
	}
}

// labelVertex moves to vertex j and labels it.
func (w *variableSimplex) labelVertex(j int) (Label, bool) {
	w.moveTo(j)
	if label, ok := w.boundLabel(); ok {
		return label, true
	}
	return w.Label(w.column[:len(w.point)], w.point)
}

// walk pivots until no unit vector of the start is left in the basis, and reports whether it got there.
func (w *variableSimplex) walk(ctx context.Context) bool {
	vertex, unit := 0, -1 // one of them enters next
	for w.step(ctx, w.MaxSteps) {
		var label Label
		if unit >= 0 {
			clear(w.column)
			w.column[unit] = 1
		} else {
			var ok bool
			label, ok = w.labelVertex(vertex)
			if !ok {
				return false
			}
			if w.Trace != nil {
				w.trace(&w.Final, w.point, label)
			}
		}
		slot, ok := w.basis.Enter(w.column)
		if !ok {
			return false
		}
		leftUnit, leftVertex := w.unitIn[slot], slices.Index(w.slots, slot)
		w.unitIn[slot], w.labelIn[slot] = unit, label
		if unit < 0 {
			w.slots[vertex] = slot
		}
		if leftUnit < 0 && len(w.directions) == 0 {
			return false // only rounding error can lead back to the start
		}
		if leftUnit < 0 {
			vertex, unit = w.replace(leftVertex)
			continue
		}
		if len(w.directions) == len(w.point)-1 {
			return true
		}
		w.directions, w.slots = append(w.directions, leftUnit), append(w.slots, entering)
		vertex, unit = len(w.directions), -1
	}
	return false
}

// replace is the replacement step for vertex j. It returns the new vertex, or else
// the coordinate whose direction the simplex has lost, and whose unit vector enters.
func (w *variableSimplex) replace(j int) (vertex, unit int) {
	last := len(w.directions)
	w.slots[j] = entering
	switch {
	case j == 0:
		h := w.directions[0]
		w.distances[h]++
		copy(w.directions, w.directions[1:])
		copy(w.slots, w.slots[1:])
		w.directions[last-1], w.slots[last] = h, entering
		return last, -1
	case j < last:
		w.directions[j-1], w.directions[j] = w.directions[j], w.directions[j-1]
		return j, -1
	}
	h := w.directions[last-1]
	if w.distances[h] == 0 {
		w.directions, w.slots = w.directions[:last-1], w.slots[:last]
		return -1, h
	}
	w.distances[h]--
	copy(w.directions[1:], w.directions)
	copy(w.slots[1:], w.slots)
	w.directions[0], w.slots[0] = h, entering
	return 0, -1
}

func (w *variableSimplex) conclude() {
	if !w.basis.Weights(w.weights) {
		return
	}
	w.End = search.Averaged
	for j, slot := range w.slots {
		w.moveTo(j)
		w.keep(slot)
	}
}
