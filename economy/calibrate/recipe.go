package calibrate

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/enum"
	"github.com/walraslab/walraslab/internal/input/sheet"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// A role is what an account is in the economy.
type role int

const (
	activity role = iota + 1
	commodity
	sector // both at once
	factor
	household
	enterprise
	government
	investment
	world
	importedInputs
	tax
	tariff
	ignored
)

// roleKeys are the keys of [accounts].
var roleKeys = enum.Names[role]{"", "activities", "commodities", "sectors", "factors", "households", "enterprises",
	"government", "investment", "world", "imported_inputs", "taxes", "tariffs", "ignore"}

func (r role) String() string { return roleKeys.String(r) }

// unsortedKey holds the accounts of a draft.
const unsortedKey = "unsorted"

// A recipe keeps its values, for the lines of mistakes that only the table can show.
type recipe struct {
	root *tomlfile.Value
	read func(path string) ([]byte, error)

	// top, left, bottom and right bound the corner, where the labels meet.
	top, left, bottom, right int
	paired                   int
	notation                 sheet.Notation
	balance                  bool

	roles  []pattern[role]
	merges []pattern[string]
}

// A pattern is a name, in which * stands for any text, and what it means.
type pattern[T comparable] struct {
	*tomlfile.Value
	meaning T
	used    bool
}

var (
	recipeKeys = []string{"name", "description", "source", "file", "sheet", "corner", "paired", "make", "thousands", "decimal",
		"balance", "immobile", "accounts", "merge", "factor_taxes", "elasticities", "discharges"}
	defaultElasticities = map[string]float64{"inputs": 0, "factors": 1, "outputs": 0, "imports": 2, "exports": 2, "consumption": 1}
	elasticityKeys      = []string{"inputs", "factors", "outputs", "imports", "exports", "consumption"}
)

func parseRecipe(name string, data []byte) (*recipe, error) {
	root, err := tomlfile.Small.Parse(name, data)
	if err != nil {
		return nil, err
	}
	if root.Get("consumer") != nil || root.Get("case") != nil {
		root.Errorf("this is an economy or an experiment, not a recipe")
		return nil, root.Err()
	}
	root.Only(recipeKeys...)
	r := &recipe{root: root, balance: root.Get("balance").Bool(), paired: int(root.Get("paired").Int())}
	root.Need("file").Text()
	for _, key := range []string{"name", "description", "source", "sheet", "make"} {
		root.Get(key).Text()
	}
	root.Get("immobile").Texts()
	if r.paired < 0 {
		root.Get("paired").Errorf("paired counts sectors, and cannot be %d", r.paired)
	}
	r.readCorner(root.Get("corner"))
	r.readNotation()
	r.readAccounts(root.Need("accounts"))
	for _, v := range root.Get("merge").Names() {
		r.merges = append(r.merges, patterns(v, v.Key())...)
	}
	for _, v := range root.Get("factor_taxes").Names() {
		v.Text()
	}
	r.checkElasticities(root.Get("elasticities"))
	checkDischarges(root.Get("discharges"))
	return r, root.Err()
}

func (r *recipe) readCorner(v *tomlfile.Value) {
	first, last, _ := strings.Cut(cmp.Or(v.Text(), "A1"), ":")
	var errFirst, errLast error
	r.top, r.left, errFirst = sheet.ParseAddress(first)
	r.bottom, r.right, errLast = sheet.ParseAddress(cmp.Or(last, first))
	const mostLabels = 8
	rows, columns := r.bottom-r.top+1, r.right-r.left+1
	if errFirst != nil || errLast != nil || min(rows, columns) < 1 || max(rows, columns) > mostLabels {
		v.Errorf(`corner must be the cell where the labels meet, as "A1", or for two rows and columns of labels "A1:B2"; not %.80q`, v.Text())
	}
}

