package campaign

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/walraslab/walraslab/internal/results/folder"
	"github.com/walraslab/walraslab/internal/results/store"
	"github.com/walraslab/walraslab/internal/text"
)

const (
	// replacedDir has a numbered folder for each result that held runs which its successor lacks.
	replacedDir = "replaced"
	// mostReplaced bounds the disk that an afternoon of edits can fill.
	mostReplaced = 10
)

// A predecessor is the result that a folder holds, while a new one is made.
type predecessor struct {
	dir      string
	snapshot map[string][]byte
	// unmatched has the ids of its runs that the new result has not repeated so far.
	unmatched map[string]bool
	// sameStamp is false if even a run with the same id may come out otherwise.
	sameStamp, unreadable bool
}

func readPredecessor(dir, newStamp string) *predecessor {
	p := &predecessor{dir: dir, unmatched: map[string]bool{}}
	result, err := store.Open(dir)
	if err != nil {
		p.unreadable = store.Exists(dir)
		return p
	}
	defer result.Close()
	p.snapshot, p.sameStamp = result.Snapshot, stamp(result.Build, result.Repeats) == newStamp
	for row, err := range result.Runs() {
		if p.unreadable = err != nil; p.unreadable {
			break
		}
		p.unmatched[row.RunID] = true
	}
	return p
}

func (p *predecessor) match(id string) {
	if p.sameStamp {
		delete(p.unmatched, id)
	}
}

// loss says what the new result would not hold, or is empty.
func (p *predecessor) loss() string {
	switch runs := text.Counted(len(p.unmatched), "stored run"); {
	case p.unreadable:
		return "a result that cannot be read"
	case len(p.unmatched) == 0:
		return ""
	case p.sameStamp:
		return runs + " that the definition no longer has"
	default:
		return runs + " of another build, or another number of repeats"
	}
}

// kept returns the numbers of the results already kept, in rising order, and the folder for the next.
func (p *predecessor) kept() (numbers []int, next string) {
	entries, _ := os.ReadDir(filepath.Join(p.dir, replacedDir)) // usually absent
	last := 0
	for _, entry := range entries {
		if n, err := strconv.Atoi(entry.Name()); err == nil && n > 0 {
			numbers, last = append(numbers, n), max(last, n)
		}
	}
	slices.Sort(numbers)
	return numbers, p.place(last + 1)
}

func (p *predecessor) place(n int) string { return filepath.Join(p.dir, replacedDir, strconv.Itoa(n)) }

// keep copies the result aside if any of it would be lost, and returns warnings that say so.
func (p *predecessor) keep() (warnings []string, err error) {
	if p.loss() == "" {
		return nil, nil
	}
	numbers, next := p.kept()
	err = folder.Write(next, func(draft string) error {
		for _, name := range append(store.Files(), benchFile) {
			if err := copyFile(p.dir, name, draft); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		return writeSnapshot(draft, p.snapshot)
	})
	if err != nil {
		return nil, fmt.Errorf("keeping the earlier result: %w", err)
	}
	warnings = []string{fmt.Sprintf("this replaced %s; the earlier result is kept in %s", p.loss(), next)}
	for _, n := range numbers[:max(0, len(numbers)+1-mostReplaced)] {
		warnings = append(warnings, fmt.Sprintf("%s was deleted, since only the last %d replaced results are kept", p.place(n), mostReplaced))
		err = errors.Join(err, os.RemoveAll(p.place(n)))
	}
	return warnings, err
}

func copyFile(dir, name, to string) error {
	source, err := folder.Open(dir, name)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(filepath.Join(to, name))
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}

// Replaces says what running would replace and where it would be kept, or is empty. It writes nothing.
func (c *Campaign) Replaces() string {
	p := readPredecessor(c.ResultDir(), c.stamp())
	for k := 0; k < c.Len() && p.sameStamp && len(p.unmatched) > 0; k++ {
		p.match(c.run(k).ID())
	}
	if p.loss() == "" {
		return ""
	}
	_, next := p.kept()
	return fmt.Sprintf("running would replace %s, and keep the earlier result in %s", p.loss(), next)
}
