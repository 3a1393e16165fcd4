package economy

import (
	"cmp"
	"slices"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// TOML returns the economy as a file. Equal economies give equal bytes, and
// [Parse] gives back every number exactly.
func (e *Economy) TOML() []byte {
	w := writer{b: make([]byte, 0, 2048), order: make(map[string]int, len(e.Goods)+len(e.PublicGoods))}
	for i, good := range slices.Concat(e.Goods, e.PublicGoods) {
		w.order[good] = i + 1
	}
	w.text("name", e.Name)
	w.text("description", e.Description)
	w.text("source", e.Source)
	w.list("goods", e.Goods)
	w.list("public_goods", e.PublicGoods)
	w.text("government", e.Government)
	for _, p := range e.Producers {
		w.agent(producers, p.Name, p.Form)
		w.bundle("net", p.Net)
		w.text("output", p.Output)
		w.bundle("inputs", p.Inputs)
		w.number("scale", p.Scale, false)
		w.number("elasticity", p.Elasticity, p.Form == CES)
	}
	for _, t := range e.Consumers {
		w.agent(consumers, t.Name, t.Form)
		w.bundle("weights", t.Weights)
		w.number("elasticity", t.Elasticity, t.Form == CES)
		w.bundle("endowment", t.Endowment)
		w.number("money", t.Money, false)
		w.number("tax_rate", t.TaxRate, false)
	}
	if e.World != nil {
		w.add("\n[world]\n")
		w.bundle("prices", e.World.Prices)
		w.bundle("export_caps", e.World.ExportCaps)
		w.costs("import_costs", e.World.ImportCosts)
		w.costs("export_costs", e.World.ExportCosts)
	}
	return w.b
}

// A writer adds one key = value line at a time, unless the value is empty.
type writer struct {
	b     []byte
	order map[string]int // of the goods
}

func (w *writer) add(texts ...string) {
	for _, s := range texts {
		w.b = append(w.b, s...)
	}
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

func (w *writer) list(key string, names []string) {
	if len(names) == 0 {
		return
	}
	w.add(key, " = [")
	for i, name := range names {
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

func (w *writer) costs(key string, costs map[string]Bundle) {
	if len(costs) > 0 {
		w.add(key, " = ")
		writeTable(w, costs, w.amounts)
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
	}
	entries := make([]entry, 0, 16)
	for good := range byGood {
		entries = append(entries, entry{w.order[good], good})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(a.order-b.order, cmp.Compare(a.good, b.good)) })
	w.add("{")
	for i, e := range entries {
		if i > 0 {
			w.add(",")
		}
		w.b = tomlfile.AppendKey(append(w.b, ' '), e.good)
		w.add(" = ")
		write(byGood[e.good])
	}
	w.add(" }")
}
