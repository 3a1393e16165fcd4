package harness

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/text"
)

var windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)`)

// unfitForFolder says why a name is not one folder's name on every system.
func unfitForFolder(name string) string {
	banned := func(c rune) bool { return unicode.IsControl(c) || strings.ContainsRune(`/\:*?"<>|`, c) }
	switch i := strings.IndexFunc(name, banned); {
	case name == "":
		return "is empty"
	case i >= 0:
		c, _ := utf8.DecodeRuneInString(name[i:])
		return fmt.Sprintf("holds %q", c)
	case len(name) > 200:
		return "is longer than 200 bytes"
	case strings.Trim(name, ". ") != name:
		return "starts or ends with a dot or a space"
	case windowsDevice.MatchString(name):
		return "is a device's name on Windows"
	}
	return ""
}

// A register keeps the names of cases, or of methods, apart.
type register map[string]*tomlfile.Value

// name returns the table's name, or else the fallback, numbered if it is taken.
func (seen register) name(table *tomlfile.Value, what, fallback string) string {
	name, at := fallback, table
	if v := table.Get("name"); v != nil {
		name, at = v.Text(), v
	} else if first := seen[name]; first != nil && name != "" {
		for n := 2; seen[name] != nil; n++ {
			name = fmt.Sprint(fallback, "-", n)
		}
		table.Warnf("the %s on line %d is named %q, so this one is named %q", what, first.Line(), fallback, name)
	}
	switch first := seen[name]; {
	case at != table && at.Faulty():
	case at != table && strings.TrimSpace(name) == "":
		at.Errorf("the %s's name is empty", what)
	case utf8.RuneCountInString(name) > 200:
		at.Errorf("the %s's name is longer than 200 characters", what)
	case first != nil && name != "":
		at.Errorf("the %s on line %d is also named %q; give each a name of its own", what, first.Line(), name)
	default:
		seen[name] = at
	}
	return name
}

// oneOrMore returns a list's items, or a single value as a list of one.
func oneOrMore(v *tomlfile.Value) []*tomlfile.Value {
	switch v.Kind() {
	case tomlfile.None:
		return nil
	case tomlfile.List:
		if len(v.List()) == 0 && !v.Faulty() {
			v.Errorf("%s is an empty list", v.Path())
		}
		return v.List()
	}
	return []*tomlfile.Value{v}
}

// choose returns the items that v names, or all of them if v is absent.
func choose[T any](v *tomlfile.Value, what string, items []T, nameOf func(T) string) []T {
	if v == nil {
		return items
	}
	names, unmet := make([]string, len(items)), map[string]*tomlfile.Value{}
	for _, item := range oneOrMore(v) {
		unmet[item.Text()] = item
	}
	var chosen []T
	for i, item := range items {
		if names[i] = nameOf(item); unmet[names[i]] != nil {
			chosen = append(chosen, item)
			delete(unmet, names[i])
		}
	}
	for _, item := range oneOrMore(v) {
		if name := item.Text(); unmet[name] == item && !item.Faulty() {
			item.Errorf("there is no %s %.80q%s", what, name, text.Hint(name, names))
		}
	}
	return chosen
}
