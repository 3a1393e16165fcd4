package harness

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/input/lookup"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/options"
)

// A caseDef is a [[case]]: one economy or family, and what it varies.
type caseDef struct {
	name   string
	place  int // among the cases
	source *tomlfile.Value

	base   *base
	family generate.Family // if there is no base
	// sweep has a family's size and seed, then the paths that are set, then those that are scaled.
	sweep sweep

	// samples stand for the case while the file is checked: its first economy,
	// or a family's smallest and largest. A faulty case has none.
	samples []*economy.Economy
}

// A base is an economy as its file has it.
type base struct {
	*economy.Economy
	digest [sha256.Size]byte // of all that can change an answer
}

var caseKeys = []string{"economy", "family", "size", "seed", "set", "scale"}

// scalePrefix begins the name of a path that is multiplied, not set.
const scalePrefix = "scale."

func (r *reader) readCases(root *tomlfile.Value) {
	tables, names := root.Tables("case"), register{}
	if len(tables) == 0 && !root.Get("case").Faulty() {
		root.Errorf(`the experiment has no [[case]]; add one with a line such as economy = "table-1"`)
	}
	for _, t := range tables {
		t.Misplaced("in a [[method]]", optionKeys()...)
		onlyKeys(t, append([]string{"name"}, caseKeys...)...)
		if name := t.Get("name"); name.Kind() == tomlfile.Text {
			t.Label(fmt.Sprintf("case %.80q", name))
		}
		economies, families := t.Get("economy"), t.Get("family")
		if (economies == nil) == (families == nil) {
			t.Errorf("a case needs either an economy or a family")
		}
		sweep, sources := readCaseSweep(t), slices.Concat(oneOrMore(economies), oneOrMore(families))
		if len(sources) > 1 && t.Get("name") != nil {
			t.Errorf("a list of economies or families makes a case of each, named after it, so it takes no name")
			continue
		}
		if len(sources) == 0 && t.Get("name") != nil { // so that methods may still name it
			r.cases = append(r.cases, &caseDef{name: names.name(t, "case", ""), place: len(r.cases), source: t})
		}
		for _, v := range sources {
			c := &caseDef{place: len(r.cases), source: t, sweep: sweep}
			var fallback string
			if families == nil {
				c.base, fallback = r.readEconomy(v)
			} else if economies == nil {
				c.family, fallback = readFamily(v)
			}
			c.name = names.name(t, "case", fallback)
			c.sample()
			r.cases = append(r.cases, c)
		}
	}
}

func readCaseSweep(t *tomlfile.Value) sweep {
	var s sweep
	add := func(v *tomlfile.Value, name string, typ Type) {
		s = append(s, readAxis(v, name, typ, func(v *tomlfile.Value) Setting {
			return Setting{Name: name, Type: typ, Number: readNumber(v, typ)}
		}))
	}
	if t.Get("family") != nil {
		add(t.Need("size"), sizeColumn, Integer)
		if seed := t.Get("seed"); seed != nil {
			add(seed, "seed", Integer)
		} else {
			s = append(s, &axis{name: "seed", typ: Integer, list: []Setting{{Name: "seed", Type: Integer, Number: 1}}})
		}
	} else {
		for _, key := range []string{"size", "seed"} {
			if v := t.Get(key); v != nil {
				v.Errorf("%s applies only to a family", key)
			}
		}
	}
	eachPath("", t.Get("set"), func(path string, v *tomlfile.Value) { add(v, path, Real) })
	eachPath(scalePrefix, t.Get("scale"), func(path string, v *tomlfile.Value) { add(v, path, Real) })
	return s
}

// readEconomy returns the economy, or nil if it is faulty, and its short name.
func (r *reader) readEconomy(v *tomlfile.Value) (*base, string) {
	name := v.Text()
	stem := lookup.Stem(name)
	if b, ok := r.economies[name]; ok || v.Faulty() {
		return b, stem
	}
	r.economies[name] = nil
	file, err := lookup.Economy(name, r.dir())
	if own, ok := lookup.BuiltInEconomy(name); ok && r.builtIn && file.Warning == "" { // not a file that happens to have the name
		file, err = own, nil
	}
	if err != nil {
		v.Errorf("%v", err)
		return nil, stem
	}
	e, warnings, err := file.Economy(context.Background())
	for _, warning := range warnings {
		v.Warnf("%s", warning)
	}
	if err != nil {
		r.elsewhere = append(r.elsewhere, err)
		return nil, stem
	}
	content := *e
	content.Name, content.Description, content.Source = "", "", ""
	r.economies[name] = &base{e, sha256.Sum256(content.TOML())}
	return r.economies[name], stem
}

func readFamily(v *tomlfile.Value) (generate.Family, string) {
	f, err := options.ParseKeyword[generate.Family](v.Text())
	if err == nil {
		return f, f.String()
	}
	if !v.Faulty() {
		v.Errorf("family: %v", err)
	}
	return 0, v.String()
}

// paths returns the place in the sweep where the set paths start.
func (c *caseDef) paths() int {
	if c.base == nil {
		return 2
	}
	return 0
}

// original returns the economy before any number is set. The caller may not
// change it.
func (c *caseDef) original(values []Setting) (*economy.Economy, error) {
	if c.base != nil {
		return c.base.Economy, nil
	}
	return generate.New(c.family, int(values[0].Number), uint64(values[1].Number))
}

// vary returns the economy with the case's numbers set. It does not check it.
func (c *caseDef) vary(e *economy.Economy, values []Setting) (*economy.Economy, error) {
	if len(values) == c.paths() {
		return e, nil
	}
	e = e.Clone()
	var errs []error
	for _, s := range values[c.paths():] {
		errs = append(errs, change(e, s.Name, s.Number))
	}
	return e, errors.Join(errs...)
}
