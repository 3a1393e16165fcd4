package sparse

import (
	"context"
	"math"
	"slices"
)

// An ordering is what the pattern alone decides.
type ordering struct {
	// columns are in the order of elimination.
	columns []int32
	// rowCounts are the entries in each row.
	rowCounts []int32
	// dense is the count above which a row or column is left to the end.
	dense int32
	// sparseColumns counts those that come before the dense ones.
	sparseColumns int
	// operations bounds the arithmetic of a factorization, whatever its pivots.
	operations float64
}

// denseCount is the count of entries that makes a row dense. A row of c entries
// can fill c^2 places, so any other adds at most a few for each unknown.
func denseCount(n int) int32 { return int32(max(32, 2*math.Sqrt(float64(n)))) }

// A quotientGraph stands for the pattern of A'A as elimination goes on, in no
// more space than A. Each row is a clique of columns. Eliminating a column merges
// its cliques into one, which bounds the pattern of whichever row is the pivot.
type quotientGraph struct {
	members [][]int32 // by clique: its columns, or nil once it has been merged
	cliques [][]int32 // by column
	queue   degreeQueue

	// outside has, for each clique met in this elimination, how many of its
	// columns lie outside the new clique. The marks say what has been met.
	outside                []int32
	cliqueMark, columnMark []int32
	spare                  []int32 // storage for new cliques
}

// order finds a column ordering by approximate minimum degree on A'A.
func order(ctx context.Context, a *columns) (ordering, error) {
	n := len(a.start) - 1
	o := ordering{columns: make([]int32, 0, n), rowCounts: make([]int32, n), dense: denseCount(n)}
	for _, i := range a.rows {
		o.rowCounts[i]++
	}
	g, last := newQuotientGraph(a, &o)
	border := float64(len(last))
	for _, count := range o.rowCounts {
		if count > o.dense {
			border += 0.5
		}
	}
	for step := int32(1); len(o.columns)+len(last) < n; step++ {
		if step%checkEvery == 0 && ctx.Err() != nil {
			return o, ctx.Err()
		}
		before := len(o.columns)
		clique := g.eliminate(g.queue.pop(), step, &o.columns)
		for k := range len(o.columns) - before {
			width := float64(clique+k) + border
			o.operations += 2 * width * width
		}
	}
	o.operations += 2 * border * border * border / 3
	o.sparseColumns, o.columns = len(o.columns), append(o.columns, last...)
	return o, nil
}

// newQuotientGraph returns the graph of a's sparse part, and the dense columns.
func newQuotientGraph(a *columns, o *ordering) (g *quotientGraph, dense []int32) {
	n := len(o.rowCounts)
	g = &quotientGraph{
		members: make([][]int32, n), cliques: make([][]int32, n), queue: newDegreeQueue(n),
		outside: make([]int32, n), cliqueMark: make([]int32, n), columnMark: make([]int32, n),
	}
	storage := make([]int32, 2*len(a.rows))
	for i, count := range o.rowCounts {
		g.members[i], storage = storage[:0:count], storage[count:]
	}
	for j := range int32(n) {
		rows, _ := a.column(int(j))
		if int32(len(rows)) > o.dense {
			dense = append(dense, j)
			continue
		}
		g.cliques[j], storage = storage[:0:len(rows)], storage[len(rows):]
		for _, i := range rows {
			if o.rowCounts[i] <= o.dense {
				g.cliques[j], g.members[i] = append(g.cliques[j], i), append(g.members[i], j)
			}
		}
	}
	for j := int32(n - 1); j >= 0; j-- { // so that ties keep their given order
		if g.cliques[j] != nil {
			degree := 0
			for _, i := range g.cliques[j] {
				degree += len(g.members[i]) - 1
			}
			g.queue.push(j, degree)
		}
	}
	return g, dense
}

// eliminate appends a column to the order, with any that then lie only in the new
// clique and so cause no more fill. It returns the size of what is left of the clique.
func (g *quotientGraph) eliminate(pivot, step int32, order *[]int32) int {
	*order = append(*order, pivot)
	if len(g.cliques[pivot]) == 0 {
		return 0
	}
	merged := g.merge(pivot, step)
	for _, j := range merged {
		for _, c := range g.cliques[j] {
			if g.cliqueMark[c] != step {
				g.cliqueMark[c], g.outside[c] = step, int32(len(g.members[c]))
			}
			g.outside[c]--
		}
	}
	name, left := g.cliques[pivot][0], merged[:0] // the new clique takes a merged one's number
	for _, j := range merged {
		g.queue.remove(j)
		kept, outside := g.cliques[j][:0], 0
		for _, c := range g.cliques[j] {
			if g.members[c] != nil && g.outside[c] > 0 {
				kept, outside = append(kept, c), outside+int(g.outside[c])
			}
		}
		if outside == 0 {
			*order = append(*order, j)
			continue
		}
		g.cliques[j], left = append(kept, name), append(left, j)
		g.queue.degrees[j] = int32(min(outside, len(g.members)))
	}
	g.members[name] = left
	for _, j := range left {
		g.queue.push(j, int(g.queue.degrees[j])+len(left)-1)
	}
	return len(left)
}

// merge empties the pivot's cliques, and returns the union of their other columns.
func (g *quotientGraph) merge(pivot, step int32) []int32 {
	most := 0
	for _, c := range g.cliques[pivot] {
		most += len(g.members[c])
	}
	if len(g.spare) < most {
		g.spare = make([]int32, max(most, len(g.members)))
	}
	merged := g.spare[:0]
	g.columnMark[pivot] = step
	for _, c := range g.cliques[pivot] {
		for _, j := range g.members[c] {
			if g.columnMark[j] != step {
				g.columnMark[j], merged = step, append(merged, j)
			}
		}
		g.members[c] = nil
	}
	g.spare = g.spare[len(merged):]
	return merged
}

// A degreeQueue keeps the columns in a doubly linked list for each degree.
type degreeQueue struct {
	heads, next, previous, degrees []int32
	least                          int
}

func newDegreeQueue(n int) degreeQueue {
	return degreeQueue{heads: slices.Repeat([]int32{-1}, n+1), next: make([]int32, n), previous: make([]int32, n), degrees: make([]int32, n)}
}

func (q *degreeQueue) push(j int32, degree int) {
	degree = min(degree, len(q.heads)-1)
	head := q.heads[degree]
	q.next[j], q.previous[j], q.degrees[j] = head, -1, int32(degree)
	if head >= 0 {
		q.previous[head] = j
	}
	q.heads[degree], q.least = j, min(q.least, degree)
}

func (q *degreeQueue) remove(j int32) {
	next, previous := q.next[j], q.previous[j]
	if next >= 0 {
		q.previous[next] = previous
	}
	if previous >= 0 {
		q.next[previous] = next
	} else {
		q.heads[q.degrees[j]] = next
	}
}

// pop removes and returns a column of least degree.
func (q *degreeQueue) pop() int32 {
	for q.heads[q.least] < 0 {
		q.least++
	}
	j := q.heads[q.least]
	q.remove(j)
	return j
}
