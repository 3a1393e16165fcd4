package campaign

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/store"
	"github.com/walraslab/walraslab/solvers"
)

// stamp is what a stored run must share with this campaign, beside its id.
func (c *Campaign) stamp() string { return stamp(c.Provenance.Build, c.Plan.Repeats) }

func stamp(build string, repeats int) string {
	return fmt.Sprintf("build %s, %d repeats", build, repeats)
}

// reusable is false for a timeout, which may have been the machine's doing.
func reusable(row *harness.Row) bool { return row.Status != solvers.Timeout }

// Reusable counts the runs that the campaign would not have to make. It writes
// nothing.
func (c *Campaign) Reusable(ctx context.Context) (int, error) {
	found, err := c.gather(ctx, func(*harness.Row) error { return nil })
	return found.runs, err
}

// standing describes a shard's stored result, or the whole plan's, if running
// would not change it. Otherwise it returns nil.
func (c *Campaign) standing(shard Shard, snapshot map[string][]byte) *Outcome {
	dir := shard.dir(c.Dir)
	if c.Force || forced(dir) || unfinished(dir) || !holdsFiles(dir, snapshot) {
		return nil
	}
	result, err := store.Open(dir)
	if err != nil {
		return nil
	}
	defer result.Close()
	if result.Build != c.Provenance.Build || result.Shard != shard.String() || !sameSnapshot(result.Snapshot, snapshot) {
		return nil
	}
	outcome := newOutcome(dir)
	for row, err := range result.Runs() {
		if err != nil || !reusable(&row) {
			return nil
		}
		outcome.count(&row)
	}
	outcome.Reused = outcome.Runs
	return outcome
}

// sources are the folders that may hold the campaign's runs: its own, the whole
// result's, and those of other ways of sharding.
func (c *Campaign) sources() []string {
	dirs := slices.Compact([]string{c.ResultDir(), c.Dir})
	for _, s := range findShards(c.Dir) {
		if s.Count != c.Shard.Count {
			dirs = append(dirs, s.dir(c.Dir))
		}
	}
	return dirs
}

// A harvest is the earlier work that a campaign can use.
type harvest struct {
	runs     int
	origins  []store.Provenance
	warnings []string
}

// gather passes to keep each of the campaign's runs that has been made before.
func (c *Campaign) gather(ctx context.Context, keep func(*harness.Row) error) (h harvest, err error) {
	if c.Force {
		return h, nil
	}
	var wanted map[string]bool // made only when there is something to look up
	offer := func(row *harness.Row) error {
		if wanted == nil {
			wanted = make(map[string]bool, c.Len())
			for k := 0; k < c.Len() && ctx.Err() == nil; k++ {
				wanted[c.run(k).ID()] = true
			}
		}
		if ctx.Err() != nil || !wanted[row.RunID] || !reusable(row) {
			return ctx.Err()
		}
		delete(wanted, row.RunID)
		h.runs++
		return keep(row)
	}
	if forced(c.Dir) || forced(c.ResultDir()) {
		return h, readJournal(filepath.Join(c.ResultDir(), journalFile), c.stamp(), offer)
	}
	for _, dir := range c.sources() {
		if err := readJournal(filepath.Join(dir, journalFile), c.stamp(), offer); err != nil {
			return h, err
		}
		if err := h.addResult(dir, c.stamp(), offer); err != nil {
			return h, err
		}
		if h.runs == c.Len() {
			break
		}
	}
	return h, nil
}

// addResult offers the rows of a stored result. One that cannot be read costs
// only the time to make its runs again.
func (h *harvest) addResult(dir, want string, offer func(*harness.Row) error) error {
	warn := func(err error) error {
		if !errors.Is(err, store.ErrNoResult) {
			h.warnings = append(h.warnings, fmt.Sprintf("nothing more was reused from %s: %v", dir, err))
		}
		return nil
	}
	result, err := store.Open(dir)
	if err != nil {
		return warn(err)
	}
	defer result.Close()
	if stamp(result.Build, result.Repeats) != want {
		return nil
	}
	before := h.runs
	for row, err := range result.Rows() {
		if err != nil {
			return warn(err)
		}
		if err := offer(&row); err != nil {
			return err
		}
	}
	if h.runs > before {
		h.origins = append(h.origins, result.Provenance)
	}
	return nil
}

// credit is the provenance of a result that holds the harvest and, unless that
// is all, runs made here.
func (h *harvest) credit(here store.Provenance, all bool) store.Provenance {
	if all && len(h.origins) > 0 {
		return combine(h.origins)
	}
	return combine(append(h.origins, here))
}

// combine is the latest provenance, with the processors of all.
func combine(all []store.Provenance) store.Provenance {
	latest := all[0]
	var cpus []string
	for _, p := range all {
		if !p.Time.Before(latest.Time) {
			latest = p
		}
		cpus = append(cpus, strings.Split(p.CPU, "; ")...)
	}
	slices.Sort(cpus)
	latest.CPU = strings.Join(slices.Compact(cpus), "; ")
	return latest
}
