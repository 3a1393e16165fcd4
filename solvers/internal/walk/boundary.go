package walk

import (
	"context"
	"math"
	"slices"
)

// A Strategy chooses the grid's bounds (pp. 46, 90, 105).
type Strategy int

const (
	Natural Strategy = iota + 1 // the real limits
	Fixed                       // given bounds, or a box round a first answer
	Widen                       // the same, lowered until the final set touches none
	Refine                      // widening boxes on ever finer grids
)

const (
	// Nearest starts at the corner of the last answer's largest coordinate.
	Nearest = -1
	// Unset in [Plan.Bounds] leaves a coordinate its natural bound.
	Unset = math.MinInt

	// maxDepth is how many times the grid's sum a bound may lie below 0. It
	// ends the widening of a problem that has no answer.
	maxDepth = 4096
	// Remote is how many times the sum a natural bound may lie below 0, and still
	// be a good place to start from.
	Remote = 8
)

// A Plan says on which grids to walk. [Options.Plan] makes a valid one.
type Plan struct {
	Size int // the sum of the final grid
	// Limits are the coordinates' natural lower bounds, as shares of the sum:
	// none above 0, and minus infinity where there is none.
	Limits   []float64
	Strategy Strategy
	Bounds   []int // on the final grid, or nil
	Box      int   // how far below an answer a box reaches, in steps of its grid
	Corner   int
	MaxSteps int
	// Last, if not nil, is the answer to a like problem, as shares of the sum.
	Last []float64
}

// Search finds a primitive set whose labels form a feasible basis, in as many
// walks as the plan's strategy takes.
func (plan Plan) Search(ctx context.Context, p Problem) Outcome {
	s := search{Plan: plan, ctx: ctx, problem: &p, lastSize: plan.Size}
	switch {
	case plan.Strategy == Natural:
		s.solve(plan.Size, s.lowest(plan.Size))
	case plan.Strategy == Refine:
		s.refine()
	case plan.Bounds != nil:
		s.solve(plan.Size, s.given(plan.Size))
	case plan.Last != nil:
		s.solve(plan.Size, s.box(plan.Size))
	default:
		s.solveFromCoarse()
	}
	return s.out
}

// A search is a plan under way. Last follows the answers that it finds.
type search struct {
	Plan
	ctx      context.Context
	problem  *Problem
	out      Outcome
	lastSize int  // of the grid that gave Last
	coarse   bool // whether the grid is solveFromCoarse's first
}

// solveFromCoarse takes its first answer from a grid ten times coarser.
func (s *search) solveFromCoarse() {
	size := min(max(s.Size/10, len(s.Limits)), s.Size)
	s.coarse = true
	s.solve(size, s.given(size))
	s.coarse = false
	if size < s.Size && s.out.End == Found {
		s.solve(s.Size, s.box(s.Size))
	}
}

// refine starts on a grid with four steps to a coordinate, and makes each grid
// four times finer than the last. The last is at least twice as fine, since a
// walk that gains less is not worth its start.
func (s *search) refine() {
	size := 4 * len(s.Limits)
	for bounds := s.given; ; size, bounds = 4*size, s.box {
		if 2*size > s.Size {
			size = s.Size
		}
		s.solve(size, bounds(size))
		if size == s.Size || s.out.End != Found {
			return
		}
	}
}

