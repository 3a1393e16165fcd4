package main

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

//go:embed c
var sources embed.FS

var errNotBuilt = errors.New("gcc could not build")

// A program is the path of a compiled baseline.
type program string

// An answer is what a program prints on its last line.
type answer struct {
	Steps          int64
	Seconds        float64
	Prices, Levels []float64
}

// build compiles c/NAME.c for this very processor.
func (c *comparison) build(ctx context.Context, name string, flags ...string) (program, error) {
	dir := filepath.Join(c.dir, name)
	if err := os.CopyFS(dir, sources); err != nil {
		return "", err
	}
	gcc := exec.CommandContext(ctx, "gcc", slices.Concat([]string{"-O3", "-march=native", "c/" + name + ".c", "-o", name}, flags)...)
	gcc.Dir = dir
	if output, err := gcc.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w %s.c, whose first lines say what it needs: %w\n%s", errNotBuilt, name, err, output)
	}
	return program(filepath.Join(dir, name)), nil
}

// solve runs the program on a flattened economy.
func (p program) solve(ctx context.Context, economy []byte, args ...string) (a answer, err error) {
	command := exec.CommandContext(ctx, string(p), args...)
	command.Stdin = bytes.NewReader(economy)
	output, err := command.Output()
	if err == nil {
		output = bytes.TrimSpace(output)
		err = json.Unmarshal(output[bytes.LastIndexByte(output, '\n')+1:], &a)
	}
	if err != nil {
		return a, fmt.Errorf("%s: %w", filepath.Base(string(p)), err)
	}
	return a, nil
}
