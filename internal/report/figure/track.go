package figure

import (
	"math"
	"slices"
)

// A Tracker builds a [Walk] from a trace, which gives only each new vertex.
// The primitive sets follow from the rule of replacement.
type Tracker struct {
	Walk
	first point
	set   [3]point
}

// A point is a vertex in steps of the grid.
type point [3]int

// Step takes the vertex of a walk's n-th step, counted from 1.
func (t *Tracker) Step(n, grid int, at Prices, label string) {
	var v point
	for i, price := range at {
		v[i] = int(math.Round(price * float64(grid)))
	}
	if n == 1 {
		t.Legs, t.first = append(t.Legs, Leg{Grid: grid}), v
		t.start(slices.Index(v[:], slices.Max(v[:]))) // a guess, for a walk of one step
	} else {
		for corner := range v {
			// Only in the start corner's good do the first two vertices agree.
			if n == 2 && v[corner] == t.first[corner] {
				t.start(corner)
			}
		}
		t.replace(v)
	}
	if leg := t.leg(); grid <= vertexGrid {
		leg.Vertices = append(leg.Vertices, Vertex{at, label})
	}
}

func (t *Tracker) leg() *Leg { return &t.Legs[len(t.Legs)-1] }

// start sets out the first set, whose other vertices lie on the two bounds.
func (t *Tracker) start(corner int) {
	for j := range t.set {
		t.set[j] = t.first
		t.set[j][corner]++
		t.set[j][j]--
	}
	t.leg().Sets = nil
	t.record()
}

// replace puts v in the place of the vertex that it mirrors.
func (t *Tracker) replace(v point) {
	for j, old := range t.set {
		var mirror point
		for i := range mirror {
			mirror[i] = t.set[(j+1)%3][i] + t.set[(j+2)%3][i] - old[i]
		}
		if mirror == v {
			t.set[j] = v
			break
		}
	}
	t.record()
}

// record notes the present set. On a fine grid, where a walk may take millions
// of steps, it keeps only sets that are far enough apart to see.
func (t *Tracker) record() {
	leg := t.leg()
	var set [3]Prices
	for j, v := range t.set {
		for i, k := range v {
			set[j][i] = float64(k) / float64(leg.Grid)
		}
	}
	if n := len(leg.Sets); n > 0 && leg.Grid > setGrid {
		if d := centre(set).place().Sub(centre(leg.Sets[n-1]).place()); d.Dot(d) < 0.25 {
			return
		}
	}
	leg.Sets = append(leg.Sets, set)
}
