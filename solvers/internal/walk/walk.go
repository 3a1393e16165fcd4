package walk

import (
	"context"
	"math/bits"
)

// A Labelling labels the points of a grid that lie on none of its bounds. It
// must give a point the same label every time, or the walk may cycle.
type Labelling interface {
	// Start is called before each walk, with the grid's sum and the set that
	// will move over it.
	Start(set *Set, size int)
	// Moved is called when coordinate i has taken a value new to the set.
	Moved(i int)
	// Label labels vertex j of the set. A nil column gives up the walk.
	Label(j int) (source Source, column []float64)
}

// A Source says where a label came from. A [Labelling] numbers its own from 0.
type Source int

// Unit is the source of the unit vector that labels bound i.
func Unit(i int) Source { return Source(-1 - i) }

// Bound returns i if the source is Unit(i).
func (s Source) Bound() (i int, ok bool) { return int(-1 - s), s < 0 }

// A Problem is one instance of the Fundamental Theorem, less its grid.
type Problem struct {
	Labelling Labelling
	// Constant says of each source whether its label is always the same
	// vector. Such a label needs no pivot if it is in the basis already (p. 86).
	Constant []bool
	// W is the right-hand side of Bx = w, and Scale a typical magnitude in each
	// of its rows (nil means 1).
	W, Scale []float64
	// Trace, if not nil, sees every step. It must not keep the Step.
	Trace func(*Step)
}

// A Step labels a new vertex, brings the label into the basis, and finds the
// vertex whose label left.
type Step struct {
	Number  int // from 1 in each walk
	Size    int // the grid's sum
	Set     *Set
	Vertex  int // the new one
	Source  Source
	Label   []float64
	Pivoted bool
	Leaves  int // the vertex to be replaced next, or -1 at the end
}

// End says how a walk ended.
type End int

const (
	Found      End = iota // at a set whose labels form a feasible basis
	OnBoundary            // at such a set, but it touches a bound that is not natural
	TooFar                // at such a set, on bounds that have been lowered as far as they go
	Unbounded             // Bx = w has solutions of any size
	StepLimit
	Stopped          // by the context, or by the labelling
	NumericalFailure // rounding error made it cycle, leave the grid or lose feasibility
)

// An Outcome is the end of a search.
type Outcome struct {
	End           End
	Steps, Pivots int // in all its walks
	// Evaluations counts the calls of [Labelling.Label] in all its walks: the
	// steps whose vertex lay on no bound.
	Evaluations int

	Size    int       // the sum of the last grid
	Set     *Set      // the last primitive set
	Sources []Source  // of its vertices' labels, if they form a basis
	Weights []float64 // of those labels in Bx = w
	Touched []int     // the bounds that make it OnBoundary or TooFar
	Ray     []Source  // if Unbounded, the labels whose weights grow together
}

// A walker is the state of one walk.
type walker struct {
	*Problem
	*Outcome
	bounds []int
	corner int
	basis  *Basis

	vertexIn []int    // by slot: the vertex whose label it holds
	sourceIn []Source // by slot
	slotOf   []int    // by source+n: the slot that holds this constant label, or -1
	constant []bool   // by source+n
	touching []uint64 // the bounds that the set touches
	oddBound []uint64 // the bounds that are odd
	unit     []float64
}

// newWalker starts at a corner of the grid: every other vertex lies on a bound
// of its own, and the basis is the identity.
func newWalker(p *Problem, out *Outcome, bounds []int, corner int, tol tolerances) *walker {
	n := len(bounds)
	top := make([]int, n)
	top[corner] = out.Size + 1
	for i, q := range bounds {
		if i != corner {
			top[i] = q + 1
			top[corner] -= q + 1
		}
	}
	out.Set = NewSet(top)
	w := &walker{
		Problem: p, Outcome: out, bounds: bounds, corner: corner,
		basis:    newBasis(p.W, p.Scale, tol),
		vertexIn: make([]int, n), sourceIn: make([]Source, n),
		slotOf: make([]int, n+len(p.Constant)), constant: make([]bool, n+len(p.Constant)),
		touching: make([]uint64, out.Set.words), oddBound: make([]uint64, out.Set.words),
		unit: make([]float64, Padded(n)),
	}
	for k := range w.slotOf {
		w.slotOf[k] = -1
	}
	copy(w.constant[n:], p.Constant)
	for i, q := range bounds {
		w.constant[i] = true
		w.vertexIn[i], w.sourceIn[i], w.slotOf[int(Unit(i))+n] = i, Unit(i), i
		w.oddBound[i>>6] |= uint64(q&1) << (i & 63)
		w.noteBound(i)
	}
	w.vertexIn[corner] = -1 // no vertex has this label: the walk ends when it leaves
	p.Labelling.Start(out.Set, out.Size)
	return w
}

