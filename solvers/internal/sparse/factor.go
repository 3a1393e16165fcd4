package sparse

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

var (
	// ErrSingular means that a pivot was 0, or a number was not finite.
	ErrSingular = errors.New("the linear system is singular")
	// ErrTooLarge means that the factors would not fit in memory.
	ErrTooLarge = errors.New("the linear system's factors would need more than 4 GB")
)

const (
	// threshold is how small a pivot may be, against the largest candidate, if its row is sparser.
	threshold = 0.1
	// reuseThreshold is looser, since new pivots cost twice the time, and refinement regains the digits.
	reuseThreshold = 1e-4
	// denseHandicap scales the candidates in dense rows. Such a pivot makes every
	// row below it dense, so it is the last resort.
	denseHandicap = 1e-12
	// maxEntries is 4 GB of factors, at 12 bytes an entry.
	maxEntries = 4e9 / 12
	// checkEvery is the number of columns between looks at the context.
	checkEvery = 64
)

// An LU factors one Matrix, again and again as its values change: P A Q = L U.
// The caller scales the rows. The zero value is ready to use.
type LU struct {
	matrix  *Matrix
	version int // of the matrix's pattern, when it was ordered
	ordering

	// l and u leave out the diagonal. The rows of l are the matrix's. Those of u
	// are steps of the elimination, each listed before those that depend on it.
	l, u   columns
	pivots []float64
	// pivotRows is by step, and steps is its inverse: -1 for a row not yet used.
	pivotRows, steps []int32
	// sequence has each step's column: the ordering's, with any that were delayed at the end.
	sequence []int32
	// zeros are the matrix's entries that were 0, and so are not in the factors'
	// pattern. An idle producer's would otherwise cause as much fill as any.
	zeros []int32
	// factored says that the pivots and the factors' pattern are there to reuse.
	factored bool

	// searchEnd is by step: where the search of l's column may stop.
	searchEnd      []int
	work           []float64 // by row; all 0 between columns
	marks          []int32   // by row
	stack          []frame
	reached, lower []int32

	right, residual []float64
}

// A frame is a step whose column of l is being searched, and the next entry.
type frame struct {
	step int32
	next int
}

// Analyze orders the matrix's pattern, unless that is done, and returns a bound
// on the operations of a factorization.
func (f *LU) Analyze(ctx context.Context, m *Matrix) (operations float64, err error) {
	m.compress()
	if f.matrix != m || f.version != m.version {
		f.matrix, f.factored = nil, false
		if f.ordering, err = order(ctx, &m.columns); err != nil {
			return 0, err
		}
		f.matrix, f.version = m, m.version
	}
	return f.operations, nil
}

// ForgetPivots makes the next factorization independent of the earlier ones' numbers.
func (f *LU) ForgetPivots() { f.factored = false }

// Factor factors the matrix, which must stay as it is until the last Solve.
// The error may be the context's.
func (f *LU) Factor(ctx context.Context, m *Matrix) error {
	if _, err := f.Analyze(ctx, m); err != nil {
		return err
	}
	if f.factored && f.zerosRemain() && f.refactor(ctx) {
		return nil
	}
	err := f.factorAfresh(ctx)
	f.factored = err == nil
	return err
}

// Entries counts those of the factors.
func (f *LU) Entries() int { return len(f.l.rows) + len(f.u.rows) + len(f.pivots) }

func (f *LU) factorAfresh(ctx context.Context) error {
	n := f.matrix.size
	f.l.reset()
	f.u.reset()
	f.pivots, f.work, f.searchEnd = vec.Zeros(f.pivots, n), vec.Zeros(f.work, n), vec.Zeros(f.searchEnd, n)
	f.pivotRows, f.steps, f.marks = vec.Zeros(f.pivotRows, n), vec.Zeros(f.steps, n), vec.Zeros(f.marks, n)
	for i := range f.steps {
		f.steps[i] = -1
	}
	f.sequence, f.zeros = f.sequence[:0], f.zeros[:0]
	for at, value := range f.matrix.columns.values {
		if value == 0 {
			f.zeros = append(f.zeros, int32(at))
		}
	}
	queue := slices.Clip(f.columns)
	for turn := 0; turn < len(queue); turn++ {
		if turn%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if float64(f.Entries()) > maxEntries {
			return ErrTooLarge
		}
		j, first := queue[turn], len(f.u.rows)
		f.reach(int(j), int32(turn+1))
		slices.Reverse(f.reached)
		f.u.rows = append(f.u.rows, f.reached...)
		f.u.values = slices.Grow(f.u.values, len(f.reached))[:len(f.u.rows)]
		f.eliminate(int(j), f.u.rows[first:], f.u.values[first:])
		pivot, ok := f.choosePivot()
		if !ok {
			return ErrSingular
		}
		// A dense pivot could fill in all that follows, so its column waits until the end.
		if f.rowCounts[pivot] > f.dense && turn < f.sparseColumns {
			queue, f.u.rows, f.u.values = append(queue, j), f.u.rows[:first], f.u.values[:first]
			for _, i := range f.lower {
				f.work[i] = 0
			}
			continue
		}
		f.u.start = append(f.u.start, len(f.u.rows))
		f.takePivot(len(f.sequence), pivot)
		f.prune(len(f.sequence))
		f.sequence = append(f.sequence, j)
	}
	return nil
}

