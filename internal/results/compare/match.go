package compare

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/store"
)

// A matching pairs the runs of two results.
type matching struct {
	columns        []harness.Column  // swept in either result
	partner        map[string]string // from old run id to new
	taken          map[string]bool   // the new ids that have a partner
	edited         int               // pairs whose ids differ
	missing, added []Difference
}

type run struct {
	id, label string
	// content is set for a method with no name: all that says which run it is, but for the method's number.
	content string
}

// unnamed matches the names that methods get from their places in the file.
var unnamed = regexp.MustCompile(`^method-\d+$`)

// match pairs runs by id, then those of unnamed methods by their options, and the rest by label.
// So a run whose economy was
// edited is compared with what it was, and is not just reported missing.
func match(before, after *store.Result) (*matching, error) {
	m := &matching{partner: map[string]string{}, taken: map[string]bool{}}
	for _, c := range slices.Concat(before.Columns, after.Columns) {
		if c.Swept && !slices.ContainsFunc(m.columns, func(have harness.Column) bool { return have.Name == c.Name }) {
			m.columns = append(m.columns, c)
		}
	}
	old, err := m.list(before)
	if err != nil {
		return nil, err
	}
	now, err := m.list(after)
	if err != nil {
		return nil, err
	}
	old, now = m.pair(old, now, func(r run) string { return r.id })
	old, now = m.pair(old, now, func(r run) string { return r.content })
	same := len(m.partner)
	old, now = m.pair(old, now, func(r run) string { return r.label })
	m.edited = len(m.partner) - same
	for _, r := range old {
		m.missing = append(m.missing, Difference{Run: r.label})
	}
	for _, r := range now {
		m.added = append(m.added, Difference{Run: r.label})
	}
	return m, nil
}

func (m *matching) list(result *store.Result) ([]run, error) {
	runs := make([]run, 0, result.Len())
	for row, err := range result.Runs() {
		if err != nil {
			return nil, err
		}
		r := run{id: row.RunID, label: label(&row, m.columns)}
		if unnamed.MatchString(row.Method) {
			// A release before there were starts has no column for the default one.
			settings := slices.DeleteFunc(slices.Clone(row.Settings), func(s harness.Setting) bool { return s.Name == "start" && s.Text == "default" })
			r.content = fmt.Sprintf("%q %v %#v", row.Case, row.Seed, settings)
		}
		runs = append(runs, r)
	}
	return runs, nil
}

// pair joins runs that have the same key, unless it is empty, and returns those left over.
func (m *matching) pair(old, now []run, key func(run) string) (_, _ []run) {
	ids := make(map[string]string, len(now))
	for _, r := range now {
		ids[key(r)] = r.id
	}
	old = slices.DeleteFunc(old, func(r run) bool {
		id, ok := ids[key(r)]
		if ok = ok && key(r) != ""; ok {
			m.partner[r.id], m.taken[id] = id, true
			delete(ids, key(r))
		}
		return ok
	})
	return old, slices.DeleteFunc(now, func(r run) bool { return m.taken[r.id] })
}

// label names a run, as in `case=table-1 method="my scarf" grid=100`.
func label(row *harness.Row, columns []harness.Column) string {
	var parts []string
	for name, value := range store.Coordinates(row, columns) {
		if strings.ContainsAny(value, ` "`) {
			value = strconv.Quote(value)
		}
		parts = append(parts, name+"="+value)
	}
	return strings.Join(parts, " ")
}
