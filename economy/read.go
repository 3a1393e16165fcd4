package economy

import (
	"fmt"
	"strings"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// Load reads and checks an economy file. The error gives all of the file's
// mistakes, one to a line, as "file:line: message".
func Load(path string) (*Economy, error) {
	data, err := tomlfile.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is [Load] for a file's content. The name is used only in messages.
func Parse(name string, data []byte) (*Economy, error) {
	root, err := tomlfile.Parse(name, data)
	if err != nil {
		return nil, err
	}
	if root.Get("case") != nil && root.Get("consumer") == nil {
		return nil, fmt.Errorf("%s: this is an experiment, not an economy; run it", name)
	}
	r := reader{root, map[*role][]*tomlfile.Value{
		producers: root.Tables(producers.name),
		consumers: root.Tables(consumers.name),
	}}
	goods, publicGoods := root.Get("goods").List(), root.Get("public_goods").List()
	if err := checkSize(len(goods), len(publicGoods), len(r.agents[producers]), len(r.agents[consumers])); err != nil {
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
	agents map[*role][]*tomlfile.Value
}

var (
	topKeys   = []string{"name", "description", "source", "goods", "public_goods", "government", "producer", "consumer", "world"}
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
		Government:  root.Get("government").Text(),
		World:       readWorld(root.Get("world")),
	}
	for i, t := range r.agents[producers] {
		e.Producers = append(e.Producers, readProducer(i, t))
	}
	for i, t := range r.agents[consumers] {
		e.Consumers = append(e.Consumers, readConsumer(i, t))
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
	}
}

// zeroScale is refused wherever it is typed, since a Producer would take it for 1.
var zeroScale = "scale must be " + positive.words + ", not 0"

func readConsumer(i int, t *tomlfile.Value) Consumer {
	name, form := readAgent(consumers, i, t)
	return Consumer{
		Name:       name,
		Form:       form,
		Weights:    readBundle(t.Get("weights")),
		Elasticity: t.Get("elasticity").Float(),
		Endowment:  readBundle(t.Get("endowment")),
		Money:      t.Get("money").Float(),
		TaxRate:    t.Get("tax_rate").Float(),
	}
}

// readAgent reads an agent's name and type, and checks which keys it has.
func readAgent(role *role, i int, t *tomlfile.Value) (string, Form) {
	name, keyword := t.Get("name").Text(), t.Get("type").Text()
	t.Label(role.label(i, name))

	keys := role.allKeys()
	onlyKeys(t, append(keys, "name", "type"))
	form, ok := role.form(keyword)
	if !ok {
		if keyword != "" {
			t.Get("type").Errorf("%s", role.unknownForm(keyword))
		}
		return name, 0
	}
	for _, key := range keys {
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
	t.Misplaced("to the whole economy; move it above the first [header]",
		"goods", "public_goods", "government", "description", "source")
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
		ImportCosts: readCosts(t.Get("import_costs")),
		ExportCosts: readCosts(t.Get("export_costs")),
	}
}

func readBundle(t *tomlfile.Value) Bundle {
	return readMap(t.Names(), (*tomlfile.Value).Float)
}

func readCosts(t *tomlfile.Value) map[string]Bundle {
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
		v = r.agents[at.role][at.index]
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
