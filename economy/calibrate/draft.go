package calibrate

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/walraslab/walraslab/internal/input/sheet"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/text"
)

var roleHints = map[role]string{
	activity: "industries, which pay for inputs and sell to commodities", commodity: "products, and margin accounts",
	sector: "accounts that are both at once", factor: "labor, capital, land", household: "the consumers",
	enterprise: "pass factor income on as dividends", government: "and direct taxes", investment: "saving, and changes in stocks",
	world: "imports and exports", importedInputs: "imports shown by their users", tax: "on production and purchases",
	tariff: "on imports", ignored: "totals and checks",
}

// Draft returns a first recipe for a table's file, whose path the recipe will name.
// It lists the accounts as unsorted, and gives none of them a role.
func Draft(path string, table []byte) ([]byte, error) {
	s, err := sheet.Parse(path, table, "")
	if err != nil {
		return nil, err
	}
	best, title := findTable(s), ""
	for _, other := range s.Sheets {
		if candidate, err := sheet.Parse(path, table, other); err == nil && len(s.Sheets) > 1 {
			if found := findTable(candidate); title == "" || found.score > best.score {
				best, title = found, other
			}
		}
	}
	if best.table == nil {
		return nil, fmt.Errorf("%s: no row of labels meets a column of labels near the top left of the table", path)
	}
	b := []byte("# A draft. Move each unsorted account to the list for its role; * in a name stands for any text.\n")
	b = append(tomlfile.AppendText(append(b, "file = "...), path), '\n')
	if title != "" {
		b = tomlfile.AppendText(append(b, "sheet = "...), title)
		b = fmt.Appendf(b, " # a guess among %s\n", text.Line(text.List(s.Sheets, mostShown)))
	}
	b = fmt.Appendf(b, "corner = %q # a guess at where the labels meet\n", best.corner)
	b = append(b, "# thousands = \",\"\n# balance = true\n\n[accounts]\n"...)
	for r := activity; r <= ignored; r++ {
		b = fmt.Appendf(b, "%-21s# %s\n", r.String()+" = []", roleHints[r])
	}
	b = append(b, unsortedKey+" = [\n"...)
	seen := map[string]bool{}
	for _, l := range slices.Concat(best.rows, best.columns) {
		if !seen[l.name] {
			seen[l.name], b = true, append(tomlfile.AppendText(append(b, "  "...), l.name), ",\n"...)
		}
	}
	return append(b, "]\n"...), nil
}

// A guess is a place for the corner.
type guess struct {
	*table
	corner string
	score  int
}

// findTable tries corners near the top left. It prefers one whose rows and columns
// have the same labels, and then the one with most labels that are not numbers.
func findTable(s *sheet.Sheet) (best guess) {
	const rows, columns, sharedWeight = 30, 6, 4
	isWord := func(l label) bool { return strings.ContainsFunc(l.name, unicode.IsLetter) && l.name != "NA" }
	for depth := range 2 {
		for top := range min(rows, s.Rows()) {
			for left := range columns {
				r := &recipe{top: top, left: left, bottom: top + depth, right: left + depth}
				t, err := r.newTable(s)
				if err != nil {
					continue
				}
				inRows, inColumns, score := map[string]bool{}, map[string]bool{}, 1
				for _, l := range t.rows {
					if isWord(l) && !inRows[l.name] {
						inRows[l.name], score = true, score+1
					}
				}
				for _, l := range t.columns {
					if isWord(l) && !inColumns[l.name] {
						inColumns[l.name], score = true, score+1
						if inRows[l.name] {
							score += sharedWeight
						}
					}
				}
				if score > best.score {
					best = guess{t, sheet.Address(top, left), score}
					if depth > 0 {
						best.corner += ":" + sheet.Address(r.bottom, r.right)
					}
				}
			}
		}
	}
	return best
}
