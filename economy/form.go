package economy

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/walraslab/walraslab/internal/text"
)

// String returns the form's keyword in a file, such as "cobb-douglas".
func (f Form) String() string {
	if f < Activity || f > CES {
		return fmt.Sprintf("Form(%d)", int(f))
	}
	return [...]string{Activity: "activity", Leontief: "leontief", CobbDouglas: "cobb-douglas", CES: "ces"}[f]
}

// A role is that of a producer or of a consumer: the forms open to it, and the
// keys that each form takes beside name and type.
type role struct {
	name string
	keys [CES + 1][]string // nil for a form that is not open to it
}

var (
	producers = &role{"producer", [...][]string{
		Activity:    {"net"},
		CobbDouglas: {"output", "inputs", "scale"},
		CES:         {"output", "inputs", "scale", "elasticity"},
	}}
	consumers = &role{"consumer", [...][]string{
		Leontief:    {"weights", "endowment", "money", "tax_rate"},
		CobbDouglas: {"weights", "endowment", "money", "tax_rate"},
		CES:         {"weights", "endowment", "money", "tax_rate", "elasticity"},
	}}
)

func (r *role) has(f Form) bool { return f >= Activity && f <= CES && r.keys[f] != nil }

func (r *role) takes(f Form, key string) bool { return r.has(f) && slices.Contains(r.keys[f], key) }

// allKeys lists the keys that any of the role's forms takes.
func (r *role) allKeys() []string {
	keys := slices.Concat(r.keys[:]...)
	slices.Sort(keys)
	return slices.Compact(keys)
}

// label heads the messages about the role's i-th agent.
func (r *role) label(i int, name string) string {
	if nameFault(name) != "" {
		return fmt.Sprintf("%s %d", r.name, i+1)
	}
	return fmt.Sprintf("%s %q", r.name, name)
}

// form finds the form with a keyword, whatever its letter case and hyphens.
func (r *role) form(keyword string) (Form, bool) {
	for f := Activity; f <= CES; f++ {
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
	for f := Activity; f <= CES; f++ {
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
