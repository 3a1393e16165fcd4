package economy

import (
	"maps"
	"slices"
)

// Clone returns a copy that shares nothing with e.
func (e *Economy) Clone() *Economy {
	c := *e
	cloneLists(&c.Goods, &c.Bads, &c.PublicGoods, &c.PublicBads)
	c.Producers = slices.Clone(e.Producers)
	for i := range c.Producers {
		p := &c.Producers[i]
		cloneBundles(&p.Net, &p.Inputs, &p.Outputs, &p.ReferencePrices, &p.Emits)
		p.Nests = cloneNests(p.Nests)
	}
	c.Consumers = slices.Clone(e.Consumers)
	for i := range c.Consumers {
		t := &c.Consumers[i]
		cloneBundles(&t.Weights, &t.Purchases, &t.ReferencePrices, &t.FixedPurchases, &t.Tolerance, &t.Endowment)
		t.Nests = cloneNests(t.Nests)
	}
	c.Taxes = slices.Clone(e.Taxes)
	for i := range c.Taxes {
		t := &c.Taxes[i]
		cloneLists(&t.Goods, &t.PaidBy)
		t.Revenue = maps.Clone(t.Revenue)
	}
	c.PriceFloors = cloneByGood(e.PriceFloors)
	if w := e.World; w != nil {
		c.World = &World{maps.Clone(w.Prices), maps.Clone(w.ExportCaps), cloneByGood(w.ImportCosts), cloneByGood(w.ExportCosts)}
	}
	return &c
}

func cloneLists(lists ...*[]string) {
	for _, list := range lists {
		*list = slices.Clone(*list)
	}
}

func cloneBundles(bundles ...*Bundle) {
	for _, b := range bundles {
		*b = maps.Clone(*b)
	}
}

func cloneNests(nests []Nest) []Nest {
	nests = slices.Clone(nests)
	for i := range nests {
		cloneBundles(&nests[i].Inputs, &nests[i].Outputs, &nests[i].Purchases)
	}
	return nests
}

func cloneByGood(bundles map[string]Bundle) map[string]Bundle {
	bundles = maps.Clone(bundles)
	for good, b := range bundles {
		bundles[good] = maps.Clone(b)
	}
	return bundles
}