// reach finds the pattern of L \ (column j) by depth-first search. It puts the
// steps of its upper part in reached, in postorder, and the other rows in lower.
func (f *LU) reach(j int, mark int32) {
	reached, lower, stack := f.reached[:0], f.lower[:0], f.stack[:0]
	marks, steps, below := f.marks, f.steps, f.l.rows
	rows, entries := f.matrix.columns.column(j)
	for k, i := range rows {
		if entries[k] == 0 || marks[i] == mark {
			continue
		}
		marks[i] = mark
		if steps[i] < 0 {
			lower = append(lower, i)
			continue
		}
		stack = append(stack, frame{steps[i], f.l.start[steps[i]]})
	descend:
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			for next, end := top.next, f.searchEnd[top.step]; next < end; next++ {
				row := below[next]
				if marks[row] == mark {
					continue
				}
				marks[row] = mark
				if step := steps[row]; step >= 0 {
					top.next = next + 1
					stack = append(stack, frame{step, f.l.start[step]})
					continue descend
				}
				lower = append(lower, row)
			}
			reached, stack = append(reached, top.step), stack[:len(stack)-1]
		}
	}
	f.reached, f.lower, f.stack = reached, lower, stack
}

// eliminate solves for column j of the matrix by the given steps. It leaves the
// upper part in values, and the lower part in work.
func (f *LU) eliminate(j int, steps []int32, values []float64) {
	work := f.work
	rows, entries := f.matrix.columns.column(j)
	for k, i := range rows {
		work[i] = entries[k]
	}
	for k, step := range steps {
		pivotRow := f.pivotRows[step]
		x := work[pivotRow]
		values[k], work[pivotRow] = x, 0
		if x != 0 {
			rows, entries := f.l.column(int(step))
			subtract(work, x, rows, entries)
		}
	}
}

// subtract subtracts x times a sparse column from a dense one.
func subtract(dst []float64, x float64, rows []int32, entries []float64) {
	entries = entries[:len(rows)]
	for k, i := range rows {
		dst[i] -= x * entries[k]
	}
}

// merit is the size of row i's candidate for the pivot.
func (f *LU) merit(i int32) float64 {
	if f.rowCounts[i] > f.dense {
		return denseHandicap * math.Abs(f.work[i])
	}
	return math.Abs(f.work[i])
}

// choosePivot returns the sparsest row among the large candidates, if any is usable.
func (f *LU) choosePivot() (row int32, ok bool) {
	largest := 0.0
	for _, i := range f.lower {
		largest = max(largest, f.merit(i))
	}
	if !(largest > 0) || math.IsInf(largest, 1) {
		return 0, false
	}
	best := int32(-1)
	for _, i := range f.lower {
		if f.merit(i) < threshold*largest {
			continue
		}
		if best < 0 || f.rowCounts[i] < f.rowCounts[best] || f.rowCounts[i] == f.rowCounts[best] && f.merit(i) > f.merit(best) {
			best = i
		}
	}
	return best, true
}

// takePivot makes a row the pivot of step k, and moves the other candidates into l.
func (f *LU) takePivot(k int, best int32) {
	f.pivots[k], f.pivotRows[k], f.steps[best] = f.work[best], best, int32(k)
	for _, i := range f.lower {
		if i != best {
			f.l.rows, f.l.values = append(f.l.rows, i), append(f.l.values, f.work[i]/f.pivots[k])
		}
		f.work[i] = 0
	}
	f.l.start = append(f.l.start, len(f.l.rows))
	f.searchEnd[k] = len(f.l.rows)
}

// prune is Eisenstat and Liu's symmetric pruning. If an earlier column of l
// reaches step k and holds k's pivot row, a search finds its unused rows through
// column k. They move to its end, where later searches do not look.
func (f *LU) prune(k int) {
	for _, step := range f.reached {
		rows, values := f.l.column(int(step))
		if f.searchEnd[step] < f.l.start[step+1] || !slices.Contains(rows, f.pivotRows[k]) {
			continue
		}
		used := 0
		for at, i := range rows {
			if f.steps[i] >= 0 {
				rows[at], rows[used] = rows[used], i
				values[at], values[used] = values[used], values[at]
				used++
			}
		}
		f.searchEnd[step] = f.l.start[step] + used
	}
}

// zerosRemain reports whether the factors' pattern still covers the matrix.
func (f *LU) zerosRemain() bool {
	values := f.matrix.columns.values
	return !slices.ContainsFunc(f.zeros, func(at int32) bool { return values[at] != 0 })
}

// refactor factors with the last pivots, and reports whether they were large enough.
func (f *LU) refactor(ctx context.Context) bool {
	work := f.work
	for k, j := range f.sequence {
		if k%checkEvery == 0 && ctx.Err() != nil {
			return false
		}
		steps, upper := f.u.column(k)
		f.eliminate(int(j), steps, upper)
		pivotRow := f.pivotRows[k]
		pivot, limit := work[pivotRow], f.merit(pivotRow)/reuseThreshold
		if !(limit > 0) || math.IsInf(limit, 1) {
			return false
		}
		f.pivots[k], work[pivotRow] = pivot, 0
		rows, values := f.l.column(k)
		inverse := 1 / pivot
		for at, i := range rows {
			if !(math.Abs(work[i]) <= limit) && !(f.merit(i) <= limit) {
				return false
			}
			values[at], work[i] = work[i]*inverse, 0
		}
	}
	return true
}
