package campaign

import (
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/solvers"
)

// execute passes every row to write, in the plan's order. It makes the missing
// runs: those that are not in the journal.
func (c *Campaign) execute(ctx context.Context, j *journal, missing int, write func(*harness.Row) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next, done atomic.Int64
	progress := func(done int64) {
		if c.Progress != nil {
			c.Progress(int(done), missing)
		}
	}
	obtain := func(k int) (*harness.Row, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		run := c.run(k)
		if row, err := j.find(run.ID()); err != nil {
			return nil, err
		} else if row != nil {
			row.Experiment = c.Plan.Name // the one column that the id does not fix
			return row, nil
		}
		row, err := run.Execute(ctx)
		if err != nil {
			return nil, err
		}
		if c.Failure != nil && !row.Status.Usable() && row.Status != solvers.Skipped {
			c.Failure(&row)
		}
		defer progress(done.Add(1))
		return &row, j.add(&row)
	}
	progress(0)

	queue := &queue{waiting: map[int]*harness.Row{}, room: queueValues, recall: obtain, write: write}
	workers, runs := max(1, min(c.Workers, c.Len())), c.Len()
	if c.Plan.Repeats > 1 {
		workers = 1
	}
	for range workers {
		group.Go(func() error {
			for k := int(next.Add(1) - 1); k < runs; k = int(next.Add(1) - 1) {
				row, err := obtain(k)
				if err == nil {
					err = queue.put(k, row)
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// queueValues bounds what waits in memory behind a slow run: about 16 MB.
const queueValues = 1 << 18

// A queue puts rows in order. The worker that brings the next row writes it
// and all that wait behind it, so a campaign uses no core beyond its workers.
type queue struct {
	recall func(k int) (*harness.Row, error)
	write  func(*harness.Row) error

	mu      sync.Mutex
	waiting map[int]*harness.Row // nil for a row that found no room, and is to be recalled
	room    int                  // in values
	next    int                  // advances only when that row has been written
}

func weight(row *harness.Row) int { return len(row.Values) + len(row.Settings) + 8 }

func (q *queue) put(k int, row *harness.Row) (err error) {
	if !q.leave(k, row) {
		for more := true; more; row, more = q.advance() {
			if row == nil {
				if row, err = q.recall(k); err != nil {
					return err
				}
			}
			if err := q.write(row); err != nil {
				return err
			}
			k++
		}
	}
	return nil
}

// leave leaves a row waiting, unless it is the next.
func (q *queue) leave(k int, row *harness.Row) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	switch {
	case k == q.next:
		return false
	case weight(row) > q.room:
		row = nil
	default:
		q.room -= weight(row)
	}
	q.waiting[k] = row
	return true
}

// advance moves past a written row, and takes the next if it is waiting.
func (q *queue) advance() (*harness.Row, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.next++
	row, ok := q.waiting[q.next]
	delete(q.waiting, q.next)
	if row != nil {
		q.room += weight(row)
	}
	return row, ok
}
