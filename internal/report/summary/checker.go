package summary

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/walraslab/walraslab/harness"
)

// CheckerOf reads the expected values in the snapshot that a result carries,
// and is nil if there are none. The copies in the result's folder will not do:
// they may have been edited since.
func CheckerOf(snapshot map[string][]byte) (Checker, error) {
	if !bytes.Contains(snapshot[harness.SnapshotFile], []byte("expect")) {
		return nil, nil
	}
	dir, err := os.MkdirTemp("", "walraslab")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	for name, data := range snapshot {
		if !filepath.IsLocal(name) {
			return nil, fmt.Errorf("the result names a file outside its folder, %q", name)
		}
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, data, 0o600)); err != nil {
			return nil, err
		}
	}
	plan, err := harness.Load(filepath.Join(dir, harness.SnapshotFile))
	if err != nil {
		return nil, err
	}
	return plan.Check, nil
}
