// Package calibrate turns a social accounting matrix or an input-output table into
// an economy whose benchmark, at prices and levels of 1, is an exact equilibrium.
//
// A recipe, in TOML, names the table and gives each account a role; docs/data.md
// has its keys, and the closure of the resulting model. The steps are:
//
//  1. recipe.go reads the recipe, and table.go the labels and cells.
//  2. matrix.go gives each label its role, and merges accounts.
//  3. balance.go makes receipts equal payments, by generalised RAS.
//  4. producers.go, households.go and discharges.go write the economy.
//
// draft.go writes a first recipe for a table.
//
// References:
//   - T. Junius and J. Oosterhaven, The solution of updating or regionalizing a matrix
//     with both positive and negative entries, Economic Systems Research 15(1), 2003.
//   - P. S. Armington, A theory of demand for products distinguished by place of
//     production, IMF Staff Papers 16(1), 1969.
package calibrate

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/input/sheet"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// A Calibration is an economy, and what was done to the table to get it.
type Calibration struct {
	Economy *economy.Economy
	// Notes give every gap, change and dropped account, a line each.
	Notes []string
	// Changed says that an account was dropped, or a gap above 1e-6 of an account closed.
	Changed bool
}

// Load calibrates a recipe's file. An error names the file, the line or cell, and the cause.
func Load(ctx context.Context, path string) (*Calibration, error) {
	data, err := tomlfile.Small.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, path, data, nil)
}

// Parse is [Load] for a recipe's content. It gets the tables from read, by their
// paths as the recipe has them; nil reads files relative to the recipe's name.
func Parse(ctx context.Context, name string, recipe []byte, read func(path string) ([]byte, error)) (*Calibration, error) {
	r, err := parseRecipe(name, recipe)
	if err != nil {
		return nil, err
	}
	if r.read = read; read == nil {
		r.read = func(path string) ([]byte, error) {
			if path = strings.ReplaceAll(path, `\`, "/"); !filepath.IsAbs(path) {
				path = filepath.Join(filepath.Dir(name), path)
			}
			return sheet.ReadFile(path)
		}
	}
	m, err := readMatrix(r)
	if err == nil {
		err = m.balance(ctx)
	}
	if err != nil {
		return nil, err
	}
	e, err := build(m)
	if err != nil {
		return nil, err
	}
	if err := e.Check(); err != nil {
		return nil, fmt.Errorf("%s: the table gives no valid economy; check the accounts' roles, or merge those named here:\n%w", name, err)
	}
	return &Calibration{e, m.notes, m.changed}, nil
}
