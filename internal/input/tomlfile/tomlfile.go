// Package tomlfile reads economy and experiment files as people save them, and
// gathers all of a file's mistakes, each with its line.
//
// [Limits.Parse] gives the file as a tree of values. Their getters never fail: they
// note a mistake and return zero, and [Value.Err] reports everything at the end.
//
// The TOML library decodes literals. The structure is read here, because the
// library stops at the first mistake, loses lines within arrays of tables,
// refuses accents in bare keys and has no limit on nesting.
package tomlfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Limits keep a damaged or hostile file from exhausting memory.
type Limits struct {
	bytes  int
	values int
}

var (
	// Small is for files that people write: experiments and recipes.
	Small = Limits{16 << 20, 1_000_000}
	// Large is for economies, which programs also write. A value takes about 200 bytes.
	Large = Limits{256 << 20, 16_000_000}
)

const (
	maxDepth = 16   // lists, tables and parts of dotted keys within one another
	maxKey   = 4096 // bytes
)

func (l Limits) tooManyValues() error {
	return fmt.Errorf("the file holds more than the limit of %d values", l.values)
}

// Read returns a file's bytes, unless there are too many.
func (l Limits) Read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() > int64(l.bytes) {
		return nil, l.tooLarge(path)
	}
	// Pipes and devices do not tell their size.
	data, err := io.ReadAll(io.LimitReader(f, int64(l.bytes)+1))
	if err != nil {
		return nil, unreadable(path, err)
	}
	if len(data) > l.bytes {
		return nil, l.tooLarge(path)
	}
	return data, nil
}

// Parse returns the top-level table of a file, whose name is for messages. It
// fails only if the structure is broken. A mistake within one value, such as a
// decimal comma, waits for [Value.Err], to be reported with the caller's own.
func (l Limits) Parse(name string, data []byte) (*Value, error) {
	if len(data) > l.bytes {
		return nil, l.tooLarge(name)
	}
	text, err := Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// The parser counts exactly, but only as it fills memory.
	if max(strings.Count(text, ","), strings.Count(text, "=")) > l.values {
		return nil, fmt.Errorf("%s: %w", name, l.tooManyValues())
	}
	root := &Value{kind: Table, file: &file{name: name, index: map[slot]*Value{}}}
	p := parser{rest: text, line: 1, root: root, limits: l}
	if !p.document() {
		return nil, root.Err()
	}
	return root, nil
}

func (l Limits) tooLarge(name string) error {
	return fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, l.bytes>>20)
}

func unreadable(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
