package campaign

import (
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

// Pending lists the shards, of count, that this build has yet to finish.
func (c *Campaign) Pending(count int) []int {
	var pending []int
	snapshot := c.Plan.Snapshot()
	for i := range count {
		if c.standing(Shard{i, count}, snapshot) == nil {
			pending = append(pending, i)
		}
	}
	return pending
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
