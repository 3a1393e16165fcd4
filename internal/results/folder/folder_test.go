package folder

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var names = []string{"a", "b", filepath.Join("sub", "c")}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fill(text string) func(string) error {
	return func(dir string) error {
		err := os.MkdirAll(filepath.Join(dir, "sub"), 0o777)
		for _, name := range names {
			err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
		}
		return err
	}
}

func checkAll(t *testing.T, dir, want string) {
	t.Helper()
	for _, name := range names {
		file, err := Open(dir, name)
		must(t, err)
		got, _ := io.ReadAll(file)
		file.Close()
		if string(got) != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestUpdateKeepsOtherFiles(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(dir, fill("old")))
	notes := filepath.Join(dir, "sub", "notes")
	must(t, os.WriteFile(notes, nil, 0o666))
	must(t, Write(dir, fill("new")))
	checkAll(t, dir, "new")
	_, err := os.Stat(notes)
	must(t, err)
}

func TestFailedUpdateChangesNothing(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(dir, fill("old")))
	err := Write(dir, func(draft string) error { return errors.Join(fill("new")(draft), io.ErrShortWrite) })
	if !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("Write returned %v", err)
	}
	checkAll(t, dir, "old")
}

func TestSomethingInTheWayChangesNothing(t *testing.T) {
	for name, block := range map[string]func(path string) error{
		"b":   func(path string) error { return os.Mkdir(path, 0o777) },
		"sub": func(path string) error { return os.WriteFile(path, nil, 0o666) },
	} {
		dir := t.TempDir()
		must(t, block(filepath.Join(dir, name)))
		if err := Write(dir, fill("new")); err == nil || !strings.Contains(err.Error(), name+" is in the way") {
			t.Errorf("with %s in the way: %v", name, err)
		}
		if file, err := Open(dir, "a"); err == nil {
			file.Close()
			t.Errorf("with %s in the way, part of the update was made", name)
		}
		must(t, Write(dir, func(string) error { return nil })) // others can still write
	}
}

func TestCrashAtEveryStepLeavesAllOldOrAllNew(t *testing.T) {
	for steps := range len(names) + 2 {
		dir, want := t.TempDir(), "old"
		must(t, Write(dir, fill("old")))
		must(t, fill("new")(filepath.Join(dir, draftDir)))
		if steps > 0 {
			must(t, os.Rename(filepath.Join(dir, draftDir), filepath.Join(dir, commitDir)))
			for _, name := range names[:steps-1] {
				must(t, os.Rename(filepath.Join(dir, commitDir, name), filepath.Join(dir, name)))
			}
			want = "new"
		}
		checkAll(t, dir, want)

		must(t, Write(dir, func(string) error { return nil }))
		checkAll(t, dir, want)
		if entries, _ := os.ReadDir(dir); len(entries) != len(names)+1 {
			t.Errorf("after %d steps the next writer left %v", steps, entries)
		}
	}
}

func TestSecondWriterIsRefused(t *testing.T) {
	dir := t.TempDir()
	lock, err := Acquire(dir)
	must(t, err)
	if err := Write(dir, fill("second")); err == nil || !strings.Contains(err.Error(), fmt.Sprint("another process (", os.Getpid())) {
		t.Errorf("the second writer got %v", err)
	}
	lock.Release()
	must(t, Write(dir, fill("second")))
}
