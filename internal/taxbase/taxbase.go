// Package taxbase finds the taxes that fall on a flow of a good, in a time that
// does not grow with the number of taxes. An economy's checks and the solvers
// share it, so that they agree on what a tax covers.
package taxbase

import "slices"

// An Index holds taxes on one kind of flow: inputs, outputs or purchases. The
// zero Index is empty.
type Index struct {
	taxes map[flow][]entry
}

// A flow is an agent and a good. An empty name stands for all of them.
type flow struct{ agent, good string }

type entry struct {
	tax   int
	goods map[string]bool // nil if the flow's own good says it all
}

// Add enters a tax, by its number, on some agents and goods. An empty list means all.
func (x *Index) Add(tax int, agents, goods []string) {
	if x.taxes == nil {
		x.taxes = map[flow][]entry{}
	}
	e := entry{tax: tax}
	// Listing every pair of two long lists would take quadratic space.
	if len(agents) > 1 && len(goods) > 1 {
		e.goods = make(map[string]bool, len(goods))
		for _, good := range goods {
			e.goods[good] = true
		}
		goods = nil
	}
	for _, agent := range orAll(agents) {
		for _, good := range orAll(goods) {
			x.taxes[flow{agent, good}] = append(x.taxes[flow{agent, good}], e)
		}
	}
}

func orAll(names []string) []string {
	if len(names) == 0 {
		return []string{""}
	}
	return names
}

// Empty reports whether the index holds no tax.
func (x *Index) Empty() bool { return len(x.taxes) == 0 }

// On returns the numbers of the taxes on an agent's flow of a good, in order.
func (x *Index) On(agent, good string) []int {
	if x.Empty() {
		return nil
	}
	var taxes []int
	for _, key := range [...]flow{{agent, good}, {agent, ""}, {"", good}, {"", ""}} {
		for _, e := range x.taxes[key] {
			if e.goods == nil || e.goods[good] {
				taxes = append(taxes, e.tax)
			}
		}
	}
	slices.Sort(taxes)
	return taxes
}
