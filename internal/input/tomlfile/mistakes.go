package tomlfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
)

// MaxMistakes is the number of mistakes after which more are of no help.
const MaxMistakes = 200

// A file is what the values of one tree share.
type file struct {
	name     string
	index    map[slot]*Value
	labels   map[*Value]string
	mistakes []mistake
	more     bool // than MaxMistakes
	warnings []mistake
}

type mistake struct {
	line    int
	in      *Value // for its label, which may be given later
	message func() string
}

func (f *file) note(m mistake) {
	if len(f.mistakes) == MaxMistakes {
		f.more = true
		return
	}
	f.mistakes = append(f.mistakes, m)
}

// Errorf notes a mistake at the value's line. v must not be nil.
func (v *Value) Errorf(format string, args ...any) {
	v.faulty = true
	v.file.note(mistake{v.line, v, func() string { return fmt.Sprintf(format, args...) }})
}

// Warnf notes something at the value's line that is allowed, but probably not meant.
func (v *Value) Warnf(format string, args ...any) {
	v.file.warnings = append(v.file.warnings, mistake{v.line, v, func() string { return fmt.Sprintf(format, args...) }})
}

// repeats notes that v has the same key as an earlier value.
func (v *Value) repeats(first *Value) {
	if !v.faulty {
		v.Errorf("%s is given twice; the first is on line %d", v.Path(), first.line)
	}
}

// Faulty reports whether a mistake has been noted at the value or within it.
// Callers use it to keep quiet about that mistake's consequences.
func (v *Value) Faulty() bool {
	return v != nil && (v.faulty || slices.ContainsFunc(v.items, (*Value).Faulty))
}

// Hopeless reports whether the file has more than [MaxMistakes], so that there
// is no use in looking for others.
func (v *Value) Hopeless() bool { return v.file.more }

// Label names a table, as in `consumer "ann"`. The label heads the messages of
// all mistakes within it.
func (v *Value) Label(label string) {
	if v.file.labels == nil {
		v.file.labels = map[*Value]string{}
	}
	v.file.labels[v] = label
}

// Line returns the line on which the value starts, or 0 for the whole file.
func (v *Value) Line() int {
	if v == nil {
		return 0
	}
	return v.line
}

// Path returns the keys that lead to the value from the file's top or from its
// [[table]], as in "weights.steel".
func (v *Value) Path() string {
	var keys []string
	for ; v != nil && v.parent != nil; v = v.parent {
		if v.parent.kind != List {
			keys = append(keys, Key(clip(v.key)))
		} else if v.kind == Table && len(keys) > 0 {
			break
		}
	}
	slices.Reverse(keys)
	return strings.Join(keys, ".")
}

// Err returns all the mistakes noted in the value's file, in the file's order
// and one to a line, as "file:line: message". It is nil if there are none.
func (v *Value) Err() error {
	f := v.file
	var errs []error
	for _, line := range f.describe(f.mistakes) {
		errs = append(errs, errors.New(line))
	}
	if f.more {
		errs = append(errs, fmt.Errorf("%s: there are more mistakes than these %d", text.Line(f.name), MaxMistakes))
	}
	return errors.Join(errs...)
}

// Warnings returns those of the value's file, in the form of [Value.Err]'s lines.
func (v *Value) Warnings() []string { return v.file.describe(v.file.warnings) }

func (f *file) describe(notes []mistake) (lines []string) {
	slices.SortStableFunc(notes, func(a, b mistake) int { return cmp.Compare(a.line, b.line) })
	for _, m := range notes {
		place := f.name
		if m.line > 0 {
			place += ":" + strconv.Itoa(m.line)
		}
		for in := m.in; in != nil; in = in.parent {
			if label, ok := f.labels[in]; ok {
				place += ": " + label
				break
			}
		}
		lines = append(lines, text.Line(place+": "+m.message()))
	}
	return slices.Compact(lines) // a list may make one mistake many times
}

// clip shortens a user's text to fit in a message.
func clip(s string) string {
	count := 0
	for i := range s {
		if count++; count > 80 {
			return s[:i] + "..."
		}
	}
	return s
}
