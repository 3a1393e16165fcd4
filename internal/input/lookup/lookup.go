// Package lookup finds the file that a user means by a name: a built-in, a
// path, or a generated economy such as "regional-30-1".
package lookup

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/walraslab/walraslab/economy/generate"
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
}

// Stem is a file's name without its folder and extension.
func Stem(path string) string {
	base := filepath.Base(withSlashes(path))
	return strings.TrimSuffix(base, filepath.Ext(base))
}

// Economy finds a built-in economy, or else a file, relative to dir, or else a
// generated economy.
func Economy(name, dir string) (File, error) {
	if data, ok := experiments.Economy(name); ok {
		return builtIn(name, dir, data), nil
	}
	f, err := read(name, dir)
	if !errors.Is(err, errNoFile) {
		return f, err
	}
	if data, ok, err := generated(name); ok {
		return File{Path: name, Data: data}, err
	}
	if _, ok := experiments.Experiment(name); ok {
		return File{}, fmt.Errorf("%s is a built-in experiment, not an economy", name)
	}
	return File{}, missing(name, f.Path, "economy", experiments.Economies())
}

// Experiment finds a built-in experiment, or else a file.
func Experiment(name string) (File, error) {
	if data, ok := experiments.Experiment(name); ok {
		return builtIn(name, "", data), nil
	}
	f, err := read(name, "")
	if !errors.Is(err, errNoFile) {
		return f, err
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
	if data, ok := experiments.Economy(name); ok {
		return data, nil
	}
	if data, ok, err := generated(name); ok {
		return data, err
	}
	names := slices.Concat(experiments.Experiments(), experiments.Economies())
	return nil, fmt.Errorf("there is no built-in %q%s", name, text.Hint(name, names))
}

// builtIn looks for a file of the same name, which is likely an edited copy.
func builtIn(name, dir string, data []byte) File {
	f := File{Path: name, Data: data}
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

var generatedName = regexp.MustCompile(`^(\w+)(?:-(\d+))?(?:-(\d+))?$`)

// generated reports whether the name is meant for an economy of a family.
func generated(name string) (data []byte, meant bool, err error) {
	var family generate.Family
	parts := generatedName.FindStringSubmatch(name)
	if parts == nil || family.UnmarshalText([]byte(parts[1])) != nil {
		return nil, false, nil
	}
	size, sizeErr := strconv.Atoi(parts[2])
	seed, seedErr := strconv.ParseUint(parts[3], 10, 64)
	if sizeErr != nil || seedErr != nil {
		return nil, true, fmt.Errorf("%s: name a generated economy by its family, size and seed, as in %s-10-1", name, family)
	}
	e, err := generate.New(family, size, seed)
	if err != nil {
		return nil, true, err
	}
	return e.TOML(), true, nil
}
