package harness

import (
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/options"
)

const sizeColumn = "size"

// A Type is the type of a setting's column.
type Type int

const (
	Text Type = iota + 1
	Integer
	Real
)

// A Column describes a setting that some runs of a plan may have.
type Column struct {
	// Name is a method option, "size", or a path in the economy such as
	// "world.prices.steel".
	Name string
	Type Type
	// Swept is true if a case or a method gives it more than one value.
	Swept bool
}

// A Setting is the value that a run has in a Column.
type Setting struct {
	Name string
	Type Type
	// Number holds an Integer, exactly, or a Real.
	Number float64
	// Text holds a keyword, a name, or a table written as "a=1,b=2".
	Text string
}

// String writes the value as a flag would take it.
func (s Setting) String() string {
	switch s.Type {
	case Integer:
		return strconv.FormatFloat(s.Number, 'f', 0, 64)
	case Real:
		return strconv.FormatFloat(s.Number, 'g', -1, 64)
	}
	return s.Text
}

// describe lists settings for a message.
func describe(settings []Setting) string {
	parts := make([]string, len(settings))
	for i, s := range settings {
		parts[i] = s.Name + " = " + s.String()
	}
	return strings.Join(parts, ", ")
}

func typeOf(opt *options.Option) Type {
	switch opt.Kind() {
	case options.Integer:
		return Integer
	case options.Real:
		return Real
	}
	return Text
}

// settingOf returns an option's value in o.
func settingOf(opt *options.Option, o *options.Options) Setting {
	s := Setting{Name: opt.Key, Type: typeOf(opt)}
	if s.Type == Text {
		s.Text = opt.Get(o)
	} else {
		s.Number, _ = strconv.ParseFloat(opt.Get(o), 64)
	}
	return s
}
