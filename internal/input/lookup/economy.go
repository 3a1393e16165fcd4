package lookup

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"strconv"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/calibrate"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// Economy returns the economy that a file states, or that its recipe calibrates.
// The warnings are the file's own, and what calibrating dropped or changed.
func (f File) Economy(ctx context.Context) (e *economy.Economy, warnings []string, err error) {
	if f.Warning != "" {
		warnings = []string{f.Warning}
	}
	switch {
	case f.generated != nil:
		return f.generated, warnings, nil
	case !f.IsRecipe():
		e, err = economy.Parse(f.Path, f.Data)
		return e, warnings, err
	}
	c, err := f.Calibrate(ctx)
	if err != nil {
		return nil, warnings, err
	}
	if c.Changed {
		warnings = append(warnings, fmt.Sprintf("%s: %s; 'experiment calibrate' lists every change", f.Path, c.Notes[len(c.Notes)-1]))
	}
	return c.Economy, warnings, nil
}

// IsRecipe reports whether the file names a table, and has no consumer.
func (f File) IsRecipe() bool {
	// Most economies need not be parsed twice. Wide encodings have zeros between the letters.
	if !bytes.Contains(bytes.ToLower(f.Data), []byte("file")) && bytes.IndexByte(f.Data, 0) < 0 {
		return false
	}
	root, err := tomlfile.Small.Parse(f.Path, f.Data)
	return err == nil && root.Get("file") != nil && root.Get("consumer") == nil
}

// Calibrate calibrates the file as a recipe.
func (f File) Calibrate(ctx context.Context) (*calibrate.Calibration, error) {
	if f.builtIn {
		return calibrate.Parse(ctx, f.Path, f.Data, experiments.Table)
	}
	return calibrate.Parse(ctx, f.Path, f.Data, nil)
}

var generatedName = regexp.MustCompile(`^(\w+)(?:-(\d+))?(?:-(\d+))?$`)

// generated reports whether the name is meant for an economy of a family.
func generated(name string) (e *economy.Economy, meant bool, err error) {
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
	e, err = generate.New(family, size, seed)
	return e, true, err
}
