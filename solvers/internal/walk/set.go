package walk

// A Set is a primitive set: n points of the integer grid, its vertices, in
// cyclic order and all with the same sum.
//
// From one vertex to the next, some coordinate i gains 1 and coordinate i+1
// (cyclically) loses 1, and each i has its turn once in the cycle. So every
// coordinate takes just two values in the set, one even and one odd. The set
// keeps those values and, for each vertex, one bit a coordinate, which makes a
// replacement cost next to nothing however many coordinates there are.
type Set struct {
	n, words int
	values   [][2]int // by coordinate: its even value and its odd one
	gains    []int    // by vertex: the coordinate that gains on the way to the next
	odd      []uint64 // by vertex, in words: which coordinates are odd
}

// NewSet returns the primitive set whose vertex j is top less 1 in coordinate
// j. It needs at least two coordinates.
func NewSet(top []int) *Set {
	n := len(top)
	s := &Set{n: n, words: (n + 63) / 64, values: make([][2]int, n), gains: make([]int, n)}
	s.odd = make([]uint64, n*s.words)
	s.Reset(top)
	return s
}

// Reset makes s the set that NewSet returns, for a top of the same length.
func (s *Set) Reset(top []int) {
	clear(s.Odd(0))
	for i, k := range top {
		s.values[i][k&1], s.values[i][(k-1)&1] = k, k-1
		s.odd[i>>6] |= uint64(k&1) << (i & 63)
		s.gains[i] = i
	}
	for j := s.n - 1; j >= 0; j-- {
		odd := s.Odd(j)
		copy(odd, s.Odd(0))
		odd[j>>6] ^= 1 << (j & 63)
	}
}

// Len is the number of vertices, and of coordinates.
func (s *Set) Len() int { return s.n }

// At is coordinate i of vertex j.
func (s *Set) At(j, i int) int {
	return s.values[i][s.odd[j*s.words+i>>6]>>(i&63)&1]
}

// Vertex writes vertex j into dst, and returns it.
func (s *Set) Vertex(dst []int, j int) []int {
	for i := range s.n {
		dst[i] = s.At(j, i)
	}
	return dst
}

// Point writes vertex j into dst as floating-point numbers.
func (s *Set) Point(dst []float64, j int) {
	odd, values := s.odd[j*s.words:], s.values[:len(dst)]
	for i := range dst {
		dst[i] = float64(values[i][odd[i>>6]>>(i&63)&1])
	}
}

// Shares writes vertex j, divided by the grid's sum, into dst and returns it.
func (s *Set) Shares(dst []float64, j, size int) []float64 {
	for i := range s.n {
		dst[i] = float64(s.At(j, i)) / float64(size)
	}
	return dst
}

// Low is the least value of coordinate i in the set. Its only other value is
// Low(i)+1.
func (s *Set) Low(i int) int { return min(s.values[i][0], s.values[i][1]) }

// Odd has bit i set if coordinate i of vertex j is odd. It is the set's own
// memory, for labellings that keep tables by coordinate.
func (s *Set) Odd(j int) []uint64 { return s.odd[j*s.words:][:s.words] }

// Barycenter writes the mean of the vertices into dst, and returns it.
func (s *Set) Barycenter(dst []float64) []float64 {
	for i := range s.n {
		sum := 0
		for j := range s.n {
			sum += s.At(j, i)
		}
		dst[i] = float64(sum) / float64(s.n)
	}
	return dst
}

// Replace is the replacement step. It puts k[j-1] + k[j+1] - k[j] in the place
// of vertex k[j]: the only other point that makes a primitive set with the rest
// (the report's lemma 5). That swaps the moves into and out of the vertex.
//
// It returns the coordinate that thereby takes a value new to the set, or -1.
// (With only two coordinates both always do.)
func (s *Set) Replace(j int) (moved int) {
	before := s.previous(j)
	in, out := s.gains[before], s.gains[j]
	s.gains[before], s.gains[j] = out, in
	afterIn, afterOut := s.next(in), s.next(out)
	moved = -1
	if afterIn == out { // out lost 1 and gained it back; now it gains first
		moved = out
		s.values[out][s.At(j, out)&1] += 2
	}
	if afterOut == in {
		moved = in
		s.values[in][s.At(j, in)&1] -= 2
	}
	if s.words == 1 { // the same as below with one store, which the next label must wait for
		s.odd[j] ^= 1<<(in&63) ^ 1<<(afterIn&63) ^ (1<<(out&63) ^ 1<<(afterOut&63))
		return moved
	}
	odd := s.Odd(j)
	odd[in>>6] ^= 1 << (in & 63)
	odd[afterIn>>6] ^= 1 << (afterIn & 63)
	odd[out>>6] ^= 1 << (out & 63)
	odd[afterOut>>6] ^= 1 << (afterOut & 63)
	return moved
}

func (s *Set) next(i int) int {
	if i++; i == s.n {
		i = 0
	}
	return i
}

func (s *Set) previous(i int) int {
	if i == 0 {
		i = s.n
	}
	return i - 1
}
