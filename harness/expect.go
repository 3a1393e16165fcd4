package harness

import (
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers"
)

// An expectation is an [[expect]] table.
type expectation struct {
	line    int
	cases   []*caseDef
	methods []*methodDef
	where   []Setting

	source, erratum string
	tolerance       float64
	decimals        int // -1 unless the values are printed ones
	numeraire       string

	status *solvers.Status // nil for any usable one
	values []expected
	// equilibria are all that the economy has. The answer must be one of them.
	equilibria [][]expected
}

type expected struct {
	*quantity
	name string
	want float64
}

func quantityKeys() []string {
	var keys []string
	for _, q := range quantities {
		keys = append(keys, q.key)
	}
	return keys
}

func (r *reader) readExpectations(root *tomlfile.Value) {
	keys := append(quantityKeys(), "case", "method", "where", "source", "erratum", "tolerance", "decimals", "numeraire", "status", "equilibrium")
	for _, t := range root.Tables("expect") {
		onlyKeys(t, keys...)
		x := &expectation{line: t.Line(), source: t.Need("source").Text(), erratum: t.Get("erratum").Text()}
		r.readScope(x, t)
		if v := t.Get("numeraire"); v != nil {
			x.numeraire = v.Text()
			x.checkName(v, "numeraire", x.numeraire, numeraires)
		}
		if v := t.Get("status"); v != nil {
			x.status = readStatus(v)
		}
		x.values = x.readValues(t)
		for _, one := range t.Tables("equilibrium") {
			one.Only(quantityKeys()...)
			if x.equilibria = append(x.equilibria, x.readValues(one)); len(x.equilibria[len(x.equilibria)-1]) == 0 && !one.Faulty() {
				one.Errorf("the equilibrium states no value")
			}
		}
		hasValues := len(x.values)+len(x.equilibria) > 0
		x.readTolerance(t, hasValues)
		switch {
		case t.Faulty():
		case !hasValues && x.status == nil:
			t.Errorf("the [[expect]] table expects nothing: give a status, or values such as prices")
		case x.erratum != "" && (len(x.values) == 0 || len(x.equilibria) > 0):
			t.Errorf("an erratum needs the values that are wrong, and takes no equilibrium")
		}
		r.expectations = append(r.expectations, x)
	}
}

// readScope reads which runs an expectation is about.
func (r *reader) readScope(x *expectation, t *tomlfile.Value) {
	x.cases = choose(t.Get("case"), "case", r.cases, func(c *caseDef) string { return c.name })
	x.methods = choose(t.Get("method"), "method", r.methods, func(m *methodDef) string { return m.name })
	meet := slices.ContainsFunc(x.methods, func(m *methodDef) bool {
		return m.source.Get("cases").Faulty() || slices.ContainsFunc(x.cases, m.runsOn)
	})
	if !meet && !t.Faulty() && len(r.cases) > 0 {
		t.Errorf("no run can meet this expectation: its method does not run on its case")
	}

	keys := append(optionKeys(), sizeColumn, "seed")
	for _, c := range x.cases {
		for _, a := range c.sweep {
			keys = append(keys, a.name)
		}
	}
	for _, v := range t.Get("where").Names() {
		if opt := options.Find(strings.ToLower(v.Key())); opt != nil {
			x.where = append(x.where, readOption(opt, v))
		} else if key, ok := findKey(keys, v.Key()); ok {
			x.where = append(x.where, Setting{Name: key, Type: Real, Number: readNumber(v, Real)})
		} else {
			v.Errorf("where: %.80q is neither an option nor set by the case%s", v.Key(), text.Hint(v.Key(), keys))
		}
	}
}

// findKey prefers the exact spelling, since names may differ only in letter case.
func findKey(keys []string, typed string) (string, bool) {
	if slices.Contains(keys, typed) {
		return typed, true
	}
	if i := slices.IndexFunc(keys, func(key string) bool { return strings.EqualFold(key, unquote.Replace(typed)) }); i >= 0 {
		return keys[i], true
	}
	return "", false
}

func readStatus(v *tomlfile.Value) *solvers.Status {
	status, err := options.ParseKeyword[solvers.Status](v.Text())
	if err != nil && !v.Faulty() {
		v.Errorf("status: %v", err)
	}
	return &status
}

func (x *expectation) readValues(t *tomlfile.Value) []expected {
	var values []expected
	for _, q := range quantities {
		v := t.Get(q.key)
		if v == nil {
			continue
		}
		if q.names == nil {
			values = append(values, expected{q, "", readNumber(v, Real)})
			continue
		}
		for _, entry := range v.Names() {
			x.checkName(entry, q.key, entry.Key(), q.names)
			values = append(values, expected{q, entry.Key(), readNumber(entry, Real)})
		}
	}
	return values
}

// checkName notes a name that one of the expectation's cases lacks.
func (x *expectation) checkName(v *tomlfile.Value, key, name string, names func(*economy.Economy) []string) {
	for _, c := range x.cases {
		if c.samples == nil || v.Faulty() {
			continue
		}
		if valid := names(c.samples[len(c.samples)-1]); !slices.Contains(valid, name) {
			v.Errorf("%s: case %.80q has no %.80q%s", key, c.name, name, text.Hint(name, valid))
		}
	}
}

func (x *expectation) readTolerance(t *tomlfile.Value, needed bool) {
	tolerance, decimals := t.Get("tolerance"), t.Get("decimals")
	x.decimals = -1
	switch {
	case tolerance != nil && decimals != nil:
		t.Errorf("give a tolerance or decimals, not both")
	case tolerance != nil:
		if x.tolerance = readNumber(tolerance, Real); x.tolerance < 0 {
			tolerance.Errorf("tolerance cannot be negative")
		}
	case decimals != nil:
		n := decimals.Int()
		if n < 0 || n > 15 {
			decimals.Errorf("decimals must be from 0 to 15, not %d", n)
		}
		x.decimals, x.tolerance = int(n), 0.5*math.Pow10(-int(n))
	case needed:
		t.Errorf("the values need a tolerance, or the decimals to which they were printed")
	}
}

// covers reports whether the expectation is about the row's run.
func (x *expectation) covers(row *Row) bool {
	return slices.ContainsFunc(x.cases, func(c *caseDef) bool { return c.name == row.Case }) &&
		slices.ContainsFunc(x.methods, func(m *methodDef) bool { return m.name == row.Method }) &&
		!slices.ContainsFunc(x.where, func(want Setting) bool { return !row.has(want) })
}

func (r *Row) has(want Setting) bool {
	if want.Name == "seed" {
		return r.Seed == some(int64(want.Number))
	}
	// A range's values may have more digits than anyone would type.
	got, ok := r.Setting(want.Name)
	return ok && got.Text == want.Text && math.Abs(got.Number-want.Number) <= 1e-12*math.Abs(want.Number)
}
