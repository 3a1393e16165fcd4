// Package internal holds the test of the layers that docs/architecture.md states.
package internal

import (
	"os/exec"
	"strings"
	"testing"
)

const module = "github.com/walraslab/walraslab/"

// layers has path prefixes, from the bottom up. The longest prefix decides.
var layers = [][]string{
	{"internal/text", "internal/enum", "internal/forms", "internal/taxbase", "internal/names", "internal/input/tomlfile", "internal/input/sheet", "experiments"},
	{"economy"},
	{"solvers/internal"},
	{"solvers"},
	{"internal/input/lookup", "internal/options", "harness"},
	{"internal/results"},
	{"internal/report/summary", "internal/report/figure", "internal/report/table"},
	{"internal/report"},
	{"cmd", "bench", "examples", "internal/testkit"},
}

// confined has, for each prefix of an import, where it may not be imported, or with "!" the only places where it may.
var confined = map[string]string{
	module + "internal/input":  "solvers",
	"github.com/apache/arrow":  "!internal/results/store",
	"gonum.org/v1/plot":        "!internal/report/figure",
	"github.com/spf13/cobra":   "!cmd",
	module + "internal/report": "harness",
}

func layerOf(path string) int {
	found, longest := -1, 0
	for k, prefixes := range layers {
		for _, prefix := range prefixes {
			if strings.HasPrefix(path, prefix) && len(prefix) > longest {
				found, longest = k, len(prefix)
			}
		}
	}
	return found
}

func TestImportsKeepToTheLayers(t *testing.T) {
	out, err := exec.Command("go", "list", "-f", `{{range .Imports}}{{$.ImportPath}} {{.}}{{"\n"}}{{end}}`, module+"...").Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("go list: %v", err)
	}
	for line := range strings.Lines(string(out)) {
		importer, imported, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(line), module), " ")
		if own, ours := strings.CutPrefix(imported, module); ours && (layerOf(own) > layerOf(importer) || layerOf(own) < 0) {
			t.Errorf("%s imports %s, from a higher layer", importer, own)
		}
		for prefix, rule := range confined {
			place, only := strings.CutPrefix(rule, "!")
			if strings.HasPrefix(imported, prefix) && strings.HasPrefix(importer, place) != only {
				t.Errorf("%s imports %s", importer, imported)
			}
		}
	}
}
