// Package table writes one table as booktabs LaTeX, Markdown or HTML. Whatever
// a cell's text holds, it stays text in all three.
package table

import (
	"math"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
)

// A Table has as many cells in each row as it has headings.
type Table struct {
	Caption  string
	Headings []string
	Rows     [][]Cell
	// Groups is the number of leading columns whose text is left out where it
	// repeats the row above.
	Groups int
}

// A Cell is a text or a number. The zero Cell is a number that does not apply.
type Cell struct {
	text   string
	isText bool
}

// Text makes a cell of words.
func Text(s string) Cell { return Cell{text.Line(s), true} }

// Number makes a cell with some significant digits.
func Number(x float64, digits int) Cell { return numeric(x, text.Number(x, digits)) }

// Scientific makes a cell with two digits and a power of ten, for a column whose
// numbers differ widely in size.
func Scientific(x float64) Cell { return numeric(x, text.Scientific(x, 2)) }

// Ratio makes a cell such as "3/4".
func Ratio(part, whole int) Cell { return Cell{text: text.Count(part) + "/" + text.Count(whole)} }

// Fixed makes a cell with some decimals.
func Fixed(x float64, decimals int) Cell { return numeric(x, text.Fixed(x, decimals)) }

// Percent makes a cell of a share.
func Percent(share float64) Cell { return numeric(share, text.Percent(share)) }

// Count makes a cell of a whole number.
func Count(n int) Cell { return Cell{text: text.Count(n)} }

func numeric(x float64, text string) Cell {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{}
	}
	return Cell{text: text}
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Compact drops the columns that are empty in every row.
func (t Table) Compact() Table {
	compact := Table{Caption: t.Caption, Rows: make([][]Cell, len(t.Rows)), Groups: t.Groups}
	for j, heading := range t.Headings {
		if !t.has(j, func(c Cell) bool { return c.text != "" }) {
			continue
		}
		compact.Headings = append(compact.Headings, heading)
		for i, row := range t.Rows {
			compact.Rows[i] = append(compact.Rows[i], row[j])
		}
	}
	return compact
}

func (t Table) has(column int, test func(Cell) bool) bool {
	for _, row := range t.Rows {
		if test(row[column]) {
			return true
		}
	}
	return false
}

// align picks, for each column, the mark of text or that of numbers.
func (t Table) align(text, number string) []string {
	marks := make([]string, len(t.Headings))
	for j := range marks {
		marks[j] = number
		if t.has(j, func(c Cell) bool { return c.isText }) {
			marks[j] = text
		}
	}
	return marks
}

// A format says how cells are written.
type format struct {
	text   func(string) string
	number func(mantissa, exponent string) string
	none   string
}

func (t Table) headings(f format) []string {
	cells := make([]string, len(t.Headings))
	for j, heading := range t.Headings {
		cells[j] = f.text(text.Line(heading))
	}
	return cells
}

// row writes the cells of row i, and says whether it starts a group after the first.
func (t Table) row(i int, f format) (cells []string, parted bool) {
	repeats := i > 0
	for j, c := range t.Rows[i] {
		repeats = repeats && j < t.Groups && c == t.Rows[i-1][j]
		switch {
		case repeats:
			cells = append(cells, "")
		case c.isText:
			cells = append(cells, f.text(c.text))
		case c.text == "":
			cells = append(cells, f.none)
		default:
			mantissa, exponent, _ := strings.Cut(c.text, "e")
			cells = append(cells, f.number(mantissa, exponent))
		}
	}
	return cells, i > 0 && t.Groups > 0 && t.Rows[i][0] != t.Rows[i-1][0]
}
