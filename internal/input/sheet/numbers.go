package sheet

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
)

// A Notation says how a table writes numbers. The zero Notation leaves it to the cells.
type Notation struct {
	// Thousands is "," or "."; spaces and apostrophes need no mention. Decimal is the other.
	Thousands, Decimal string
	// Advice says how to settle a number that could be read in two ways.
	Advice string
}

// Missing stands for a cell that is blank, NA or a dash.
var Missing = math.NaN()

var blanks = []string{"", "na", "n/a", "n.a.", "-", "--", "–", "—", "−", ".", "..", "...", "…"}

var (
	plain = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	// grouped matches, for each separator, a number that has it between thousands.
	grouped = map[string]*regexp.Regexp{
		",": regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`),
		".": regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
		" ": regexp.MustCompile(`^[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d*)?$`),
	}
	unify = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")
)

// tidy leaves only a cell's sign, digits, points and commas to be understood.
func tidy(cell string) string {
	cell = strings.TrimSpace(cell)
	if !strings.ContainsFunc(cell, func(r rune) bool { return (r < '0' || r > '9') && r != '.' && r != '-' }) {
		return cell
	}
	cell = strings.TrimSpace(unify.Replace(cell))
	if inner, ok := strings.CutPrefix(cell, "("); ok && strings.HasSuffix(inner, ")") { // as accountants write below 0
		cell = "-" + strings.TrimSuffix(inner, ")")
	}
	if grouped[" "].MatchString(cell) {
		return strings.ReplaceAll(cell, " ", "")
	}
	return cell
}

// Numbers reads the cells where some rows meet some columns. A cell with no number is [Missing].
func (s *Sheet) Numbers(rows, columns []int, n Notation) ([][]float64, error) {
	if n.Thousands != "" {
		n.Decimal = map[string]string{",": ".", ".": ","}[n.Thousands]
	}
	if n.Decimal == "" {
		n.Decimal = s.findDecimal(rows, columns)
	}
	const mostShown = 10
	var mistakes []error
	numbers := make([][]float64, len(rows))
	for r, row := range rows {
		numbers[r] = make([]float64, len(columns))
		for c, column := range columns {
			x, err := s.number(row, column, n)
			if numbers[r][c] = x; err != nil && len(mistakes) < mostShown {
				mistakes = append(mistakes, err)
			}
		}
	}
	return numbers, errors.Join(mistakes...)
}

// findDecimal returns the decimal mark if some cell shows it, as 0.125 and 1,5 do but 1.250 does not.
func (s *Sheet) findDecimal(rows, columns []int) string {
	for _, row := range rows {
		for _, column := range columns {
			cell := tidy(s.raw(row, column))
			for _, mark := range []string{".", ","} {
				if strings.Contains(cell, mark) && !grouped[mark].MatchString(cell) && plain.MatchString(strings.Replace(cell, mark, ".", 1)) {
					return mark
				}
			}
		}
	}
	if s.pointIsDecimal {
		return "."
	}
	return ""
}

func (s *Sheet) number(row, column int, n Notation) (float64, error) {
	raw := s.raw(row, column)
	cell := tidy(raw)
	if cell == "" && s.lacksValue(row, column) {
		return 0, s.Errorf(row, column, "the formula has no stored value; open the workbook in a spreadsheet and save it again")
	}
	if len(cell) <= len("n.a.") && slices.Contains(blanks, strings.ToLower(cell)) {
		return Missing, nil
	}
	// A workbook stores its numbers with a point, however it shows them.
	stored := s.workbook != nil && plain.MatchString(cell)
	if !stored && n.Thousands != "" && grouped[n.Thousands].MatchString(cell) {
		cell = strings.ReplaceAll(cell, n.Thousands, "")
	}
	for _, mark := range []string{",", "."} {
		switch {
		case stored || mark == n.Decimal || !strings.Contains(cell, mark):
		case grouped[mark].MatchString(cell):
			return 0, s.Errorf(row, column, "in %q, %q could separate thousands or decimals; %s", raw, mark, strings.ReplaceAll(n.Advice, "MARK", mark))
		case plain.MatchString(strings.Replace(cell, mark, ".", 1)):
			return 0, s.Errorf(row, column, "%q has %q for its decimal mark, but the table has %q", raw, mark, n.Decimal)
		}
	}
	if n.Decimal == "," && !stored {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil || math.IsInf(x, 0) || math.IsNaN(x) || strings.ContainsAny(cell, "xX_") {
		return 0, s.Errorf(row, column, "%q is not a number", text.Clip(raw, 80))
	}
	return x, nil
}
