package economy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/text"
)

// Load reads and checks an economy file. The error gives all of the file's
// mistakes, one to a line, as "file:line: message".
func Load(path string) (*Economy, error) {
	data, err := tomlfile.Large.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is [Load] for a file's content. The name is used only in messages.
func Parse(name string, data []byte) (*Economy, error) {
	root, err := tomlfile.Large.Parse(name, data)
	if err != nil {
		return nil, err
	}
	if root.Get("case") != nil && root.Get("consumer") == nil {
		return nil, fmt.Errorf("%s: this is an experiment, not an economy; run it", name)
	}
	r := reader{root, map[*role][]*tomlfile.Value{
		producers: root.Tables(producers.name),
		consumers: root.Tables(consumers.name),
		taxes:     root.Tables(taxes.name),
	}}
	private := len(root.Get("goods").List()) + len(root.Get("bads").List())
	public := len(root.Get("public_goods").List()) + len(root.Get("public_bads").List())
	if err := checkSize(private, public, len(r.tables[producers]), len(r.tables[consumers])); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	e := r.economy()
	if !root.Hopeless() {
		r.report(e.mistakes(!root.Faulty()))
	}
	if err := root.Err(); err != nil {
		return nil, err
	}
	return e, nil
}

// A reader turns a file into an Economy. It checks only what an Economy cannot
// express, such as unknown keys, and leaves the rest to the checker.
type reader struct {
	root   *tomlfile.Value
	tables map[*role][]*tomlfile.Value
}

var (
	topKeys = []string{"name", "description", "source", "goods", "bads", "public_goods", "public_bads",
		"government", "price_floors", "producer", "consumer", "tax", "world"}
	taxKeys   = []string{"name", "on", "goods", "paid_by", "rate", "charge", "charge_in", "benchmark_rate", "revenue", "adjusts_for"}
	worldKeys = []string{"prices", "export_caps", "import_costs", "export_costs"}
)

func (r *reader) economy() *Economy {
	root := r.root
	root.Only(topKeys...)
	e := &Economy{
		Name:        root.Get("name").Text(),
		Description: root.Get("description").Text(),
		Source:      root.Get("source").Text(),
		Goods:       root.Get("goods").Texts(),
		PublicGoods: root.Get("public_goods").Texts(),
		Bads:        root.Get("bads").Texts(),
		PublicBads:  root.Get("public_bads").Texts(),
		PriceFloors: readByGood(root.Get("price_floors")),
		Government:  root.Get("government").Text(),
		World:       readWorld(root.Get("world")),
	}
	for i, t := range r.tables[producers] {
		e.Producers = append(e.Producers, readProducer(i, t))
	}
	for i, t := range r.tables[consumers] {
		e.Consumers = append(e.Consumers, readConsumer(i, t))
	}
	for i, t := range r.tables[taxes] {
		e.Taxes = append(e.Taxes, readTax(i, t))
	}
	return e
}

func readProducer(i int, t *tomlfile.Value) Producer {
	name, form := readAgent(producers, i, t)
	if scale := t.Get("scale"); scale != nil && scale.Float() == 0 && !scale.Faulty() {
		scale.Errorf("%s", zeroScale)
	}
	return Producer{
		Name:       name,
		Form:       form,
		Net:        readBundle(t.Get("net")),
		Output:     t.Get("output").Text(),
		Inputs:     readBundle(t.Get("inputs")),
		Scale:      t.Get("scale").Float(),
		Elasticity: t.Get("elasticity").Float(),

		Outputs:         readBundle(t.Get("outputs")),
		Transformation:  t.Get("transformation").Float(),
		ReferencePrices: readBundle(t.Get("reference_prices")),
		Nests:           readNests(producers, label(producers.name, i, name), t),
		Emits:           readBundle(t.Get("emits")),
	}
}

// zeroScale is refused wherever it is typed, since a Producer would take it for 1.
var zeroScale = "scale must be " + positive.words + ", not 0"

func readConsumer(i int, t *tomlfile.Value) Consumer {
	name, form := readAgent(consumers, i, t)
	c := Consumer{
		Name:       name,
		Form:       form,
		Weights:    readBundle(t.Get("weights")),
		Elasticity: t.Get("elasticity").Float(),
		Endowment:  readBundle(t.Get("endowment")),
		Money:      t.Get("money").Float(),
		TaxRate:    t.Get("tax_rate").Float(),

		Purchases:       readBundle(t.Get("purchases")),
		ReferencePrices: readBundle(t.Get("reference_prices")),
		Nests:           readNests(consumers, label(consumers.name, i, name), t),
		FixedPurchases:  readBundle(t.Get("fixed_purchases")),
		Tolerance:       readBundle(t.Get("tolerance")),
	}
	if form == Calibrated && t.Get("elasticity") == nil {
		c.Elasticity = 1
	}
	return c
}

func readNests(role *role, agentLabel string, agent *tomlfile.Value) []Nest {
	var nests []Nest
	for i, t := range agent.Tables("nest") {
		n := Nest{Name: t.Get("name").Text(), Parent: t.Get("parent").Text(), Elasticity: t.Get("elasticity").Float()}
		t.Label(agentLabel + ": " + label("nest", i, n.Name))
		// Keys written after a nest's header fall into the nest.
		t.Misplaced("to the "+role.name+"; move it above the first [["+role.name+".nest]]",
			"type", "reference_prices", "emits", "endowment", "fixed_purchases", "tolerance", "money", "tax_rate")
		onlyKeys(t, role.nestKeys)
		if role == producers {
			n.Inputs, n.Outputs = readBundle(t.Get("inputs")), readBundle(t.Get("outputs"))
			n.Transformation = t.Get("transformation").Float()
		} else {
			n.Purchases = readBundle(t.Get("purchases"))
		}
		nests = append(nests, n)
	}
	return nests
}

func readTax(i int, t *tomlfile.Value) Tax {
	tax := Tax{
		Name:          t.Get("name").Text(),
		Goods:         readScope(t.Get("goods")),
		PaidBy:        readScope(t.Get("paid_by")),
		Rate:          t.Get("rate").Float(),
		Charge:        t.Get("charge").Float(),
		ChargeIn:      t.Get("charge_in").Text(),
		BenchmarkRate: t.Get("benchmark_rate").Float(),
		Revenue:       readBundle(t.Get("revenue")),
		AdjustsFor:    t.Get("adjusts_for").Text(),
	}
	t.Label(label(taxes.name, i, tax.Name))
	onlyKeys(t, taxKeys)
	on := t.Get("on")
	if on.Text() != "" && taxBases.Unmarshal(&tax.On, []byte(on.Text())) != nil {
		on.Errorf("a tax cannot be on %.80q%s", on.Text(), text.Hint(on.Text(), taxBases[OnInputs:]))
	}
	if revenue := t.Get("revenue"); revenue.Kind() == tomlfile.Table && len(tax.Revenue) == 0 {
		revenue.Errorf("revenue is empty; name a consumer, or leave it out for the government")
	}
	switch rate, charge := t.Get("rate"), t.Get("charge"); {
	case rate != nil && (charge != nil || tax.ChargeIn != ""):
		rate.Errorf(rateOrCharge)
	case rate == nil && charge == nil && !t.Faulty():
		t.Errorf("rate is missing; give a rate, or a charge with charge_in")
	}
	return tax
}

// readScope reads a tax's goods or payers. An empty list is refused, since a
// Tax would take it for all of them.
func readScope(v *tomlfile.Value) []string {
	if v.Kind() == tomlfile.List && len(v.List()) == 0 {
		v.Errorf("%s is empty, so the tax touches no flow; leave it out to tax them all", v.Path())
	}
	return v.Texts()
}

// readAgent reads an agent's name and type, and checks which keys it has.
func readAgent(role *role, i int, t *tomlfile.Value) (string, Form) {
	name, keyword := t.Get("name").Text(), t.Get("type").Text()
	t.Label(label(role.name, i, name))

	onlyKeys(t, slices.Concat(role.allKeys, []string{"name", "type"}))
	form, ok := role.form(keyword)
	if !ok {
		if keyword != "" {
			t.Get("type").Errorf("%s", role.unknownForm(keyword))
		}
		return name, 0
	}
	for _, key := range role.allKeys {
		if v := t.Get(key); v != nil && !role.takes(form, key) {
			v.Errorf("%s", role.misplaced(form, key))
		}
	}
	if form == CES {
		t.Need("elasticity") // 0 is a real value, so it cannot be the default
	}
	return name, form
}

// onlyKeys is Only, with advice for a top-level key that has slipped under a header.
func onlyKeys(t *tomlfile.Value, valid []string) {
	for _, key := range []string{"goods", "bads", "public_goods", "public_bads", "government", "price_floors", "description", "source"} {
		if t.Get(key) != nil && !slices.Contains(valid, key) {
			t.Misplaced("to the whole economy; move it above the first [header]", key)
		}
	}
	t.Only(valid...)
}

func readWorld(t *tomlfile.Value) *World {
	if t == nil {
		return nil
	}
	onlyKeys(t, worldKeys)
	return &World{
		Prices:      readBundle(t.Get("prices")),
		ExportCaps:  readBundle(t.Get("export_caps")),
		ImportCosts: readByGood(t.Get("import_costs")),
		ExportCosts: readByGood(t.Get("export_costs")),
	}
}

func readBundle(t *tomlfile.Value) Bundle {
	return readMap(t.Names(), (*tomlfile.Value).Float)
}

func readByGood(t *tomlfile.Value) map[string]Bundle {
	return readMap(t.Entries(), readBundle)
}

func readMap[T any](entries []*tomlfile.Value, read func(*tomlfile.Value) T) map[string]T {
	if len(entries) == 0 {
		return nil
	}
	m := make(map[string]T, len(entries))
	for _, v := range entries {
		m[v.Key()] = read(v)
	}
	return m
}

// report notes the checker's mistakes at their lines. It leaves out those that
// only follow from a value that could not be read.
func (r *reader) report(mistakes []mistake) {
	var notes []func()
	for _, m := range mistakes {
		if v, exact := r.find(m.at); !exact || !v.Faulty() {
			notes = append(notes, func() { v.Errorf(m.format, m.args...) })
		}
	}
	for _, note := range notes { // last, because a note makes its value faulty
		note()
	}
}

// find returns the value at a place, or else the nearest one that encloses it.
func (r *reader) find(at place) (v *tomlfile.Value, exact bool) {
	v = r.root
	if at.role != nil {
		v = r.tables[at.role][at.index]
	}
	if at.nest > 0 {
		v = v.Tables("nest")[at.nest-1]
	}
	for key := range strings.SplitSeq(at.key, ".") {
		next := v.Get(key)
		if next == nil {
			return v, v.Kind() != tomlfile.Table
		}
		v = next
	}
	if at.role == nil && v.Kind() == tomlfile.List && at.index < len(v.List()) {
		return v.List()[at.index], true
	}
	for _, good := range at.goods {
		if next := v.Entry(good); next != nil {
			v = next
		}
	}
	return v, true
}
