package calibrate

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/input/sheet"
)

// A table is a sheet with its labels found.
type table struct {
	*sheet.Sheet
	rows, columns []label
}

// A label heads a row or a column.
type label struct {
	name string
	// index is the row or column, and address the label's cell.
	index   int
	address string
	role    role
}

// open reads the file that one of the recipe's keys names.
func (r *recipe) open(path, title string) (*sheet.Sheet, error) {
	data, err := r.read(path)
	if err != nil {
		return nil, err
	}
	return sheet.Parse(path, data, title)
}

// newTable finds the labels that start from the recipe's corner, up to the first blank one.
func (r *recipe) newTable(s *sheet.Sheet) (*table, error) {
	t := &table{Sheet: s}
	for row := r.bottom + 1; ; row++ {
		name := join(r.left, r.right, func(column int) string { return s.Label(row, column) })
		if name == "" {
			break
		}
		t.rows = append(t.rows, label{name: name, index: row, address: sheet.Address(row, r.left)})
	}
	for column := r.right + 1; ; column++ {
		name := join(r.top, r.bottom, func(row int) string { return s.Label(row, column) })
		if name == "" {
			break
		}
		t.columns = append(t.columns, label{name: name, index: column, address: sheet.Address(r.top, column)})
	}
	if len(t.rows) == 0 || len(t.columns) == 0 {
		return nil, s.Errorf(r.top, r.left, "no labels run from here both down and to the right; set corner to the cell where they meet")
	}
	return t, t.checkEnd(r.right)
}

// checkEnd refuses a table that a blank line has cut short: the next label, on
// either side, is an account of the other side that this one lacks.
func (t *table) checkEnd(labelColumn int) error {
	has := func(labels []label, name string) bool {
		return slices.ContainsFunc(labels, func(l label) bool { return l.name == name })
	}
	const message = "the table ends at the blank label before this cell, yet %q is one of its accounts; delete the blank %s"
	if row := t.rows[len(t.rows)-1].index + 2; has(t.columns, t.Label(row, labelColumn)) && !has(t.rows, t.Label(row, labelColumn)) {
		return t.Errorf(row, labelColumn, message, t.Label(row, labelColumn), "row")
	}
	labelRow, column := t.rows[0].index-1, t.columns[len(t.columns)-1].index+2
	if name := t.Label(labelRow, column); has(t.rows, name) && !has(t.columns, name) {
		return t.Errorf(labelRow, column, message, name, "column")
	}
	return nil
}

// join puts dots between a label's parts. A part that is blank or repeated, as in a merged cell, is left out.
func join(first, last int, part func(int) string) string {
	var parts []string
	for k := first; k <= last; k++ {
		if p := part(k); p != "" {
			parts = append(parts, p)
		}
	}
	return strings.Join(slices.Compact(parts), ".")
}

// mostShown limits the labels or cells that one message lists.
const mostShown = 12

// checkRoles reports the labels that have no role, or that come twice.
func (t *table) checkRoles() error {
	var mistakes []error
	told := map[string]bool{}
	for _, labels := range [][]label{t.rows, t.columns} {
		seen := map[string]string{}
		for _, l := range labels {
			switch first, repeated := seen[l.name]; {
			case l.role == 0 && !told[l.name]:
				mistakes = append(mistakes, fmt.Errorf("%s, cell %s: the account %q has no role; list it in [accounts], under ignore if it is a total", t.Name, l.address, l.name))
			case l.role != 0 && l.role != ignored && repeated:
				mistakes = append(mistakes, fmt.Errorf("%s, cell %s: the account %q is also at %s; give each its own label", t.Name, l.address, l.name, first))
			}
			seen[l.name], told[l.name] = l.address, told[l.name] || l.role == 0
		}
	}
	if more := len(mistakes) - mostShown; more > 0 {
		mistakes = append(mistakes[:mostShown], fmt.Errorf("%s: and %d more such accounts", t.Name, more))
	}
	return errors.Join(mistakes...)
}

// dropIgnored leaves only the accounts, and returns their cells.
func (t *table) dropIgnored(notation sheet.Notation) ([][]float64, error) {
	indices := func(labels *[]label) (kept []int) {
		*labels = slices.DeleteFunc(*labels, func(l label) bool { return l.role == ignored })
		for _, l := range *labels {
			kept = append(kept, l.index)
		}
		return kept
	}
	return t.Numbers(indices(&t.rows), indices(&t.columns), notation)
}
