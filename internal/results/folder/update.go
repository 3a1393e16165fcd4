// Package folder changes several files of a folder as one, for one writer at a
// time, and leaves its other files alone.
//
// New files are written under .draft. Renaming that to .commit is the moment
// of change; the files then move to their places one by one. [Open] looks in
// .commit first, and the next writer finishes the moves, so a crash at any
// point leaves all the old files or all the new ones.
package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	draftDir  = ".draft"
	commitDir = ".commit"
)

// Write locks dir, and commits as one update the files that write puts in the
// draft folder.
func Write(dir string, write func(draft string) error) error {
	lock, err := Acquire(dir)
	if err != nil {
		return err
	}
	defer lock.Release()
	update, err := lock.Begin()
	if err != nil {
		return err
	}
	defer update.Discard()
	if err := write(update.Dir()); err != nil {
		return err
	}
	return update.Commit()
}

// An Update is a set of new files that are not yet part of the folder.
type Update struct{ dir string }

// Begin starts an update. The caller writes files under [Update.Dir], and ends
// with Commit or Discard.
func (l *Lock) Begin() (*Update, error) {
	u := &Update{l.dir}
	return u, os.Mkdir(u.Dir(), 0o777)
}

// Dir is where the new files are to be written, under the names they will have.
func (u *Update) Dir() string { return filepath.Join(u.dir, draftDir) }

// Discard drops the new files. After Commit it does nothing.
func (u *Update) Discard() { os.RemoveAll(u.Dir()) }

// Commit puts the new files on the disk and in their places.
func (u *Update) Commit() error {
	err := filepath.WalkDir(u.Dir(), func(path string, entry fs.DirEntry, err error) error {
		if err == nil {
			err = u.checkPlace(path, entry.IsDir())
		}
		switch {
		case err != nil:
			return err
		case entry.IsDir():
			return syncDir(path)
		}
		return syncFile(path)
	})
	if err != nil {
		return err
	}
	if err := os.Rename(u.Dir(), filepath.Join(u.dir, commitDir)); err != nil {
		return err
	}
	if err := syncDir(u.dir); err != nil {
		return err
	}
	return install(u.dir)
}

// checkPlace refuses, while it is not too late, a move that could never be finished.
func (u *Update) checkPlace(draft string, isDir bool) error {
	name, _ := filepath.Rel(u.Dir(), draft) // it lies inside
	target := filepath.Join(u.dir, name)
	if info, err := os.Stat(target); err == nil && info.IsDir() != isDir {
		return fmt.Errorf("%s is in the way; move it, or choose another folder", target)
	}
	return nil
}

func syncFile(path string) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}

// install moves the files of a committed update, if there is one, into place.
func install(dir string) error {
	commit := filepath.Join(dir, commitDir)
	if _, err := os.Stat(commit); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err := moveTree(commit, dir); err != nil {
		return err
	}
	return os.Remove(commit)
}

// moveTree empties one folder into another, replacing files of the same names.
func moveTree(from, to string) error {
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(to, 0o777); err != nil {
		return err
	}
	for _, entry := range entries {
		source, target := filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())
		if !entry.IsDir() {
			err = os.Rename(source, target)
		} else if err = moveTree(source, target); err == nil {
			err = os.Remove(source)
		}
		if err != nil {
			return err
		}
	}
	return syncDir(to)
}

// Open opens a file as the folder's last committed update left it.
func Open(dir, name string) (*os.File, error) {
	if file, err := os.Open(filepath.Join(dir, commitDir, name)); err == nil {
		return file, nil
	}
	return os.Open(filepath.Join(dir, name))
}
