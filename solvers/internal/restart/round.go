package restart

import (
	"context"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A Round is one walk's task.
type Round struct {
	Labelling
	// Centre is where it starts, as shares that sum to 1, and Grid what coordinates sum to.
	Centre   []float64
	Grid     int
	MaxSteps int64
	// Trace, if not nil, is told of each step, under these names.
	Trace func(search.Step)
	Stage string
	Names []string
}

// A Final is the end of a round. If End is Averaged, it has a simplex of the
// caller's labels that form a feasible basis.
type Final struct {
	End      search.End
	Grid     int
	Steps    int64
	Vertices []Vertex
}

// A Vertex is a point in steps of the grid, with its label's weight in the basis.
type Vertex struct {
	Point []float64
	Label
	Weight float64
}

// A Walk makes rounds. They share storage, so each Final is valid until the next.
type Walk func(context.Context, Round) Final

// checkEvery is the number of steps between looks at the context.
const checkEvery = 256

// step counts one more, or else reports false and says why the round must end.
func (f *Final) step(ctx context.Context, limit int64) bool {
	switch {
	case f.Steps%checkEvery == 0 && ctx.Err() != nil:
		f.End = search.Stopped
	case f.Steps >= limit:
		f.End = search.StepLimit
	default:
		f.Steps++
		return true
	}
	return false
}

// trace reports the vertex just labelled. The point may have one more coordinate, the layer.
func (r *Round) trace(f *Final, point []float64, l Label) {
	step := search.Step{Stage: r.Stage, Number: int(f.Steps), Grid: f.Grid, Names: r.Names}
	if len(point) > len(r.Names) {
		step.Names = append(slices.Clip(r.Names), "layer")
	}
	for _, k := range point {
		step.Point = append(step.Point, k/float64(f.Grid))
	}
	switch own := point[:len(r.Names)]; l.Source {
	case zeroCoordinate:
		step.Label = "bound of " + r.Names[slices.Index(own, slices.Min(own))]
	case artificial:
		step.Label = "artificial"
	default:
		step.Label = r.Describe(l)
	}
	r.Trace(step)
}

// centroid writes the final vertices' weighted mean, as shares that sum to 1.
func (f *Final) centroid(centre []float64) {
	clear(centre)
	for _, v := range f.Vertices {
		vec.Axpy(centre, v.Weight, v.Point)
	}
	for i, share := range centre { // a vertex may lie beyond the boundary
		centre[i] = max(share, 0)
	}
	vec.Normalize(centre)
}

// Root writes into dst the point at which the final labels' z, interpolated
// linearly, is 0: the vertices' mean, by weight over size, as shares that sum to 1.
// A coordinate whose unit vector is in the basis is 0.
func (f *Final) Root(dst []float64) {
	clear(dst)
	for _, v := range f.Vertices {
		if v.Source >= 0 {
			vec.Axpy(dst, v.Weight/v.Size, v.Point)
		}
	}
	for _, v := range f.Vertices {
		if v.Source == zeroCoordinate && v.Weight > 0 {
			dst[slices.Index(v.Point, slices.Min(v.Point))] = 0
		}
	}
	vec.Normalize(dst)
}
