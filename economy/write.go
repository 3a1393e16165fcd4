package economy

import (
	"cmp"
	"slices"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/names"
)

// TOML returns the economy as a file. Equal economies give equal bytes, and
// [Parse] gives back every number exactly.
func (e *Economy) TOML() []byte {
	w := writer{b: make([]byte, 0, 2048), goods: e.goodIndex()}
	w.text("name", e.Name)
	w.text("description", e.Description)
	w.text("source", e.Source)
	for _, list := range e.goodLists() {
		w.list(list.key, list.names)
	}
	w.text("government", e.Government)
	w.byGood("price_floors", e.PriceFloors)
	for i := range e.Producers {
		w.producer(&e.Producers[i])
	}
	for i := range e.Consumers {
		w.consumer(&e.Consumers[i])
	}
	for i := range e.Taxes {
		w.tax(&e.Taxes[i])
	}
	if e.World != nil {
		w.add("\n[world]\n")
		w.bundle("prices", e.World.Prices)
		w.bundle("export_caps", e.World.ExportCaps)
		w.byGood("import_costs", e.World.ImportCosts)
		w.byGood("export_costs", e.World.ExportCosts)
	}
	return w.b
}

// A writer adds one key = value line at a time, unless the value is empty.
type writer struct {
	b     []byte
	goods names.Index
}

func (w *writer) add(texts ...string) {
	for _, s := range texts {
		w.b = append(w.b, s...)
	}
}

func (w *writer) producer(p *Producer) {
	w.agent(producers, p.Name, p.Form)
	w.bundle("net", p.Net)
	w.text("output", p.Output)
	w.bundle("outputs", p.Outputs)
	w.number("transformation", p.Transformation, false)
	w.bundle("inputs", p.Inputs)
	w.number("scale", p.Scale, false)
	w.number("elasticity", p.Elasticity, p.Form == CES)
	w.bundle("reference_prices", p.ReferencePrices)
	w.bundle("emits", p.Emits)
	w.nests(producers, p.Nests)
}

func (w *writer) consumer(t *Consumer) {
	w.agent(consumers, t.Name, t.Form)
	w.bundle("weights", t.Weights)
	w.bundle("purchases", t.Purchases)
	w.number("elasticity", t.Elasticity, t.Form == CES || t.Form == Calibrated)
	w.bundle("reference_prices", t.ReferencePrices)
	w.bundle("fixed_purchases", t.FixedPurchases)
	w.bundle("tolerance", t.Tolerance)
	w.bundle("endowment", t.Endowment)
	w.number("money", t.Money, false)
	w.number("tax_rate", t.TaxRate, false)
	w.nests(consumers, t.Nests)
}

func (w *writer) nests(r *role, nests []Nest) {
	for _, n := range nests {
		w.add("[[", r.name, ".nest]]\n")
		w.text("name", n.Name)
		w.text("parent", n.Parent)
		w.bundle("inputs", n.Inputs)
		w.bundle("outputs", n.Outputs)
		w.bundle("purchases", n.Purchases)
		w.number("elasticity", n.Elasticity, false)
		w.number("transformation", n.Transformation, false)
	}
}

func (w *writer) tax(t *Tax) {
	w.add("\n[[tax]]\n")
	w.text("name", t.Name)
	w.text("on", t.On.String())
	w.list("goods", t.Goods)
	w.list("paid_by", t.PaidBy)
	w.number("rate", t.Rate, t.ChargeIn == "")
	w.number("charge", t.Charge, t.ChargeIn != "")
	w.text("charge_in", t.ChargeIn)
	w.number("benchmark_rate", t.BenchmarkRate, false)
	w.bundle("revenue", t.Revenue)
	w.text("adjusts_for", t.AdjustsFor)
}

func (w *writer) agent(r *role, name string, f Form) {
	w.add("\n[[", r.name, "]]\n")
	w.text("name", name)
	w.text("type", f.String())
}

func (w *writer) text(key, s string) {
	if s != "" {
		w.add(key, " = ")
		w.b = append(tomlfile.AppendText(w.b, s), '\n')
	}
}

func (w *writer) number(key string, x float64, evenIfZero bool) {
	if x != 0 || evenIfZero {
		w.add(key, " = ")
		w.b = append(tomlfile.AppendFloat(w.b, x), '\n')
	}
}

func (w *writer) list(key string, items []string) {
	if len(items) == 0 {
		return
	}
	w.add(key, " = [")
	for i, name := range items {
		if i > 0 {
			w.add(", ")
		}
		w.b = tomlfile.AppendText(w.b, name)
	}
	w.add("]\n")
}

func (w *writer) bundle(key string, b Bundle) {
	if len(b) > 0 {
		w.add(key, " = ")
		w.amounts(b)
		w.add("\n")
	}
}

func (w *writer) byGood(key string, bundles map[string]Bundle) {
	if len(bundles) > 0 {
		w.add(key, " = ")
		writeTable(w, bundles, w.amounts)
		w.add("\n")
	}
}

func (w *writer) amounts(b Bundle) {
	writeTable(w, b, func(x float64) { w.b = tomlfile.AppendFloat(w.b, x) })
}

// writeTable writes an inline table, in the order in which the goods are listed.
func writeTable[T any](w *writer, byGood map[string]T, write func(T)) {
	type entry struct {
		order int
		good  string
		value T
	}
	entries := make([]entry, 0, 16)
	for good, value := range byGood {
		order, known := w.goods.Find(good)
		if !known { // such as a consumer, among a tax's recipients
			order = -1
		}
		entries = append(entries, entry{order, good, value})
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.order != b.order {
			return a.order - b.order
		}
		return cmp.Compare(a.good, b.good)
	})
	w.add("{")
	for i, e := range entries {
		if i > 0 {
			w.add(",")
		}
		w.b = tomlfile.AppendKey(append(w.b, ' '), e.good)
		w.add(" = ")
		write(e.value)
	}
	w.add(" }")
}
