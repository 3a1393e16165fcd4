package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/bench/internal/workload"
	"github.com/walraslab/walraslab/economy/generate"
)

func needs(t *testing.T, err error) {
	t.Helper()
	if errors.Is(err, errNotBuilt) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
}

// Table 1's economy has every kind of producer and a public good, so this
// fails unless both sides are given the same economy.
func TestBothWalksEndTogether(t *testing.T) {
	c := comparison{rounds: 1, dir: t.TempDir()}
	plain, err := c.buildPlainScarf(t.Context())
	needs(t, err)
	race, err := c.raceWalk(t.Context(), plain, workload.Walk{Economy: workload.Builtin("table-1"), Grid: 2000})
	if err != nil || race.gap > 2e-3 {
		t.Errorf("prices differ by %g; error %v", race.gap, err)
	}
}

func TestSiconosCountsOnlyWhereItSolves(t *testing.T) {
	c := comparison{rounds: 1, dir: t.TempDir()}
	siconos, err := c.buildSiconos(t.Context())
	needs(t, err)
	// These are one economy in two sets of units, which Siconos is sensitive to.
	for family, want := range map[generate.Family]bool{generate.Exchange: true, generate.Units: false} {
		if _, solved, err := c.raceExact(t.Context(), siconos, workload.Generated(family, 10, 3)); err != nil || solved != want {
			t.Errorf("%s: solved is %v, want %v; error %v", family, solved, want, err)
		}
	}
}

func TestWithoutGCCThePartIsSkipped(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var out strings.Builder
	c := comparison{rounds: 1, seeds: 1, out: &out}
	if err := c.run(t.Context(), []string{"walk"}); err != nil || !strings.Contains(out.String(), "Skipped walk: gcc") {
		t.Errorf("error %v after:\n%s", err, &out)
	}
	if err := c.run(t.Context(), []string{"wlak"}); err == nil {
		t.Error("an unknown part is accepted")
	}
}