// walk takes steps until the corner's unit column leaves the basis, or a
// vertex takes it as its label.
func (w *walker) walk(ctx context.Context, maxSteps int) End {
	n := len(w.bounds)
	var cycles cycleDetector
	j, before, nextCheck := w.corner, w.Steps, w.Steps
	for {
		if w.Steps == nextCheck {
			switch {
			case ctx.Err() != nil:
				return Stopped
			case w.Steps >= maxSteps:
				return StepLimit
			case cycles.repeats(w.Set, j):
				return NumericalFailure
			}
			nextCheck += min(checkInterval(n), maxSteps-nextCheck)
		}
		w.Steps++

		var source Source
		var column []float64
		if i := w.firstBound(j); i >= 0 {
			source = Unit(i)
		} else {
			w.Evaluations++
			source, column = w.Labelling.Label(j)
			if column == nil {
				return Stopped
			}
		}
		slot := w.slotOf[int(source)+n]
		pivots := slot < 0
		if pivots {
			var ok bool
			slot, ok = w.basis.Enter(w.column(source, column))
			if !ok {
				return w.explainRay(source, column)
			}
			w.notePivot(slot, source)
		}
		leaves := w.vertexIn[slot]
		w.vertexIn[slot] = j
		if w.Trace != nil {
			w.Trace(&Step{w.Steps - before, w.Size, w.Set, j, source, w.column(source, column)[:n], pivots, leaves})
		}
		if leaves < 0 {
			return w.finish()
		}
		j = leaves
		moved := w.Set.Replace(j)
		if moved >= 0 && !w.moved(moved) {
			return NumericalFailure
		}
	}
}

// checkInterval is the number of steps between checks for a stop or a cycle.
// A step costs some n² operations, so it is at most a few milliseconds' worth.
func checkInterval(n int) int { return min(max(1<<22/(n*n), 1), 4096) }

// notePivot records that a label from the source has entered the slot.
func (w *walker) notePivot(slot int, source Source) {
	n := len(w.bounds)
	w.Pivots++
	w.slotOf[int(w.sourceIn[slot])+n] = -1
	w.sourceIn[slot] = source
	if w.constant[int(source)+n] {
		w.slotOf[int(source)+n] = slot
	}
}

// firstBound returns the first bound on which vertex j lies, or -1. The
// corner's bound comes before all others, since reaching it ends the walk.
func (w *walker) firstBound(j int) int {
	for k, touching := range w.touching {
		if on := touching &^ (w.Set.odd[j*len(w.touching)+k] ^ w.oddBound[k]); on != 0 {
			if w.touching[w.corner>>6]>>(w.corner&63)&1 != 0 {
				return w.corner
			}
			return k<<6 + bits.TrailingZeros64(on)
		}
	}
	return -1
}

// column writes out a unit label, and passes any other through.
func (w *walker) column(source Source, column []float64) []float64 {
	if i, ok := source.Bound(); ok {
		clear(w.unit)
		w.unit[i] = 1
		return w.unit
	}
	return column
}

// moved notes coordinate i's new value, and reports whether it is on the grid.
// The theorem says that it always is.
func (w *walker) moved(i int) bool {
	last := i
	if len(w.bounds) == 2 { // both coordinates move at every step
		i, last = 0, 1
	}
	for ; i <= last; i++ {
		if w.Set.Low(i) < w.bounds[i] {
			return false
		}
		w.noteBound(i)
		w.Labelling.Moved(i)
	}
	return true
}

func (w *walker) noteBound(i int) {
	w.touching[i>>6] &^= 1 << (i & 63)
	if w.Set.Low(i) == w.bounds[i] {
		w.touching[i>>6] |= 1 << (i & 63)
	}
}

// finish checks the final basis afresh, and lists it by vertex.
func (w *walker) finish() End {
	n := len(w.bounds)
	weights := make([]float64, n)
	if !w.basis.Weights(weights) {
		return NumericalFailure
	}
	w.Sources, w.Weights = make([]Source, n), make([]float64, n)
	for slot, j := range w.vertexIn {
		w.Sources[j], w.Weights[j] = w.sourceIn[slot], weights[slot]
	}
	return Found
}

// explainRay ends a walk whose ratio test found no column to leave: either
// Bx = w is unbounded along a ray, or rounding error hid the pivot.
func (w *walker) explainRay(source Source, column []float64) End {
	rising, ok := w.basis.ray(w.column(source, column))
	if !ok {
		return NumericalFailure
	}
	w.Ray = []Source{source}
	for _, slot := range rising {
		w.Ray = append(w.Ray, w.sourceIn[slot])
	}
	return Unbounded
}
