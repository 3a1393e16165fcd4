package economy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/walraslab/walraslab/internal/enum"
	"github.com/walraslab/walraslab/internal/text"
)

// String returns the form's keyword in a file, such as "cobb-douglas".
func (f Form) String() string {
	if f < Activity || f > Calibrated {
		return fmt.Sprintf("Form(%d)", int(f))
	}
	return [...]string{Activity: "activity", Leontief: "leontief", CobbDouglas: "cobb-douglas", CES: "ces", Calibrated: "calibrated"}[f]
}

// taxBases are the keywords of a tax's "on".
var taxBases = enum.Names[TaxBase]{OnInputs: "inputs", OnOutputs: "outputs", OnPurchases: "purchases"}

// String returns the base's keyword in a file, such as "inputs".
func (b TaxBase) String() string { return taxBases.String(b) }

// A role is a kind of named table in a file: producer, consumer or tax. An
// agent's role has the forms open to it, and the keys that each form takes
// beside name and type.
type role struct {
	name     string
	keys     [Calibrated + 1][]string // nil for a form that is not open to it
	allKeys  []string                 // those that any form takes
	nestKeys []string
}

var (
	producers = newRole("producer", [...][]string{
		Activity:    {"net"},
		CobbDouglas: {"output", "inputs", "scale", "emits"},
		CES:         {"output", "inputs", "scale", "elasticity", "emits"},
		Calibrated:  {"inputs", "outputs", "elasticity", "transformation", "reference_prices", "nest", "emits"},
	}, "name", "parent", "inputs", "elasticity", "outputs", "transformation")
	consumers = newRole("consumer", [...][]string{
		Leontief:    {"weights", "endowment", "money", "tax_rate", "fixed_purchases", "tolerance"},
		CobbDouglas: {"weights", "endowment", "money", "tax_rate", "fixed_purchases", "tolerance"},
		CES:         {"weights", "endowment", "money", "tax_rate", "fixed_purchases", "tolerance", "elasticity"},
		Calibrated: {"purchases", "elasticity", "reference_prices", "nest",
			"endowment", "money", "tax_rate", "fixed_purchases", "tolerance"},
	}, "name", "parent", "purchases", "elasticity")
	taxes = &role{name: "tax"}
)

func newRole(name string, keys [Calibrated + 1][]string, nestKeys ...string) *role {
	all := slices.Concat(keys[:]...)
	slices.Sort(all)
	return &role{name, keys, slices.Compact(all), nestKeys}
}

func (r *role) has(f Form) bool { return f >= Activity && f <= Calibrated && r.keys[f] != nil }

func (r *role) takes(f Form, key string) bool { return r.has(f) && slices.Contains(r.keys[f], key) }

// label heads the messages about the i-th table of a kind, such as "producer".
func label(kind string, i int, name string) string {
	if nameFault(name) != "" {
		return kind + " " + strconv.Itoa(i+1)
	}
	return kind + " " + strconv.Quote(name)
}

// form finds the form with a keyword, whatever its letter case and hyphens.
func (r *role) form(keyword string) (Form, bool) {
	for f := Activity; f <= Calibrated; f++ {
		if r.has(f) && squeeze(f.String()) == squeeze(keyword) {
			return f, true
		}
	}
	return 0, false
}

func squeeze(keyword string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Dash, unicode.White_Space) || r == '_' {
			return -1
		}
		return unicode.ToLower(r)
	}, keyword)
}

// unknownForm explains that a keyword is none of the role's forms.
func (r *role) unknownForm(keyword string) string {
	if r == producers && squeeze(keyword) == Leontief.String() {
		return `type "leontief" is for consumers; a producer with fixed proportions is an "activity", or "ces" with elasticity 0`
	}
	return fmt.Sprintf("unknown type %.80q%s", keyword, text.Hint(keyword, r.keywords()))
}

func (r *role) keywords() []string {
	var keywords []string
	for f := Activity; f <= Calibrated; f++ {
		if r.has(f) {
			keywords = append(keywords, f.String())
		}
	}
	return keywords
}

// misplaced explains that a key belongs to another form than f.
func (r *role) misplaced(f Form, key string) string {
	return fmt.Sprintf("%s does not apply to type %q, which takes %s", key, f, strings.Join(r.keys[f], ", "))
}
