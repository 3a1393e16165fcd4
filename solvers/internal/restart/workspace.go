package restart

import (
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// A workspace is what the rounds of either walk use again.
type workspace struct {
	Round
	Final
	basis *walk.Basis
	// labelIn is by slot of the basis.
	labelIn       []Label
	point, column []float64
	// scale and weights are by row and by slot, and points backs the final vertices.
	scale, weights, points []float64
}

// newWorkspace has room in point for one more coordinate than n.
func newWorkspace(n int) workspace {
	pool := vec.NewPool(n + 1 + walk.Padded(n) + 2*n + n*n)
	return workspace{
		Final: Final{Vertices: make([]Vertex, 0, n)}, basis: walk.NewBasis(slices.Repeat([]float64{1}, n), nil), labelIn: make([]Label, n),
		column: pool.Take(walk.Padded(n)), point: pool.Take(n + 1)[:n], scale: pool.Take(n), weights: pool.Take(n), points: pool.Take(n * n),
	}
}

// begin starts a round at the identity, as a basis for all ones. That is perturbed in
// proportion to its rows' scale, which must stay below the error of the grid.
func (w *workspace) begin(r Round) {
	w.Round, w.Final = r, Final{Vertices: w.Vertices[:0]}
	for i := range w.scale {
		w.scale[i] = max(1e-3, min(1, 1e5/float64(r.Grid)))
	}
	w.basis.Reset(w.scale)
}

// keep adds the point, whose label is in the given slot, to the final vertices.
func (w *workspace) keep(slot int) {
	n := len(w.point)
	point := w.points[len(w.Vertices)*n:][:n]
	copy(point, w.point)
	w.Vertices = append(w.Vertices, Vertex{point, w.labelIn[slot], w.weights[slot]})
}

// boundLabel gives a point on or beyond the boundary the unit vector of its first
// lowest coordinate. It reports false for any other point.
func (w *workspace) boundLabel() (Label, bool) {
	for _, k := range w.point {
		if k <= 0 {
			clear(w.column)
			w.column[slices.Index(w.point, slices.Min(w.point))] = 1
			return Label{Source: zeroCoordinate}, true
		}
	}
	return Label{}, false
}
