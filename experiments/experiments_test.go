package experiments_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/input/lookup"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

func TestEconomiesAreValidAndCredited(t *testing.T) {
	names := experiments.Economies()
	if len(names) < 13 {
		t.Fatalf("only %d economies are embedded: %v", len(names), names)
	}
	for _, name := range names {
		file, _ := lookup.BuiltInEconomy(name)
		e, _, err := file.Economy(t.Context())
		if err != nil {
			t.Error(err)
		} else if e.Name != name || e.Description == "" || e.Source == "" {
			t.Errorf("%s: name %q, description %q, source %q", name, e.Name, e.Description, e.Source)
		}
	}
}

func TestExperimentsAreNamedAsTheirFiles(t *testing.T) {
	names := experiments.Experiments()
	if !slices.Contains(names, "report-tables") {
		t.Fatalf("the report's tables are not among %v", names)
	}
	for _, name := range names {
		data, _ := experiments.Experiment(name)
		root, err := tomlfile.Small.Parse(name, data)
		if err != nil {
			t.Error(err)
		} else if got := root.Get("name").Text(); got != name {
			t.Errorf("%s.toml is named %q", name, got)
		}
	}
}

func TestStudiesAreBuiltIn(t *testing.T) {
	for _, name := range experiments.Studies() {
		if _, ok := experiments.Experiment(name); !ok {
			t.Errorf("the main job's %s is not embedded", name)
		}
	}
}

func TestOnlyNamesAreBuiltIn(t *testing.T) {
	for _, name := range []string{"", ".", "table-9", "table-1.toml", "./table-1", "economies/table-1", "../economies/table-1"} {
		_, isEconomy := experiments.Economy(name)
		_, isExperiment := experiments.Experiment(name)
		if isEconomy || isExperiment {
			t.Errorf("%q is taken for a built-in", name)
		}
	}
}

func ExampleEconomy() {
	data, _ := experiments.Economy("table-1")
	e, err := economy.Parse("table-1", data)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(e.Markets())
	// Output: [unskilled technical steel cement capital local water[c1] water[c2] water[c3]]
}
