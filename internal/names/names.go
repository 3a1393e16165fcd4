// Package names numbers goods and agents, and finds them by name. An economy's
// checks and the solvers do that for every run of a sweep.
package names

import "slices"

// An Index numbers names from 0, in the order that they are added.
type Index struct {
	list []string
	// numbers is nil while a search of the list is about as quick, since making
	// maps takes a twentieth of a small solve.
	numbers map[string]int
}

// mostSearched is the longest list that has no map.
const mostSearched = 12

// NewIndex returns an empty index for up to n names.
func NewIndex(n int) Index {
	x := Index{list: make([]string, 0, n)}
	if n > mostSearched {
		x.numbers = make(map[string]int, n)
	}
	return x
}

// IndexOf numbers the names of some lists, one after another. A name that is
// repeated keeps its first number.
func IndexOf(lists ...[]string) Index {
	x := Index{list: slices.Concat(lists...)}
	if len(x.list) > mostSearched {
		x.numbers = make(map[string]int, len(x.list))
		for i, name := range slices.Backward(x.list) {
			x.numbers[name] = i
		}
	}
	return x
}

// Add gives the next number to a name that the index does not have.
func (x *Index) Add(name string) {
	if x.numbers != nil {
		x.numbers[name] = len(x.list)
	}
	x.list = append(x.list, name)
}

// Skip leaves the next number without a name.
func (x *Index) Skip() { x.list = append(x.list, "") }

// Find returns a name's number, or 0 and false. It never finds the empty name.
func (x *Index) Find(name string) (int, bool) {
	if name == "" {
		return 0, false
	}
	if x.numbers != nil {
		i, ok := x.numbers[name]
		return i, ok
	}
	// Names are often numbered, and then differ only at the end.
	last := len(name) - 1
	for i, known := range x.list {
		if len(known) == len(name) && known[last] == name[last] && known == name {
			return i, true
		}
	}
	return 0, false
}

// Has reports whether Find finds a name.
func (x *Index) Has(name string) bool {
	_, ok := x.Find(name)
	return ok
}

// Name returns the name with a number.
func (x *Index) Name(i int) string { return x.list[i] }

// Len counts the numbers given out.
func (x *Index) Len() int { return len(x.list) }

// All lists the names in order.
func (x *Index) All() []string {
	return slices.DeleteFunc(slices.Clone(x.list), func(name string) bool { return name == "" })
}
