package campaign

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/folder"
	"github.com/walraslab/walraslab/internal/results/store"
)

// An output is a result being written: the tables, bench.txt and the snapshot.
type output struct {
	header  *store.Header
	update  *folder.Update
	tables  *store.Writer
	bench   *benchWriter
	outcome *Outcome
	earlier *predecessor
}

func newOutput(lock *folder.Lock, dir string, header *store.Header) (*output, error) {
	update, err := lock.Begin()
	if err != nil {
		return nil, err
	}
	o := &output{header: header, update: update, outcome: newOutcome(dir), earlier: readPredecessor(dir, stamp(header.Build, header.Repeats))}
	if err = writeSnapshot(update.Dir(), header.Snapshot); err == nil {
		o.tables, err = store.Create(update.Dir(), header)
	}
	if err == nil {
		o.bench, err = newBenchWriter(update.Dir(), header)
	}
	if err != nil {
		o.discard()
		return nil, err
	}
	return o, nil
}

func (o *output) write(row *harness.Row) error {
	o.outcome.count(row)
	o.earlier.match(row.RunID)
	return cmp.Or(o.tables.Write(row), o.bench.write(row))
}

// discard drops an output that was not committed.
func (o *output) discard() {
	if o.tables != nil {
		o.tables.Abandon()
	}
	if o.bench != nil {
		o.bench.file.Close()
	}
	o.update.Discard()
}

func (o *output) commit() (*Outcome, error) {
	if err := cmp.Or(o.tables.Close(), o.bench.close()); err != nil {
		return nil, err
	}
	dir := o.outcome.Dir
	old, _ := store.ReadHeader(dir) // empty if there is none to read
	warnings, err := o.earlier.keep()
	if err == nil {
		err = o.update.Commit()
	}
	if err != nil {
		return nil, err
	}
	o.outcome.Warnings = warnings
	os.Remove(filepath.Join(dir, forcedFile)) // seldom there
	// An economy that has left the definition goes, unless someone has edited it.
	for name, data := range old.Snapshot {
		path := filepath.Join(dir, name)
		if now, _ := os.ReadFile(path); o.header.Snapshot[name] == nil && bytes.Equal(now, data) {
			os.Remove(path)
		}
	}
	if !old.Time.Equal(o.header.Time) || !sameSnapshot(old.Snapshot, o.header.Snapshot) {
		o.outcome.Warnings = append(warnings, staleExports(dir)...)
	}
	return o.outcome, nil
}

func staleExports(dir string) (warnings []string) {
	for _, format := range store.Formats() {
		path := filepath.Join(dir, format.Files()[0])
		if _, err := os.Stat(path); err == nil {
			warnings = append(warnings, fmt.Sprintf("%s was exported from the earlier result; export again to renew it", path))
		}
	}
	return warnings
}

func sameSnapshot(a, b map[string][]byte) bool { return maps.EqualFunc(a, b, bytes.Equal) }

func writeSnapshot(dir string, snapshot map[string][]byte) error {
	for name, data := range snapshot {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		mode := os.FileMode(0o666)
		if strings.HasPrefix(name, harness.ScriptsDir+"/") { // a command may start it
			mode = 0o777
		}
		if err := os.WriteFile(path, data, mode); err != nil {
			return err
		}
	}
	return nil
}

// holdsFiles reports whether the files beside the tables in dir are in order.
func holdsFiles(dir string, snapshot map[string][]byte) bool {
	for name, want := range snapshot {
		if data, _ := os.ReadFile(filepath.Join(dir, name)); !bytes.Equal(data, want) {
			return false
		}
	}
	_, err := os.Stat(filepath.Join(dir, benchFile))
	return err == nil
}

// checkOwnership refuses a folder that has never been a result's, if the
// snapshot would replace a file in it: most likely the user's own definition.
func checkOwnership(dir string, snapshot map[string][]byte) error {
	if store.Exists(dir) || folder.Claimed(dir) {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(snapshot)) {
		path := filepath.Join(dir, name)
		if data, err := os.ReadFile(path); err == nil && !bytes.Equal(data, snapshot[name]) {
			return fmt.Errorf("%s is not part of a result, and the result would replace it; choose another folder with --out", path)
		}
	}
	return nil
}
