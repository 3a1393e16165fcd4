package cli

import (
	"errors"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
)

// TestFeatureTable tries each cell of the manual's table of solvers and features.
func TestFeatureTable(t *testing.T) {
	page, err := os.ReadFile("../../../docs/methods.md")
	t.Chdir(t.TempDir())
	if err := errors.Join(err, os.WriteFile("nests.toml", []byte(`goods = ["x", "y", "z"]
consumer = [{ name = "ann", type = "calibrated", purchases = { x = 1 }, endowment = { x = 1, y = 2, z = 3 }, nest = [{ name = "rest", purchases = { y = 1, z = 1 }, elasticity = 2 }] }]`), 0o666)); err != nil {
		t.Fatal(err)
	}
	columns := [][]string{{"nests.toml"}, {"shoven-whalley-tax"}, {"equal-yield", "unemployment"}, {"whey-glut", "table-1-pollution"}}
	rows := regexp.MustCompile("(?m)^\\| `(.+)` \\|[^|]+\\|((?: (?:yes|no) \\|){4})").FindAllStringSubmatch(string(page), -1)
	if len(rows) < 9 {
		t.Fatalf("the table has %d solvers", len(rows))
	}
	for _, row := range rows {
		for k, cell := range strings.Fields(strings.ReplaceAll(row[2], "|", "")) {
			for _, name := range columns[k] {
				status := run(t.Context(), io.Discard, io.Discard, []string{"solve", name, "--solver", row[1]})
				if cell == "no" && status != 2 || cell == "yes" && status != 0 && (row[1] != "tatonnement" || status != 1) {
					t.Errorf("%s on %s: exit status %d, and the table says %s", row[1], name, status, cell)
				}
			}
		}
	}
}
