package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

const lockFile = ".lock"

var errHeld = errors.New("the lock is held")

// A Lock is the sole right to write a folder. The operating system holds it,
// so it ends with the process, however that ends.
type Lock struct {
	dir  string
	file *os.File
}

// Acquire makes and locks a folder, and settles any update that a crash left
// half done. It refuses at once if another process has the lock.
func Acquire(dir string) (*Lock, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(filepath.Join(dir, lockFile), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	l := &Lock{dir, file}
	switch err = tryLock(file); {
	case errors.Is(err, errHeld):
		err = fmt.Errorf("another process%s is writing %s; wait for it to end, or choose another folder with --out", l.holder(), dir)
	case err != nil:
		err = fmt.Errorf("cannot lock %s against other writers: %w; choose a file system that has file locks", dir, err)
	default:
		l.sign()
		err = errors.Join(install(dir), os.RemoveAll(filepath.Join(dir, draftDir)))
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return l, nil
}

// Release lets another process write the folder. The lock's file stays:
// removing it would let two processes lock two files of one name.
func (l *Lock) Release() {
	l.file.Truncate(0)
	l.file.Close()
}

// sign names this process for the message that a second writer gets. It is a
// courtesy, so its errors do not matter.
func (l *Lock) sign() {
	host, _ := os.Hostname()
	l.file.Truncate(0)
	fmt.Fprintf(l.file, "%d on %s\n", os.Getpid(), host)
}

func (l *Lock) holder() string {
	var pid int
	var host string
	if _, err := fmt.Fscanf(l.file, "%d on %s", &pid, &host); err != nil {
		return ""
	}
	return fmt.Sprintf(" (%d on %s)", pid, host)
}

// Claimed reports whether dir has ever been locked for writing.
func Claimed(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, lockFile))
	return err == nil
}
