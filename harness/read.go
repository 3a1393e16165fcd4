package harness

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/walraslab/walraslab/internal/lookup"
	"github.com/walraslab/walraslab/internal/method"
	"github.com/walraslab/walraslab/internal/tomlfile"
)

// Load reads a built-in experiment by name, or an experiment file and the
// economy files that it names. The error gives all of their mistakes, one to a
// line, as "file:line: message".
func Load(name string) (*Plan, error) {
	file, err := lookup.Experiment(name)
	if err != nil {
		return nil, err
	}
	return Parse(file.Path, file.Data)
}

// Parse is [Load] for a file's content. The path appears in messages, names an
// experiment that has no name, and says where relative paths start.
func Parse(path string, data []byte) (*Plan, error) {
	root, err := tomlfile.Parse(path, data)
	if err != nil {
		return nil, err
	}
	if root.Get("consumer") != nil && root.Get("case") == nil {
		return nil, fmt.Errorf("%s: this is an economy, not an experiment; solve it, or name it in an experiment's [[case]]", path)
	}
	r := reader{Plan: &Plan{source: root}, path: path, economies: map[string]*base{}}
	root.Only("name", "description", "repeats", "timeout", "case", "method", "expect")
	r.readHeading(root)
	r.readCases(root)
	r.readMethods(root)
	if r.withinLimit(root) {
		r.layOut()
	}
	r.readExpectations(root)
	if err := errors.Join(append([]error{root.Err()}, r.elsewhere...)...); err != nil {
		return nil, err
	}
	return r.Plan, nil
}

// A reader fills a plan from a file. It notes mistakes and carries on, leaving
// out what depends on them.
type reader struct {
	*Plan
	path      string
	economies map[string]*base // by name as written; nil if faulty
	elsewhere []error          // the mistakes of economy files
}

func (r *reader) dir() string { return filepath.Dir(r.path) }

func (r *reader) readHeading(root *tomlfile.Value) {
	name := root.Get("name")
	r.Name, r.Description = lookup.Stem(r.path), root.Get("description").Text()
	if name != nil {
		r.Name = name.Text()
	}
	if why := unfitForFolder(r.Name); why != "" && !name.Faulty() {
		cmp.Or(name, root).Errorf("the name %.80q cannot name the result folder: it %s", r.Name, why)
	}

	r.Repeats = 1
	if v := root.Get("repeats"); v != nil {
		n := v.Int()
		if r.Repeats = int(n); (n < 1 || n > method.MaxRepeats) && !v.Faulty() {
			v.Errorf("repeats must be from 1 to %d, not %d", method.MaxRepeats, n)
		}
	}

	r.Timeout = time.Minute
	if v := root.Get("timeout"); v.Kind() != tomlfile.None {
		var err error
		if r.Timeout, err = time.ParseDuration(strings.ToLower(strings.ReplaceAll(v.String(), " ", ""))); err != nil || r.Timeout <= 0 {
			v.Errorf(`timeout must be a positive time with its unit, such as "90s", "2.5m" or "1h"`)
		}
	}
}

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

// name returns the table's name, or else the fallback.
func (seen register) name(table *tomlfile.Value, what, fallback string) string {
	name, at := fallback, table
	if v := table.Get("name"); v != nil {
		name, at = v.Text(), v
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
			item.Errorf("there is no %s %.80q%s", what, name, tomlfile.Hint(name, names))
		}
	}
	return chosen
}

// withinLimit refuses too large an experiment before any of it is laid out.
func (r *reader) withinLimit(root *tomlfile.Value) bool {
	runs := 0.0
	for _, m := range r.methods {
		for _, c := range m.cases {
			runs += c.sweep.size() * m.sweep.size()
		}
	}
	if runs > maxRuns {
		root.Errorf("the experiment asks for %.15g runs, and the limit is %d", runs, maxRuns)
	}
	return runs <= maxRuns
}