// solve walks on one grid, and again with lower bounds for as long as the
// final set touches one that may be lowered. The drop doubles each time.
func (s *search) solve(size int, bounds []int) {
	lowest := s.lowest(size)
	drop := max(s.Box, room(size, bounds)/len(bounds))
	for {
		s.walk(size, bounds)
		if s.out.End != Found {
			return
		}
		s.Last, s.lastSize = s.out.Set.Barycenter(make([]float64, len(bounds))), size
		var held []int // the bounds that are touched, and may not be lowered
		lowered := false
		for i, q := range bounds {
			s.Last[i] /= float64(size)
			switch {
			case s.out.Set.Low(i) > q || q == natural(s.Limits[i], size):
				// The bound is not touched, or is a real limit.
			case q == lowest[i] || s.holds(i):
				held = append(held, i)
			default:
				bounds[i], lowered = max(q-drop, lowest[i]), true
			}
		}
		if !lowered {
			if held != nil {
				s.out.End, s.out.Touched = OnBoundary, held
				if bounds[held[0]] == -maxDepth*size {
					s.out.End = TooFar
				}
			}
			return
		}
		drop = min(2*drop, maxDepth*size)
	}
}

// holds reports whether bound i must stay where it is. Under Fixed, only a
// stand-in for a missing natural bound may move.
func (s *search) holds(i int) bool {
	return s.Strategy == Fixed && !s.coarse && (s.Bounds == nil || s.Bounds[i] != Unset)
}

// walk walks once, and again with other tolerances after a numerical failure.
func (s *search) walk(size int, bounds []int) {
	corner := s.Corner
	if corner == Nearest {
		corner = 0
		if s.Last != nil {
			corner = slices.Index(s.Last, slices.Max(s.Last))
		}
	}
	attempt := func(tol tolerances) {
		s.out = Outcome{Steps: s.out.Steps, Pivots: s.out.Pivots, Evaluations: s.out.Evaluations, Size: size}
		s.out.End = newWalker(s.problem, &s.out, bounds, corner, tol).walk(s.ctx, s.MaxSteps)
	}
	attempt(defaultTolerances)
	for _, tol := range retryTolerances {
		if s.out.End == NumericalFailure {
			attempt(tol)
		}
	}
}

// given returns the plan's bounds, scaled to a grid. A coordinate without one
// keeps its natural bound, or starts from 0 if that is remote.
func (s *search) given(size int) []int {
	bounds := make([]int, len(s.Limits))
	for i, limit := range s.Limits {
		if s.Bounds != nil && s.Bounds[i] != Unset {
			bounds[i] = int(math.Floor(float64(s.Bounds[i]) * (float64(size) / float64(s.Size))))
		} else if limit >= -Remote {
			bounds[i] = natural(limit, size)
		}
	}
	return s.fit(size, bounds)
}

// box returns bounds a little below the last answer. The 1e-6 keeps a bound
// that falls on a grid line from dropping to the next by rounding.
func (s *search) box(size int) []int {
	bounds := make([]int, len(s.Limits))
	for i, share := range s.Last {
		bounds[i] = int(math.Floor((share-float64(s.Box)/float64(s.lastSize))*float64(size) + 1e-6))
	}
	return s.fit(size, bounds)
}

// fit raises bounds to the lowest allowed, and then lowers them all if they
// leave no room for a primitive set.
func (s *search) fit(size int, bounds []int) []int {
	lowest := s.lowest(size)
	for drop := 0; ; drop = max(1, 2*drop) {
		for i := range bounds {
			bounds[i] = max(bounds[i]-drop, lowest[i])
		}
		if room(size, bounds) >= len(bounds) {
			return bounds
		}
	}
}

// lowest returns the bounds below which no strategy goes.
func (s *search) lowest(size int) []int {
	bounds := make([]int, len(s.Limits))
	for i, limit := range s.Limits {
		bounds[i] = max(natural(limit, size), -maxDepth*size)
	}
	return bounds
}

// natural returns the first grid line within a limit, or Unset if the limit is
// too far off to matter. A limit that falls on a line but for rounding counts
// as that line (hence the 1e-13), so that the bound does not depend on units.
func natural(limit float64, size int) int {
	if limit < -maxDepth {
		return Unset
	}
	return int(math.Ceil(limit * float64(size) * (1 + 1e-13)))
}

// room is the sum that the bounds leave to share out.
func room(size int, bounds []int) int {
	for _, q := range bounds {
		size -= q
	}
	return size
}
