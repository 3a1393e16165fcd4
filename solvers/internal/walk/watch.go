package walk

import "slices"

// A watch notices a walk that has come back to where it was, which only
// rounding error can bring about. It compares each state that it is shown with
// one that it saves at doubling intervals (Brent's method).
type watch struct {
	interval int // steps between looks: about a millisecond's worth at most
	looks    int
	values   [][2]int
	gains    []int
	vertex   int
}

func newWatch(n int) watch { return watch{interval: min(max(1<<22/(n*n), 1), 4096)} }

func (w *watch) repeats(s *Set, vertex int) bool {
	if vertex == w.vertex && slices.Equal(s.gains, w.gains) && slices.Equal(s.values, w.values) {
		return true
	}
	if w.looks++; w.looks&(w.looks-1) == 0 {
		w.values, w.gains, w.vertex = append(w.values[:0], s.values...), append(w.gains[:0], s.gains...), vertex
	}
	return false
}
