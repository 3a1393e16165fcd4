// Package campaign runs a plan on many workers or machines, so that no finished
// run is lost or made twice.
//
// Each run goes to a journal as it ends, and to the new tables when its turn in
// the plan comes. The tables replace the last result only when they are
// complete; the journal is then dropped. A later campaign fills its journal
// from whatever the same build left in the folder, and makes the rest.
package campaign

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/folder"
	"github.com/walraslab/walraslab/internal/results/store"
	"github.com/walraslab/walraslab/solvers"
)

// A Campaign is a plan, or a shard of one, and the place for its result.
type Campaign struct {
	Plan *harness.Plan
	// Dir is the experiment's folder. Shards have theirs inside it.
	Dir   string
	Shard Shard
	// Provenance describes this program; see [Here].
	Provenance store.Provenance
	// Workers is how many runs are made at once. Repeated runs are made one at
	// a time whatever it says.
	Workers int
	// Force makes every run again.
	Force bool
	// Progress, if set, is called at the start and, by any worker, as each
	// missing run is saved.
	Progress func(done, total int)
	// Failure, if set, is called likewise with each such run that gave no answer.
	Failure func(*harness.Row)
}

// An Outcome tells what a campaign or a merge wrote.
type Outcome struct {
	Dir          string
	Runs, Reused int
	Statuses     map[solvers.Status]int
	Warnings     []string
}

func newOutcome(dir string) *Outcome { return &Outcome{Dir: dir, Statuses: map[solvers.Status]int{}} }

func (o *Outcome) count(row *harness.Row) {
	o.Runs++
	o.Statuses[row.Status]++
}

// Len is the number of runs in the campaign.
func (c *Campaign) Len() int { return c.Shard.len(c.Plan.Len()) }

// run is the campaign's k-th.
func (c *Campaign) run(k int) harness.Run { return c.Plan.Run(c.Shard.run(k)) }

// ResultDir is the folder that the campaign writes.
func (c *Campaign) ResultDir() string { return c.Shard.dir(c.Dir) }

func (c *Campaign) header() *store.Header {
	return &store.Header{
		Experiment: c.Plan.Name, Description: c.Plan.Description, Repeats: c.Plan.Repeats,
		Columns: c.Plan.Columns(), Snapshot: c.Plan.Snapshot(),
		Shard: c.Shard.String(), Provenance: c.Provenance,
	}
}

// Check reports, without writing, that the campaign would replace files that
// are not its to replace.
func (c *Campaign) Check() error {
	if err := checkOwnership(c.Dir, c.Plan.Snapshot()); err != nil {
		return err
	}
	if c.Force {
		return nil
	}
	_, err := store.ReadHeader(c.ResultDir())
	if errors.Is(err, store.ErrNewer) {
		return fmt.Errorf("%w; --force replaces it", err)
	}
	return nil
}

// Run makes the runs that are missing, and replaces the folder's result. After
// an error, ctx's included, the earlier result stands and the finished runs
// wait in the journal.
func (c *Campaign) Run(ctx context.Context) (*Outcome, error) {
	lock, err := folder.Acquire(c.ResultDir())
	if err != nil {
		return nil, err
	}
	defer lock.Release()
	header := c.header()
	if outcome := c.standing(c.Shard, header.Snapshot); outcome != nil {
		return outcome, nil
	}
	j, err := createJournal(filepath.Join(c.ResultDir(), journalFile), c.stamp(), !c.Force)
	if err != nil {
		return nil, err
	}
	defer j.close()
	if c.Force {
		if err := markForced(c.ResultDir()); err != nil {
			return nil, err
		}
	}

	earlier, err := c.gather(ctx, j.add)
	if err != nil {
		return nil, err
	}
	header.Provenance = earlier.credit(c.Provenance, earlier.runs == c.Len())
	out, err := newOutput(lock, c.ResultDir(), header)
	if err != nil {
		return nil, err
	}
	defer out.discard()
	if err := c.execute(ctx, j, c.Len()-earlier.runs, out.write); err != nil {
		return nil, err
	}
	outcome, err := out.commit()
	if err != nil {
		return nil, err
	}
	outcome.Reused = earlier.runs
	outcome.Warnings = append(earlier.warnings, outcome.Warnings...)
	return outcome, j.remove()
}
