package cli

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// A table has the cells of each row of Markdown tables, by the row's first cells.
type table map[string][]string

// readTables keys each row by its first cells, of which an empty one repeats the row above.
func readTables(t *testing.T, text string, keyCells int) table {
	rows, key := table{}, make([]string, keyCells)
	for line := range strings.Lines(text) {
		cells := strings.Split(strings.ReplaceAll(line, "`", ""), "|")
		if len(cells) < keyCells+2 || cells[0] != "" {
			continue
		}
		for k := range key {
			if cell := strings.TrimSpace(cells[1+k]); cell != "" {
				key[k] = cell
			}
		}
		rows[strings.Join(key, "; ")] = cells[1:]
	}
	if len(rows) == 0 {
		t.Fatal("there is no table")
	}
	return rows
}

var quotedNumber = regexp.MustCompile(`[0-9][0-9.]*(e-?[0-9]+)?`)

// number returns the k-th number in a cell, or NaN.
func (rows table) number(row string, column, k int) float64 {
	if cells := rows[row]; column < len(cells) {
		if found := quotedNumber.FindAllString(strings.ReplaceAll(cells[column], ",", ""), -1); k < len(found) {
			x, _ := strconv.ParseFloat(found[k], 64)
			return x
		}
	}
	return math.NaN()
}

// TestFindings runs the long studies, and compares the findings' tables with theirs.
// TestManual checks the short ones.
func TestFindings(t *testing.T) {
	if os.Getenv("WALRASLAB_TEST_FINDINGS") == "" {
		t.Skip("set WALRASLAB_TEST_FINDINGS=1 to run every study, which takes up to a minute")
	}
	read := func(path ...string) string {
		text, err := os.ReadFile(filepath.Join(path...))
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	quoted, out := readTables(t, read("../../../docs/findings.md"), 1), t.TempDir()
	measure := func(study, file string, keyCells int) table {
		command(t, "run", study, "--out", out)
		return readTables(t, read(out, study, "tables", file), keyCells)
	}
	// A restart's path differs between processors, and so may a median.
	const slack = 0.15
	check := func(row string, column, k int, measured float64) {
		t.Helper()
		if figure := quoted.number(row, column, k); !(math.Abs(figure-measured) <= slack*measured) {
			t.Errorf("%s, column %d: the findings say %g, and the run %g", row, column+1, figure, measured)
		}
	}

	averaging := measure("averaging", "comparison.md", 2)
	for row, name := range map[string]string{
		"exchange: scarf-exchange-10": "scarf-exchange-10", "exchange: the exchange family": "exchange family",
		"fixed activities: scarf-hansen-14": "scarf-hansen-14 (activities)", "fixed activities: scarf-activity-6": "scarf-activity-6 (activities)",
		"smooth producers: table-1": "table-1 (smooth)", "smooth producers: the regional family": "regional family (smooth)",
	} {
		check(row, 1, 0, averaging.number(name+"; lp", 3, 0))
		check(row, 2, 0, averaging.number(name+"; lp-linearized", 3, 0))
	}

	boxes := measure("boundaries", "effect-box.md", 2)
	for k, box := range []string{"1", "2", "4", "8", "16"} {
		check("fixed ends on a boundary, of 90 runs", 1+k, 0, 0.9*boxes.number("prices / fixed; "+box, 3, 0))
		check("steps of widen", 1+k, 0, boxes.number("prices / widen; "+box, 4, 0))
		check("steps of refine", 1+k, 0, boxes.number("prices / refine; "+box, 4, 0))
	}

	saved := readTables(t, read(out, "boundaries", "tables", "comparison.md"), 2)
	for k, boundary := range []string{"fixed", "widen", "refine"} {
		check("allocations of Table 2b, grids 200 and 400, box 1", 1+k, 0, 1/saved.number("table-2b's allocations; "+boundary, 4, 0))
	}

	models := measure("models", "comparison.md", 2)
	for row, method := range map[string]string{
		"trade, the right directions given": "trade / given directions", "trade, enumerate": "trade / enumerate directions",
		"trade, directions from allocation": "trade / allocation directions", "allocation model, funded": "allocation / funded closure",
	} {
		for k, name := range []string{"table-2a", "table-2b", "table-3", "table-2b-capped"} {
			if key := name + "; " + method; models[key] != nil {
				check(row, 1+k, 0, models.number(key, 4, 0))
				check(row, 1+k, 1, models.number(key, 3, 0))
			}
		}
	}

	methods := measure("solvers", "methods.md", 1)
	for _, name := range []string{"mathiesen", "fischer-burmeister", "cone", "variable-dimension", "restart", "scarf"} {
		check(name, 2, 0, methods.number(name, 1, 0))
	}
	check("newton; auto begins with it", 2, 0, methods.number("newton", 1, 0))
	check("tatonnement", 3, 0, methods.number("tatonnement-random", 1, 0))

	cone := measure("cone", "cases.md", 2)
	for _, family := range []string{"activity", "regional", "complements"} {
		check(family, 3, 0, cone.number(family+"; cone", 5, 0))
		check(family, 4, 0, cone.number(family+"; restart", 5, 0))
		check(family, 5, 0, cone.number(family+"; restart", 2, 0))
	}
}
