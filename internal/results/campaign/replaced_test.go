package campaign

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/solvers"
)

func TestForceSurvivesAnInterruption(t *testing.T) {
	p := newProject(t)
	p.run(sweepRuns)
	p.interrupt(4, force, workers(1))
	p.run(sweepRuns - 4)
	p.run(0)
}

func TestOnlyTheLastReplacedResultsAreKept(t *testing.T) {
	p := newProject(t)
	var last *Outcome
	for k := range mostReplaced + 2 {
		last = p.run(sweepRuns, func(c *Campaign) { c.Provenance.Build = fmt.Sprint(k) })
	}
	kept, err := os.ReadDir(p.path("out/replaced"))
	if err != nil || len(kept) != mostReplaced || !strings.Contains(strings.Join(last.Warnings, " "), "was deleted") {
		t.Errorf("%d are kept (%v), with warnings %q", len(kept), err, last.Warnings)
	}
}

func TestAFailureIsToldAsItHappens(t *testing.T) {
	p := newProject(t)
	p.write("sweep.toml", "case = [{ economy = 'table-1' }]\nmethod = [{ solver = 'scarf', max_steps = [1, 100000] }]")
	var failed []solvers.Status
	p.run(2, workers(1), func(c *Campaign) { c.Failure = func(row *harness.Row) { failed = append(failed, row.Status) } })
	if len(failed) != 1 || failed[0] != solvers.StepLimit {
		t.Errorf("told of %v", failed)
	}
}
