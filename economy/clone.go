package economy

import (
	"maps"
	"slices"
)

// Clone returns a copy that shares nothing with e.
func (e *Economy) Clone() *Economy {
	c := *e
	c.Goods, c.PublicGoods = slices.Clone(e.Goods), slices.Clone(e.PublicGoods)
	c.Producers, c.Consumers = slices.Clone(e.Producers), slices.Clone(e.Consumers)
	for i := range c.Producers {
		p := &c.Producers[i]
		p.Net, p.Inputs = maps.Clone(p.Net), maps.Clone(p.Inputs)
	}
	for i := range c.Consumers {
		t := &c.Consumers[i]
		t.Weights, t.Endowment = maps.Clone(t.Weights), maps.Clone(t.Endowment)
	}
	if w := e.World; w != nil {
		c.World = &World{maps.Clone(w.Prices), maps.Clone(w.ExportCaps), cloneCosts(w.ImportCosts), cloneCosts(w.ExportCosts)}
	}
	return &c
}

func cloneCosts(costs map[string]Bundle) map[string]Bundle {
	costs = maps.Clone(costs)
	for good, cost := range costs {
		costs[good] = maps.Clone(cost)
	}
	return costs
}
