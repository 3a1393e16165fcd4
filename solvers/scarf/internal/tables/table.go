package tables

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

const (
	// lanes is the number of agents that the kernels work on at once: the width
	// of the widest vector.
	lanes = 8
	// group is the number of goods whose terms are tabulated ready summed, for
	// all 16 parities. One more would double the work when a price moves, and
	// save only a fifth of a label's additions.
	group = 4
	// maxCache limits the cache of powers, in numbers, however fine the grid:
	// 128 kB, which leaves the processor's second cache room for the tables.
	maxCache = 1 << 14
)

// A row has a number for each of a block's sums.
type row [2 * lanes]float64

// A table holds sums over the goods of a weight times a function of the price,
// in blocks of 16 sums. The function is the price itself, except in the second
// half of a nonlinear block: there it is a power of the price, or its logarithm.
type table struct {
	groups, nonlinear int // the nonlinear blocks come first
	blocks            []block
	cells             []cell // by block, and then by group

	// The cache holds the powers of recent prices, by their last bits: one for
	// each nonlinear sum, and then a 1.
	cached []int
	cache  []float64
}

// A cell is one block's part of the table for one group of goods.
type cell struct {
	sums    [1 << group]row // by the parities of the goods' prices
	terms   [group][2]row   // by good and parity
	weights [group]row
}

// A block holds what the kernels need to know of each sum.
type block struct {
	producer [2 * lanes]uint64 // whose fixed vector it values

	power       [lanes]float64
	logarithmic [lanes]float64 // 1 where the function is the logarithm, else 0

	// A smooth producer's cost is 2^logScale times its sum to the power root, or
	// times 2 to its logarithmic sum. The last vertex's gave factor.
	logScale, root, factor [lanes]float64
	most                   [lanes]float64 // a buyer's
}

// released holds tables for their storage. The allocation model needs one for each
// label, and collecting them as garbage would take a tenth of its time.
var released = sync.Pool{New: func() any { return new(table) }}

// Release ends the table's use, and leaves its storage for the next. It is optional.
func (t *table) Release() {
	storage := *t
	*t = table{}
	released.Put(&storage)
}

func newTable(n, nonlinear, blocks int) table {
	t := *released.Get().(*table)
	t.groups, t.nonlinear, t.cached = blocksFor(n, group), nonlinear, t.cached[:0]
	t.blocks, t.cells = vec.Zeros(t.blocks, blocks), vec.Zeros(t.cells, blocks*t.groups)
	for b := range nonlinear {
		for lane := range lanes { // until a producer has inputs, they cost next to nothing
			t.blocks[b].logScale[lane] = -maxExponent
		}
	}
	return t
}

func blocksFor(count, size int) int { return (count + size - 1) / size }

// weigh sets the weights of one sum.
func (t *table) weigh(block, lane int, weights Vector) {
	for k, i := range weights.Index {
		t.cells[block*t.groups+i/group].weights[i%group][lane] = weights.Value[k]
	}
}

// reserve makes room in the cache for the prices of a grid, as far as it may.
func (t *table) reserve(size int) {
	width := t.nonlinear*lanes + 1
	if count := 1 << bits.Len(uint(min(size, maxCache/width))); count > len(t.cached) {
		// The powers need no clearing: none is read until cached has its price.
		t.cached, t.cache = vec.Zeros(t.cached, count), slices.Grow(t.cache[:0], count*width)[:count*width]
	}
}

// powersOf returns the functions of price k > 0 in the nonlinear sums, and then a 1.
func (t *table) powersOf(k int) []float64 {
	width, place := t.nonlinear*lanes+1, k&(len(t.cached)-1)
	powers := t.cache[place*width:][:width]
	if t.cached[place] != k {
		t.cached[place], powers[width-1] = k, 1
		t.raise(powers, float64(k))
	}
	return powers
}
