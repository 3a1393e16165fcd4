package campaign

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/folder"
	"github.com/walraslab/walraslab/internal/results/store"
)

// Stored reports whether the whole result is there, and running would not change it.
func (c *Campaign) Stored() bool { return c.standing(Shard{}, c.Plan.Snapshot()) != nil }

// Pending lists the shards, of count, that have runs to make. It writes here and
// now any other shard that is missing, from the runs that are stored.
func (c *Campaign) Pending(ctx context.Context, count int) (pending []int, err error) {
	snapshot := c.Plan.Snapshot()
	for i := range count {
		shard := *c
		if shard.Shard = (Shard{i, count}); c.standing(shard.Shard, snapshot) != nil {
			continue
		}
		reusable, err := shard.Reusable(ctx)
		if err == nil && reusable == shard.Len() && reusable > 0 {
			_, err = shard.Run(ctx)
		} else {
			pending = append(pending, i)
		}
		if err != nil {
			return nil, err
		}
	}
	return pending, nil
}

// Merged reports whether all of count shards have ended, and the folder holds this campaign's result.
func (c *Campaign) Merged(count int) bool {
	for i := range count {
		if dir := (Shard{i, count}).dir(c.Dir); unfinished(dir) || !store.Exists(dir) {
			return false
		}
	}
	header, err := store.ReadHeader(c.Dir)
	return err == nil && !forced(c.Dir) && header.Build == c.Provenance.Build && sameSnapshot(header.Snapshot, c.Plan.Snapshot())
}

// Invalidate makes every stored run unfit for reuse, as Force does, for jobs that
// may start much later or never.
func (c *Campaign) Invalidate() error {
	err := markForced(c.Dir)
	for _, s := range findShards(c.Dir) {
		err = errors.Join(err, os.WriteFile(filepath.Join(s.dir(c.Dir), journalFile), nil, 0o666))
	}
	if unfinished(c.Dir) {
		err = errors.Join(err, os.Remove(filepath.Join(c.Dir, journalFile)))
	}
	return err
}

// Reserve marks shards as unfinished, so that if a job never starts, a merge
// does not take what an earlier job left.
func (c *Campaign) Reserve(indices []int, count int) error {
	for _, i := range indices {
		dir := Shard{i, count}.dir(c.Dir)
		if !store.Exists(dir) {
			continue
		}
		file, err := os.OpenFile(filepath.Join(dir, journalFile), os.O_WRONLY|os.O_CREATE, 0o666)
		if err != nil {
			return err
		}
		file.Close()
	}
	return nil
}

// Freeze copies this program, the definition and its economies to a folder
// under dir that is named for their content. Jobs that wait in a queue run the
// copies, so the user may go on editing and building.
func (c *Campaign) Freeze(dir string) (program, definition string, err error) {
	snapshot, digest := c.Plan.Snapshot(), sha256.New()
	fmt.Fprintln(digest, c.Provenance.Build)
	for _, name := range slices.Sorted(maps.Keys(snapshot)) {
		fmt.Fprintf(digest, "%q %q\n", name, snapshot[name])
	}
	dir = filepath.Join(dir, fmt.Sprintf("%x", digest.Sum(nil)[:6]))
	program, definition = filepath.Join(dir, "experiment"), filepath.Join(dir, harness.SnapshotFile)
	return program, definition, folder.Write(dir, func(draft string) error {
		if _, err := os.Stat(program); err == nil {
			return nil // and jobs may be running it
		}
		file, err := os.OpenFile(filepath.Join(draft, filepath.Base(program)), os.O_WRONLY|os.O_CREATE, 0o777)
		if err != nil {
			return err
		}
		return errors.Join(copyExecutable(file), file.Close(), writeSnapshot(draft, snapshot))
	})
}
