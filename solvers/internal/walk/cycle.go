package walk

import (
	"math/bits"
	"slices"
)

// A cycleDetector notices a walk that has come back to where it was. In exact
// arithmetic none does, so a cycle shows that rounding error has spoilt a ratio
// test. It uses Brent's method: each state that it is shown is compared with
// one that is saved at the 1st, 2nd, 4th, 8th... check.
type cycleDetector struct {
	checks int

	// The saved state: a primitive set, and the vertex to be labelled next.
	values [][2]int
	gains  []int
	vertex int
}

// repeats reports whether the walk is in the saved state.
func (c *cycleDetector) repeats(s *Set, vertex int) bool {
	if vertex == c.vertex && slices.Equal(s.gains, c.gains) && slices.Equal(s.values, c.values) {
		return true
	}
	c.checks++
	if bits.OnesCount(uint(c.checks)) == 1 {
		c.values = append(c.values[:0], s.values...)
		c.gains = append(c.gains[:0], s.gains...)
		c.vertex = vertex
	}
	return false
}
