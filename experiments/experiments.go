// Package experiments holds the built-in economies and experiment definitions,
// as the TOML files that a user could have written.
package experiments

import (
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed *.toml economies/*.toml economies/iowa/*.csv
var files embed.FS

// Economies returns the names of the built-in economies, in alphabetical order.
func Economies() []string { return names("economies") }

// Economy returns a built-in economy's file, which may be a recipe, and whether there is one.
func Economy(name string) ([]byte, bool) { return read("economies", name) }

// Table returns a table that a built-in recipe names.
func Table(name string) ([]byte, error) { return files.ReadFile(path.Join("economies", name)) }

// Experiments returns the names of the built-in experiments, in alphabetical order.
func Experiments() []string { return names(".") }

// Experiment returns a built-in experiment's file, and whether there is one.
func Experiment(name string) ([]byte, bool) { return read(".", name) }

// Studies returns the experiments that make up the main job, in running order.
func Studies() []string {
	return []string{"report-tables", "models", "averaging", "boundaries", "solvers", "cone", "bads", "iowa"}
}

func names(dir string) []string {
	paths, _ := fs.Glob(files, path.Join(dir, "*.toml")) // fails only on a bad pattern
	for i, p := range paths {
		paths[i] = strings.TrimSuffix(path.Base(p), ".toml")
	}
	slices.Sort(paths)
	return paths
}

func read(dir, name string) ([]byte, bool) {
	if strings.Contains(name, "/") { // a path is a user's own file
		return nil, false
	}
	data, err := files.ReadFile(path.Join(dir, name+".toml"))
	return data, err == nil
}
