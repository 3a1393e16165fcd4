package harness

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestPathsTellKeywordsFromNames(t *testing.T) {
	dir := writeFiles(t, map[string][]byte{"e.toml": []byte(`goods = ["K", "k", "count"]
		[[consumer]]
		name = "Money"
		type = "leontief"
		weights = { K = 1, k = 1 }
		endowment = { K = 1, k = 1 }`)})
	load := func(set string) *Plan {
		return parse(t, fmt.Sprintf("[[case]]\neconomy = %q\n[case.set]\n%s", filepath.Join(dir, "e.toml"), set))
	}
	plain := load(`"consumer.Money.weights.K" = [1, 2]
		"consumer.Money.weights.k" = 3
		"consumer.Money.endowment.count" = 4`)
	varied := load(`Consumer.Money.WEIGHTS.K = [1, 2]
		'consumer."Money".weights."k"' = 3
		consumer.Money.endowment.count = 4`)
	if !slices.Equal(ids(varied), ids(plain)) || !slices.Equal(varied.Columns(), plain.Columns()) {
		t.Errorf("the spelling of the paths changes the runs: columns %v", varied.Columns())
	}
	if got := column(varied, "consumer.Money.weights.K"); got != "1 2" {
		t.Errorf("the weights of K are %s", got)
	}
}

func TestCommasAreDoubtedOnlyWhereDecimalsAreTaken(t *testing.T) {
	whole := parse(t, "[[case]]\nfamily = 'exchange'\nsize = 3\nseed = [1,2, 3]")
	if whole.Len() != 3 || whole.Warnings != nil {
		t.Errorf("%d runs, and warnings %q", whole.Len(), whole.Warnings)
	}
	decimal := parse(t, table1+"set.consumer.c2.elasticity = [1,2, 3]")
	if got := column(decimal, "consumer.c2.elasticity"); got != "1 2 3" || !strings.Contains(fmt.Sprint(decimal.Warnings), "decimal commas") {
		t.Errorf("values %s, and warnings %q", got, decimal.Warnings)
	}
	_, err := Parse("test.toml", []byte(table1+"set.consumer.c2.tax_rate = [0,1, 0,2]"))
	if got := fmt.Sprint(err); !strings.Contains(got, "from 0 to 1, not 2") || !strings.Contains(got, "decimal commas") {
		t.Errorf("the error does not name its likely cause: %s", got)
	}
}

func TestCasesWithoutNamesAreNumbered(t *testing.T) {
	p := parse(t, table1+table1+table1)
	want := []Block{{"table-1", "default", 1}, {"table-1-2", "default", 1}, {"table-1-3", "default", 1}}
	if !slices.Equal(p.Blocks(), want) || len(p.Warnings) != 2 {
		t.Errorf("blocks %v, and warnings %q", p.Blocks(), p.Warnings)
	}
}
