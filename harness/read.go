package harness

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/input/lookup"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/options"
)

// Load reads a built-in experiment by name, or an experiment file and the
// economy files that it names. The error gives all of their mistakes, one to a
// line, as "file:line: message".
func Load(name string) (*Plan, error) {
	file, err := lookup.Experiment(name)
	if err != nil {
		return nil, err
	}
	plan, err := Parse(file.Path, file.Data)
	if err == nil && file.Warning != "" {
		plan.Warnings = append(plan.Warnings, file.Warning)
	}
	return plan, err
}

// Parse is [Load] for a file's content. The path appears in messages, names an
// experiment that has no name, and says where relative paths start.
func Parse(path string, data []byte) (*Plan, error) {
	root, err := tomlfile.Small.Parse(path, data)
	if err != nil {
		return nil, err
	}
	if root.Get("consumer") != nil && root.Get("case") == nil {
		return nil, fmt.Errorf("%s: this is an economy, not an experiment; solve it, or name it in an experiment's [[case]]", path)
	}
	r := reader{Plan: &Plan{source: root}, path: path, economies: map[string]*base{}}
	study, _ := experiments.Experiment(path)
	r.builtIn = bytes.Equal(study, data)
	root.Misplaced("in a [[case]]", caseKeys...)
	root.Misplaced("in a [[method]]", optionKeys()...)
	root.Only("name", "description", "repeats", "timeout", "case", "method", "expect")
	r.readHeading(root)
	if !countsWithinLimits(root) {
		return nil, root.Err()
	}
	r.readCases(root)
	r.readMethods(root)
	doubts := root.Warnings() // about how the file was read, which may explain its mistakes
	if r.runsWithinLimit(root) {
		r.layOut()
	}
	r.readExpectations(root)
	if err := errors.Join(append([]error{root.Err()}, r.elsewhere...)...); err != nil {
		if len(doubts) > 0 {
			err = fmt.Errorf("%w\nwarning: %s", err, strings.Join(doubts, "\nwarning: "))
		}
		return nil, err
	}
	r.Warnings = root.Warnings()
	return r.Plan, nil
}

// A reader fills a plan from a file. It notes mistakes and carries on, leaving
// out what depends on them.
type reader struct {
	*Plan
	path      string
	builtIn   bool
	economies map[string]*base // by name as written; nil if faulty
	elsewhere []error          // the mistakes of economy files
}

func (r *reader) dir() string { return filepath.Dir(r.path) }

// onlyKeys is Only, with advice for a top-level key that has slipped under a header.
func onlyKeys(t *tomlfile.Value, valid ...string) {
	t.Misplaced("to the whole experiment; move it above the first [header]", "description", "repeats", "timeout")
	t.Only(valid...)
}

func (r *reader) readHeading(root *tomlfile.Value) {
	name := root.Get("name")
	r.Name, r.Description = lookup.Stem(r.path), root.Get("description").Text()
	if name != nil {
		r.Name = name.Text()
	}
	if why := unfitForFolder(r.Name); why != "" && !name.Faulty() {
		cmp.Or(name, root).Errorf("the name %.80q cannot name the result folder: it %s", r.Name, why)
	}

	r.Repeats = 1
	if v := root.Get("repeats"); v != nil {
		n := v.Int()
		if r.Repeats = int(n); (n < 1 || n > options.MaxRepeats) && !v.Faulty() {
			v.Errorf("repeats must be from 1 to %d, not %d", options.MaxRepeats, n)
		}
	}

	r.Timeout = time.Minute
	if v := root.Get("timeout"); v.Kind() != tomlfile.None {
		var err error
		if r.Timeout, err = time.ParseDuration(strings.ToLower(strings.ReplaceAll(v.String(), " ", ""))); err != nil || r.Timeout <= 0 {
			v.Errorf(`timeout must be a positive time with its unit, such as "90s", "2.5m" or "1h"`)
		}
	}
}
