package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/results/folder"
	"github.com/walraslab/walraslab/internal/results/store"
)

// A Merger joins a full set of shards into their experiment's result.
type Merger struct {
	dir    string
	count  int
	header store.Header // of the whole
}

// NewMerger checks, without writing, that dir holds every shard, and that all
// are of one definition and one build. A count of 0 means however many the
// experiment was split into. With force they may replace a later result.
func NewMerger(dir string, count int, force bool) (*Merger, error) {
	if count == 0 {
		var err error
		if count, err = shardCount(dir); err != nil {
			return nil, err
		}
	}
	m := &Merger{dir: dir, count: count}
	var missing []string
	var origins []store.Provenance
	for i := range count {
		shard := Shard{i, count}
		if !store.Exists(shard.dir(dir)) || unfinished(shard.dir(dir)) {
			missing = append(missing, shard.String())
			continue
		}
		h, err := store.ReadHeader(shard.dir(dir))
		if err != nil {
			return nil, err
		}
		if origins == nil {
			m.header = h
		}
		if err := m.admit(shard, &h); err != nil {
			return nil, err
		}
		origins = append(origins, h.Provenance)
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("%s: shards missing or unfinished (%d of %d): %s; run them with --shard, or submit again",
			dir, len(missing), count, abridge(missing))
	}
	m.header.Provenance = combine(origins)
	if !force {
		if err := m.checkTarget(); err != nil {
			return nil, fmt.Errorf("%w; 'merge --force' replaces it", err)
		}
	}
	return m, checkOwnership(dir, m.header.Snapshot)
}

func shardCount(dir string) (int, error) {
	var counts []string
	for _, s := range findShards(dir) {
		if n := strconv.Itoa(s.Count); !slices.Contains(counts, n) {
			counts = append(counts, n)
		}
	}
	switch len(counts) {
	case 0:
		return 0, fmt.Errorf("%s holds no shards; name the DIR/NAME that 'run --shard' wrote to", dir)
	case 1:
		return strconv.Atoi(counts[0])
	}
	return 0, fmt.Errorf("%s holds shards of different splits, into %s; choose one with --shards", dir, strings.Join(counts, " and into "))
}

func abridge(names []string) string {
	const most = 50
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// admit checks a shard against the first.
func (m *Merger) admit(shard Shard, h *store.Header) error {
	switch {
	case h.Shard != shard.String():
		return fmt.Errorf("%s does not hold shard %s", shard.dir(m.dir), shard)
	case !sameSnapshot(h.Snapshot, m.header.Snapshot):
		return fmt.Errorf("%s: shards %s and %s are of different definitions or economies; run every shard from the same files",
			m.dir, m.header.Shard, shard)
	case h.Build != m.header.Build:
		return fmt.Errorf("%s: shards %s and %s were made by different builds (%.12s and %.12s); run every shard with the same executable",
			m.dir, m.header.Shard, shard, m.header.Build, h.Build)
	}
	return nil
}

// checkTarget keeps shards that were left behind from replacing later work.
func (m *Merger) checkTarget() error {
	now, err := store.ReadHeader(m.dir)
	switch {
	case errors.Is(err, store.ErrNewer):
		return err
	case err == nil && now.Time.After(m.header.Time) && (now.Build != m.header.Build || !sameSnapshot(now.Snapshot, m.header.Snapshot)):
		return fmt.Errorf("%s holds a later result than its shards, of another definition or build", m.dir)
	}
	return nil
}

// Merge writes the result, and leaves the shards as they are.
func (m *Merger) Merge(ctx context.Context) (*Outcome, error) {
	lock, err := folder.Acquire(m.dir)
	if err != nil {
		return nil, err
	}
	defer lock.Release()
	header := m.header
	header.Shard = ""
	out, err := newOutput(lock, m.dir, &header)
	if err != nil {
		return nil, err
	}
	defer out.discard()
	if err := m.copyRows(ctx, out); err != nil {
		return nil, err
	}
	return out.commit()
}

// copyRows passes the rows through a journal, so that only one shard is open at
// a time. It does not use the plan, which another build might read differently.
func (m *Merger) copyRows(ctx context.Context, out *output) error {
	j, err := createJournal(filepath.Join(out.update.Dir(), journalFile), "merge", false)
	if err != nil {
		return err
	}
	defer j.remove()
	ids, runs := make([][]string, m.count), 0
	for i := range ids {
		if ids[i], err = m.readShard(ctx, Shard{i, m.count}, j); err != nil {
			return err
		}
		runs += len(ids[i])
	}
	for i := range ids {
		if shard := (Shard{i, m.count}); len(ids[i]) != shard.len(runs) {
			return fmt.Errorf("%s holds %d runs of %d, which is not its share", shard.dir(m.dir), len(ids[i]), runs)
		}
	}
	for i := 0; i < runs && ctx.Err() == nil; i++ {
		row, err := j.find(ids[owner(i, m.count)][i/m.count])
		if err == nil {
			err = out.write(row)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (m *Merger) readShard(ctx context.Context, shard Shard, j *journal) (ids []string, err error) {
	result, err := store.Open(shard.dir(m.dir))
	if err != nil {
		return nil, err
	}
	defer result.Close()
	// It may have been run again since it was checked.
	if err := m.admit(shard, &result.Header); err != nil {
		return nil, err
	}
	for row, err := range result.Rows() {
		if err = cmp.Or(err, ctx.Err()); err == nil {
			err = j.add(&row)
		}
		if err != nil {
			return nil, err
		}
		ids = append(ids, strings.Clone(row.RunID))
	}
	return ids, nil
}
