package economy

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/walraslab/walraslab/internal/text"
)

// Set changes one number, named by its keys in a file with the agent's name
// second: "world.prices.steel", "consumer.c2.elasticity", "producer.dam.net.water".
// A good that a table lacks is added to it. Names may hold dots, and need
// quotes only if the path could be read in two ways.
//
// Numbers such as shares can be right only together, so call [Economy.Check]
// after the last Set.
func (e *Economy) Set(path string, v float64) error {
	f := finder{Economy: e}
	if f.top("." + path); len(f.found) == 0 && !norm.NFC.IsNormalString(path) {
		return e.Set(norm.NFC.String(path), v) // the form in which files are read
	}
	switch {
	case len(f.found) == 0:
		return fmt.Errorf("unknown path %.200q: %s", path, f.why())
	case len(f.found) > 1:
		return fmt.Errorf(`the path %q can be read in more than one way; put its names in quotes, as in consumer."a.b".money`, path)
	case v == 0 && f.scale:
		return errors.New(path + ": " + zeroScale)
	}
	f.found[0](v)
	return nil
}

// A finder follows every reading of a path. Its methods take the rest of the
// path, which is empty or starts with a dot.
type finder struct {
	*Economy
	found []func(float64)
	scale bool // the path leads to a producer's scale

	// The failure that came furthest explains a path that leads nowhere.
	why  func() string
	left int
}

func (f *finder) top(rest string) {
	sections := []string{"producer", "consumer", "world"}
	f.step(rest, "key", sections, func(i int, rest string) {
		switch sections[i] {
		case "producer":
			f.step(rest, "producer", f.producerNames(), func(i int, rest string) { f.producer(&f.Producers[i], rest) })
		case "consumer":
			f.step(rest, "consumer", f.consumerNames(), func(i int, rest string) { f.consumer(&f.Consumers[i], rest) })
		case "world":
			f.world(rest)
		}
	})
}

func (f *finder) producer(p *Producer, rest string) {
	f.agent(producers, p.Form, rest, []string{"net", "inputs", "scale", "elasticity"}, func(key, rest string) {
		switch key {
		case "net":
			f.bundle(&p.Net, rest)
		case "inputs":
			f.bundle(&p.Inputs, rest)
		case "scale":
			f.scale = f.scale || rest == ""
			f.number(&p.Scale, rest)
		case "elasticity":
			f.number(&p.Elasticity, rest)
		}
	})
}

func (f *finder) consumer(t *Consumer, rest string) {
	f.agent(consumers, t.Form, rest, consumers.keys[CES], func(key, rest string) {
		switch key {
		case "weights":
			f.bundle(&t.Weights, rest)
		case "endowment":
			f.bundle(&t.Endowment, rest)
		case "money":
			f.number(&t.Money, rest)
		case "tax_rate":
			f.number(&t.TaxRate, rest)
		case "elasticity":
			f.number(&t.Elasticity, rest)
		}
	})
}

// agent follows those of the keys that the agent's form takes.
func (f *finder) agent(r *role, form Form, rest string, keys []string, next func(key, rest string)) {
	f.step(rest, "key", keys, func(i int, rest string) {
		if r.has(form) && !r.takes(form, keys[i]) {
			f.fail(rest, func() string { return r.misplaced(form, keys[i]) })
			return
		}
		next(keys[i], rest)
	})
}

func (f *finder) world(rest string) {
	w := f.World
	if w == nil {
		f.fail(rest, func() string { return "the economy has no [world]" })
		return
	}
	f.step(rest, "key", worldKeys, func(i int, rest string) {
		switch worldKeys[i] {
		case "prices":
			f.bundle(&w.Prices, rest)
		case "export_caps":
			f.bundle(&w.ExportCaps, rest)
		case "import_costs":
			f.costs(&w.ImportCosts, rest)
		case "export_costs":
			f.costs(&w.ExportCosts, rest)
		}
	})
}

func (f *finder) costs(costs *map[string]Bundle, rest string) {
	f.good(rest, func(traded, rest string) {
		f.good(rest, func(used, rest string) {
			f.end(rest, func(v float64) { *costs = with(*costs, traded, with((*costs)[traded], used, v)) })
		})
	})
}

func (f *finder) bundle(b *Bundle, rest string) {
	f.good(rest, func(good, rest string) {
		f.end(rest, func(v float64) { *b = with(*b, good, v) })
	})
}

// with adds an entry to a map that may be nil.
func with[M ~map[string]T, T any](m M, key string, v T) M {
	if m == nil {
		m = M{}
	}
	m[key] = v
	return m
}

func (f *finder) good(rest string, next func(good, rest string)) {
	goods := slices.Concat(f.Goods, f.PublicGoods)
	f.step(rest, "good", goods, func(i int, rest string) { next(goods[i], rest) })
}

func (f *finder) number(x *float64, rest string) { f.end(rest, func(v float64) { *x = v }) }

func (f *finder) end(rest string, set func(float64)) {
	if rest != "" {
		f.fail(rest, func() string { return fmt.Sprintf("it reaches a number before %.80q", rest) })
		return
	}
	f.found = append(f.found, set)
}

// step goes on from each of the names that the rest of the path starts with.
func (f *finder) step(rest, what string, names []string, next func(i int, rest string)) {
	f.fail(rest, func() string { return unknown(rest, what, names) })
	for i, name := range names {
		if after, ok := cutName(rest, name, what == "key"); ok {
			next(i, after)
		}
	}
}

func (f *finder) fail(rest string, why func() string) {
	if f.why == nil || len(rest) < f.left {
		f.why, f.left = why, len(rest)
	}
}

// cutName removes a dot and a name, bare or in quotes, from the start of rest.
func cutName(rest, name string, anyCase bool) (string, bool) {
	for _, quote := range []string{"", `"`, "'"} {
		body, ok := strings.CutPrefix(strings.TrimPrefix(rest, "."), quote)
		if !ok || rest == "" || len(body) < len(name) {
			continue
		}
		typed := body[:len(name)]
		after, closed := strings.CutPrefix(body[len(name):], quote)
		if closed && (after == "" || after[0] == '.') && (typed == name || anyCase && strings.EqualFold(typed, name)) {
			return after, true
		}
	}
	return "", false
}

func unknown(rest, what string, names []string) string {
	if rest == "" {
		return fmt.Sprintf("it needs a %s next%s", what, text.Hint("", names))
	}
	typed := rest[1:]
	if first, _, _ := strings.Cut(typed, "."); what != "good" || text.Nearest(typed, names) == "" {
		typed = first // a good's name, dots and all, may be the whole rest
	}
	return fmt.Sprintf("there is no %s %.80q%s", what, typed, text.Hint(typed, names))
}

func (e *Economy) producerNames() []string {
	names := make([]string, len(e.Producers))
	for i := range names {
		names[i] = e.Producers[i].Name
	}
	return names
}
