package harness

import (
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/options"
)

// A methodDef is a [[method]]: its options, and the cases that it runs on.
type methodDef struct {
	name   string
	source *tomlfile.Value
	cases  []*caseDef

	options []*options.Option // in the order of the table of options
	sweep   sweep             // an axis for each
	// faulty is true if an option was left out because of a mistake.
	faulty bool
}

func optionKeys() []string {
	var keys []string
	for _, opt := range options.All() {
		keys = append(keys, opt.Key)
	}
	return keys
}

func (r *reader) readMethods(root *tomlfile.Value) {
	names, keys := register{}, append([]string{"name", "cases"}, optionKeys()...)
	for i, t := range root.Tables("method") {
		t.Misplaced("in a [[case]]", caseKeys...)
		onlyKeys(t, keys...)
		m := &methodDef{source: t}
		for _, opt := range options.All() {
			if v := t.Get(opt.Key); v != nil {
				m.add(opt, readOptionAxis(opt, v))
			}
		}
		r.readCommands(m)
		m.name = names.name(t, "method", fmt.Sprint("method-", i+1))
		t.Label(fmt.Sprintf("method %.80q", m.name))
		m.cases = choose(t.Get("cases"), "case", r.cases, func(c *caseDef) string { return c.name })
		r.methods = append(r.methods, m)
	}
	if len(r.methods) == 0 {
		r.methods = []*methodDef{{name: "default", source: root, cases: r.cases}}
	}
}

func (m *methodDef) add(opt *options.Option, a *axis) {
	if a.source.Faulty() {
		m.faulty = true
	} else {
		m.options, m.sweep = append(m.options, opt), append(m.sweep, a)
	}
}

func readOptionAxis(opt *options.Option, v *tomlfile.Value) *axis {
	switch {
	case opt.Kind() == options.Words && !isListOfLists(v): // one command, not a sweep
		return &axis{name: opt.Key, typ: Text, source: v, list: []Setting{readOption(opt, v)}}
	case opt.Key == programOptions && v.Kind() == tomlfile.Table:
		return readProgramOptions(opt, v)
	}
	a := readAxis(v, opt.Key, typeOf(opt), func(v *tomlfile.Value) Setting { return readOption(opt, v) })
	if a.span.count > 0 {
		for _, end := range []string{"from", "to"} {
			readOption(opt, v.Get(end))
		}
	}
	return a
}

// readOption reads one value, through the same checks as a flag's.
func readOption(opt *options.Option, v *tomlfile.Value) Setting {
	var text string
	switch {
	case opt.Kind() == options.Words && v.Kind() == tomlfile.Text:
		v.Errorf(`%s must be a list of words, as in ["python3", "solve.py"]; it never goes through a shell`, opt.Key)
	case opt.Kind() == options.Words:
		text = options.FormatWords(v.Texts())
	case opt.Kind() == options.Table && v.Kind() != tomlfile.Text:
		var pairs []options.Pair
		literal := literal
		if opt.Key == programOptions {
			literal = programLiteral
		}
		for _, entry := range v.Names() {
			pairs = append(pairs, options.Pair{Name: entry.Key(), Value: literal(entry)})
		}
		text = options.FormatPairs(pairs)
	case typeOf(opt) == Text:
		text = v.Text()
	default:
		text = Setting{Type: typeOf(opt), Number: readNumber(v, typeOf(opt))}.String()
	}
	var o options.Options
	if !v.Faulty() {
		if err := opt.Set(&o, text); err != nil {
			v.Errorf("%s: %v", opt.Key, err)
		}
	}
	return settingOf(opt, &o)
}

// literal returns a number or a word as a flag would have it.
func literal(v *tomlfile.Value) string {
	if v.Kind() == tomlfile.Text {
		return v.Text()
	}
	return Setting{Type: Real, Number: v.Float()}.String()
}

// given returns the options at the places on the method's axes.
func (m *methodDef) given(places []int) (o options.Options) {
	for k, opt := range m.options {
		_ = opt.Set(&o, m.sweep[k].at(places[k]).String()) // checked when read
	}
	return o
}

func (m *methodDef) runsOn(c *caseDef) bool {
	_, found := slices.BinarySearchFunc(m.cases, c, func(a, b *caseDef) int { return a.place - b.place })
	return found
}
