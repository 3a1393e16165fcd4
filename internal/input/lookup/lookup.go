// Package lookup finds the file that a user means by a name: a built-in, a
// path, or a generated economy such as "regional-30-1".
package lookup

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/text"
)

// A File is a built-in or a user's file.
type File struct {
	// Path is the built-in's name, or where the file was found.
	Path string
	Data []byte
	// Warning is set if a built-in has won over a different file of its name.
	Warning string

	builtIn bool
	// generated stands in for Data.
	generated *economy.Economy
}

// Stem is a file's name without its folder and extension.
func Stem(path string) string {
	base := filepath.Base(withSlashes(path))
	return strings.TrimSuffix(base, filepath.Ext(base))
}

// firstBuiltIns win over a user's file of the same name. Any later one gives way to
// it, so that adding a built-in never changes what a command reads.
var firstBuiltIns = []string{
	"averaging", "boundaries", "literature", "models", "report-tables", "solvers",
	"kehoe-4", "mathiesen-3", "mwg-15b6-three", "scarf-1960", "scarf-activity-6", "scarf-exchange-10", "scarf-hansen-14",
	"shoven-whalley", "table-1", "table-2a", "table-2b", "table-2b-capped", "table-3",
}

// BuiltInEconomy finds a built-in economy, whatever files there are.
func BuiltInEconomy(name string) (File, bool) {
	data, ok := experiments.Economy(name)
	return File{Path: name, Data: data, builtIn: true}, ok
}

// Economy finds a built-in economy or a file, relative to dir, or else a generated economy.
func Economy(name, dir string) (File, error) {
	if data, ok := experiments.Economy(name); ok && slices.Contains(firstBuiltIns, name) {
		return builtIn(name, dir, data), nil
	}
	f, err := read(name, dir)
	if !errors.Is(err, errNoFile) {
		return f, err
	}
	if f, ok := BuiltInEconomy(name); ok {
		return f, nil
	}
	if e, ok, err := generated(name); ok {
		return File{Path: name, generated: e}, err
	}
	if _, ok := experiments.Experiment(name); ok {
		return File{}, fmt.Errorf("%s is a built-in experiment, not an economy", name)
	}
	return File{}, missing(name, f.Path, "economy", experiments.Economies())
}

// Experiment finds a built-in experiment or a file.
func Experiment(name string) (File, error) {
	if data, ok := experiments.Experiment(name); ok && slices.Contains(firstBuiltIns, name) {
		return builtIn(name, "", data), nil
	}
	f, err := read(name, "")
	if !errors.Is(err, errNoFile) {
		return f, err
	}
	if data, ok := experiments.Experiment(name); ok {
		return File{Path: name, Data: data, builtIn: true}, nil
	}
	if _, ok := experiments.Economy(name); ok {
		return File{}, fmt.Errorf("%s is a built-in economy, not an experiment: solve it, or name it in an experiment's [[case]]", name)
	}
	return File{}, missing(name, f.Path, "experiment", experiments.Experiments())
}

// BuiltIn returns a built-in of either kind, or a generated economy.
func BuiltIn(name string) ([]byte, error) {
	if data, ok := experiments.Experiment(name); ok {
		return data, nil
	}
	if f, ok := BuiltInEconomy(name); ok && f.IsRecipe() { // whose tables the user does not have
		e, _, err := f.Economy(context.Background())
		return tomlOf(e, err)
	} else if ok {
		return f.Data, nil
	}
	if e, ok, err := generated(name); ok {
		return tomlOf(e, err)
	}
	names := slices.Concat(experiments.Experiments(), experiments.Economies())
	return nil, fmt.Errorf("there is no built-in %q%s", name, text.Hint(name, names))
}

func tomlOf(e *economy.Economy, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	return e.TOML(), nil
}

// builtIn looks for a file of the same name, which is likely an edited copy.
func builtIn(name, dir string, data []byte) File {
	f := File{Path: name, Data: data, builtIn: true}
	if own, err := read(name, dir); err == nil && !bytes.Equal(own.Data, data) {
		f.Warning = fmt.Sprintf("%s is the built-in, not your file %s; write ./%s for the file", name, own.Path, filepath.Base(own.Path))
	}
	return f
}

var errNoFile = errors.New("no such file")

// read also finds a path that was written on Windows, or without its extension.
func read(name, dir string) (File, error) {
	locate := func(path string) string {
		if filepath.IsAbs(path) || dir == "" {
			return path
		}
		return filepath.Join(dir, path)
	}
	if name == "" {
		return File{}, errors.New("the file's name is empty")
	}
	for _, guess := range []string{name, withSlashes(name), name + ".toml"} {
		path := locate(guess)
		if isFolder(path) {
			continue
		}
		if data, err := tomlfile.Large.Read(path); !errors.Is(err, fs.ErrNotExist) {
			return File{Path: path, Data: data}, err
		}
	}
	return File{Path: locate(name)}, errNoFile
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func withSlashes(path string) string { return strings.ReplaceAll(path, `\`, "/") }

func missing(name, path, kind string, builtIns []string) error {
	switch stem := strings.TrimSuffix(name, ".toml"); {
	case strings.ContainsFunc(name, unicode.IsControl): // as in "data\new.toml"
		return fmt.Errorf("%q: %w; within double quotes a backslash starts an escape, so write the path with /", name, errNoFile)
	case isFolder(path):
		return fmt.Errorf("%s is a folder; name an %s file", path, kind)
	case slices.Contains(builtIns, stem):
		return fmt.Errorf("%s: %w; for the built-in, write %s", path, errNoFile, stem)
	case !strings.ContainsAny(name, `./\`):
		return fmt.Errorf("%s is neither a file nor a built-in %s%s", name, kind, text.Hint(name, builtIns))
	}
	if near := nearestFile(path); near != "" {
		return fmt.Errorf("%s: %w; did you mean %q?", path, errNoFile, near)
	}
	return fmt.Errorf("%s: %w", path, errNoFile)
}

// nearestFile finds a misspelt file among its folder's, or one to which an
// editor has added an extension of its own.
func nearestFile(path string) string {
	entries, _ := os.ReadDir(filepath.Dir(path)) // without them there is only no hint
	var stems []string
	files := map[string]string{}
	for _, entry := range entries {
		if stem, _, ok := strings.Cut(entry.Name(), ".toml"); ok && entry.Name() != filepath.Base(path) {
			stems, files[stem] = append(stems, stem), entry.Name()
		}
	}
	return files[text.Nearest(Stem(path), stems)]
}
