package calibrate

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/input/sheet"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/text"
)

// An account is known by its role too, since one code may name both an industry and a commodity.
type account struct {
	role role
	name string
}

// A payment is a cell: from its column's account to its row's, by their numbers.
type payment struct {
	from, to int
	amount   float64
}

// A matrix is the table's accounts after merging, with their payments.
type matrix struct {
	*recipe
	file     string
	accounts []account
	numbers  map[account]int
	// merged has the account that each label of the table became.
	merged   map[account]int
	payments []payment
	notes    []string
	changed  bool
}

func (m *matrix) notef(format string, args ...any) {
	m.notes = append(m.notes, fmt.Sprintf(format, args...))
}

func readMatrix(r *recipe) (*matrix, error) {
	m := &matrix{recipe: r, numbers: map[account]int{}, merged: map[account]int{}}
	use, err := m.readTable(r.root.Get("file"), r.root.Get("sheet").Text())
	if err != nil {
		return nil, err
	}
	m.file = use.Name
	tables := []*table{use}
	if v := r.root.Get("make"); v != nil {
		supply, err := m.readTable(v, "")
		if err != nil {
			return nil, err
		}
		tables = append(tables, supply)
		pairWithMake(use, supply)
	}
	m.pair(use)
	var mistakes []error
	for _, t := range tables {
		mistakes = append(mistakes, t.checkRoles())
	}
	m.checkPatterns(tables)
	if err := errors.Join(r.root.Err(), errors.Join(mistakes...)); err != nil {
		return nil, err
	}
	for _, t := range tables {
		if err := m.add(t); err != nil {
			return nil, err
		}
	}
	m.net()
	noteUnused(m, r.roles)
	noteUnused(m, r.merges)
	return m, r.root.Err()
}

func (m *matrix) readTable(key *tomlfile.Value, title string) (*table, error) {
	s, err := m.open(key.Text(), title)
	if err != nil {
		key.Errorf("%v", err)
		return nil, m.root.Err()
	}
	t, err := m.newTable(s)
	if err != nil {
		return nil, err
	}
	for _, labels := range [][]label{t.rows, t.columns} {
		for k := range labels {
			labels[k].role = match(m.roles, labels[k].name)
		}
	}
	return t, nil
}

// pairWithMake takes a make table's rows for activities and its columns for
// commodities, there and in the use table.
func pairWithMake(use, supply *table) {
	assign := func(r role, in, also []label) {
		names := map[string]bool{}
		for k := range in {
			if in[k].role != ignored {
				in[k].role, names[in[k].name] = r, true
			}
		}
		for k := range also {
			if names[also[k].name] {
				also[k].role = r
			}
		}
	}
	assign(activity, supply.rows, use.columns)
	assign(commodity, supply.columns, use.rows)
}

// pair makes sectors of the first rows and columns that are not ignored.
func (m *matrix) pair(t *table) {
	row, column := 0, 0
	for range m.paired {
		for row < len(t.rows) && t.rows[row].role == ignored {
			row++
		}
		for column < len(t.columns) && t.columns[column].role == ignored {
			column++
		}
		if row == len(t.rows) || column == len(t.columns) || t.rows[row].role > sector || t.columns[column].role > sector {
			m.root.Get("paired").Errorf("paired is %d, but the table has fewer sectors before its other accounts", m.paired)
			return
		}
		t.rows[row].role, t.columns[column].role, t.columns[column].name = sector, sector, t.rows[row].name
		row, column = row+1, column+1
	}
}

// checkPatterns notes each exact name that the tables lack, which is likely misspelt.
func (m *matrix) checkPatterns(tables []*table) {
	var names []string
	for _, t := range tables {
		for _, l := range slices.Concat(t.rows, t.columns) {
			if l.role == 0 {
				names = append(names, l.name)
			}
		}
	}
	for _, p := range m.roles {
		if !p.used && len(names) > 0 && text.Nearest(p.Text(), names) != "" {
			p.Errorf("the table has no account %q%s", p.Text(), text.Hint(p.Text(), names))
		}
	}
}

func noteUnused[T comparable](m *matrix, all []pattern[T]) {
	for _, p := range all {
		if !p.used {
			m.notef("%q, under %v, fits no account", p.Text(), p.meaning)
		}
	}
}

// number returns the account that a label is merged into.
func (m *matrix) number(l label) int {
	a := account{l.role, cmp.Or(match(m.merges, l.name), l.name)}
	if _, known := m.numbers[a]; !known {
		m.numbers[a], m.accounts = len(m.accounts), append(m.accounts, a)
	}
	m.merged[account{l.role, l.name}] = m.numbers[a]
	return m.numbers[a]
}

// meaningful reports whether the model has a place for a payment from one role to another.
func meaningful(from, to role) bool {
	switch from {
	case activity, sector:
		return to != household && to != enterprise && to != investment
	case commodity:
		return to != household && to != enterprise && to != investment && to != factor
	case household, government, investment, world:
		return true
	}
	return to != activity && to != commodity && to != sector
}

// add adds a table's cells. A negative trade cell is a payment the other way.
func (m *matrix) add(t *table) error {
	cells, err := t.dropIgnored(m.notation)
	if err != nil {
		return err
	}
	var receivers, payers []int
	for _, l := range t.rows {
		receivers = append(receivers, m.number(l))
	}
	for _, l := range t.columns {
		payers = append(payers, m.number(l))
	}
	var misplaced []error
	misplacedIfTransposed := 0
	for r, row := range t.rows {
		for c, column := range t.columns {
			p := payment{payers[c], receivers[r], cells[r][c]}
			if p.amount == 0 || math.IsNaN(p.amount) {
				continue
			}
			if !meaningful(row.role, column.role) {
				misplacedIfTransposed++
			}
			if !meaningful(column.role, row.role) {
				misplaced = append(misplaced, fmt.Errorf("%s, cell %s: %q, in %v, pays %q, in %v, which the model has no place for; check their roles",
					t.Name, sheet.Address(row.index, column.index), column.name, column.role, row.name, row.role))
			}
			if trade := row.role == world && column.role.isGoods() || column.role == world && row.role.isGoods(); trade && p.amount < 0 {
				p = payment{p.to, p.from, -p.amount}
			}
			m.payments = append(m.payments, p)
		}
	}
	if len(misplaced) > 2*misplacedIfTransposed {
		return fmt.Errorf("%s: the table seems to be transposed, or its roles are wrong: a cell must be a payment from its column to its row\n%w", t.Name, misplaced[0])
	}
	return errors.Join(misplaced[:min(len(misplaced), mostShown)]...)
}

func (r role) isGoods() bool { return r == commodity || r == sector }

// net adds up the payments between each two accounts. A negative make cell is then an input.
func (m *matrix) net() {
	type pair struct{ from, to int }
	for _, transposed := range []bool{false, true} {
		sums := make(map[pair]float64, len(m.payments))
		for _, p := range m.payments {
			if transposed && p.amount < 0 && m.accounts[p.from].role == commodity && m.accounts[p.to].role == activity {
				p = payment{p.to, p.from, -p.amount}
			}
			sums[pair{p.from, p.to}] += p.amount
		}
		m.payments = m.payments[:0]
		for _, k := range slices.SortedFunc(maps.Keys(sums), func(a, b pair) int { return cmp.Or(a.from-b.from, a.to-b.to) }) {
			if sums[k] != 0 {
				m.payments = append(m.payments, payment{k.from, k.to, sums[k]})
			}
		}
	}
}
