package interior

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// CurvedMarkets marks those whose price enters a power, so that demand changes
// fast as it nears 0.
func CurvedMarkets(s *market.System) []bool {
	curved := make([]bool, s.Size()+len(s.Nodes))
	for k := len(s.Nodes) - 1; k >= 0; k-- { // parents first
		if node := &s.Nodes[k]; node.E > 0 || curved[s.Size()+k] {
			for _, member := range node.Members {
				curved[member] = true
			}
		}
	}
	return curved[:len(s.Markets)]
}

// factorSteps returns how many times too long a change in the tax factors is. No
// step may take more than maxFall off a price after tax, which could turn negative.
func (m *Method) factorSteps(dx []float64) (worst float64) {
	if len(m.system.Yields) == 0 {
		return 0
	}
	return math.Max(0, m.ev.FallAfterTax(dx)/maxFall)
}

// freeGoods marks markets whose prices are to be 0.
type freeGoods struct {
	*market.System
	free []bool
}

// keepPriced unmarks the markets that cannot be free together with the others
// marked, because a consumer or a running producer would have no best choice.
func (f freeGoods) keepPriced(running []bool) {
	if !slices.Contains(f.free, true) {
		return
	}
	for j := range f.Producers {
		for _, flow := range f.Producers[j].Flows {
			if running[j] {
				f.keepSubstitutes(flow.Node)
			}
		}
	}
	// A price kept may give someone an income, and so keep more.
	for changed := true; changed; {
		changed = false
		for t := range f.Consumers {
			changed = f.keepForConsumer(&f.Consumers[t]) || changed
		}
	}
}

// costless reports whether a good's price would be 0.
func (f freeGoods) costless(good int) bool {
	node := f.Node(good)
	if node == nil {
		return f.free[good]
	}
	charged := slices.ContainsFunc(node.Levies, func(levy market.Levy) bool { return !f.costless(levy.Base) })
	return !charged && node.Shape().Costless(f.count(node))
}

// count counts a node's members whose prices would be 0.
func (f freeGoods) count(node *market.Node) (free int) {
	for _, member := range node.Members {
		if f.costless(member) {
			free++
		}
	}
	return free
}

// keep unmarks every market at or below a good.
func (f freeGoods) keep(good int) { f.Leaves(good, 1, func(i int, _ float64) { f.free[i] = false }) }

// keepSubstitutes keeps the price of every member of a nest with an elasticity,
// at or below a good. It reports whether that changed anything.
func (f freeGoods) keepSubstitutes(good int) (changed bool) {
	node := f.Node(good)
	if node == nil {
		return false
	}
	for _, member := range node.Members {
		changed = f.keepSubstitutes(member) || changed
		if node.E > 0 && f.costless(member) {
			f.keep(member)
			changed = true
		}
	}
	return changed
}

// keepForConsumer keeps the prices without which a consumer would take an unlimited amount.
func (f freeGoods) keepForConsumer(c *market.Consumer) (changed bool) {
	earns := false
	for k, i := range c.Claims.Index {
		if c.Claims.Value[k] > 0 && !f.free[i] {
			earns = true
			break
		}
	}
	if tastes := f.Node(c.Tastes); tastes.Shape().Insatiable(f.count(tastes), earns) {
		f.keep(c.Tastes)
		return true
	}
	return earns && f.keepSubstitutes(c.Tastes)
}