func (r *recipe) readNotation() {
	r.notation.Advice = `say which in the recipe, with thousands = "MARK" or decimal = "MARK"`
	for key, mark := range map[string]*string{"thousands": &r.notation.Thousands, "decimal": &r.notation.Decimal} {
		switch v := r.root.Get(key); {
		case v.Text() == "," || v.Text() == ".":
			*mark = v.Text()
		case v.Kind() == tomlfile.Text && (key == "decimal" || !slices.Contains([]string{" ", "'"}, v.Text())):
			v.Errorf(`%s must be "," or ".", not %.80q`, key, v.Text())
		}
	}
	if mark := r.notation.Decimal; mark != "" && mark == r.notation.Thousands {
		r.root.Get("decimal").Errorf("decimal and thousands cannot both be %q", mark)
	}
}

func (r *recipe) readAccounts(accounts *tomlfile.Value) {
	accounts.Misplaced("to the whole recipe; move it above the first [header]", "file", "sheet", "corner", "paired", "make", "thousands", "balance", "immobile")
	accounts.Only(append(slices.Clone(roleKeys[1:]), unsortedKey)...)
	if unsorted := accounts.Get(unsortedKey); len(unsorted.List()) > 0 {
		unsorted.Errorf("%d accounts are still unsorted; move each to the list for its role", len(unsorted.List()))
	}
	for k := activity; k <= ignored; k++ {
		r.roles = append(r.roles, patterns(accounts.Get(k.String()), k)...)
	}
}

func patterns[T comparable](list *tomlfile.Value, meaning T) (all []pattern[T]) {
	for _, v := range list.List() {
		v.Text()
		all = append(all, pattern[T]{Value: v, meaning: meaning})
	}
	return all
}

// matches reports whether a name fits a pattern, in which only * is special.
func matches(pattern, name string) bool {
	parts := strings.Split(pattern, "*")
	name, ok := strings.CutPrefix(name, parts[0])
	if len(parts) == 1 {
		return ok && name == ""
	}
	for _, part := range parts[1 : len(parts)-1] {
		var found bool
		_, name, found = strings.Cut(name, part)
		ok = ok && found
	}
	return ok && strings.HasSuffix(name, parts[len(parts)-1])
}

// match returns what the patterns say of a label, or the zero T. An exact name
// wins. Two that disagree are a mistake, since either could be the wrong one.
func match[T comparable](all []pattern[T], label string) (meaning T) {
	for _, exact := range []bool{true, false} {
		var first *pattern[T]
		for k := range all {
			p := &all[k]
			if text := strings.Join(strings.Fields(p.Text()), " "); exact && text != label || !matches(text, label) {
				continue
			}
			if p.used = true; first == nil {
				first = p
			} else if first.meaning != p.meaning {
				p.Errorf("%q fits both %q, in %v, and %q, in %v; list it by its exact name in one of them", label, first.Text(), first.meaning, p.Text(), p.meaning)
			}
		}
		if first != nil {
			return first.meaning
		}
	}
	return meaning
}

// atLeast reads a finite number, and notes a mistake if it is below the least.
func atLeast(v *tomlfile.Value, least float64) float64 {
	x := v.Float()
	if v != nil && !v.Faulty() && (!(x >= least) || math.IsInf(x, 1)) {
		bound := "0 or more"
		if least > 0 {
			bound = "above 0"
		}
		v.Errorf("%s must be a finite number, %s, not %g", v.Path(), bound, x)
	}
	return x
}

func positive(v *tomlfile.Value) float64 { return atLeast(v, math.SmallestNonzeroFloat64) }

func (r *recipe) checkElasticities(table *tomlfile.Value) {
	table.Only(elasticityKeys...)
	for _, v := range table.Entries() {
		if v.Kind() != tomlfile.Table {
			atLeast(v, 0)
			continue
		}
		for _, entry := range v.Names() {
			atLeast(entry, 0)
		}
	}
}

// elasticity returns one kind for an account.
func (r *recipe) elasticity(kind, account string) float64 {
	v := r.root.Get("elasticities").Get(kind)
	if v.Kind() == tomlfile.Table {
		v = cmp.Or(v.Entry(account), v.Entry("default"))
	}
	if v == nil {
		return defaultElasticities[kind]
	}
	return v.Float()
}
