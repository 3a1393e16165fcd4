// Package options turns method options into a solver, and times it.
//
// One table lists the options. It gives the keys of an experiment file, the
// flags of the solve command and the columns of a result, and says to which
// methods each applies.
//
// To add an option, give it a field and a line in table.go. To add a solver,
// give it a line in solvers.go.
package options

import (
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// Options choose a method. The zero value gives no option; [Option.Set] gives
// one, and [Options.For] supplies the rest.
type Options struct {
	given uint64 // a bit for each option of the table
	values
}

// An Option is one line of the table.
type Option struct {
	Key, Help string
	// Default is empty if there is none, or if it depends on the economy.
	Default string

	field    func(*Options) field
	fallback func(*Options, *economy.Economy) string // in place of Default
	needs    []need

	bit       uint64
	inEveryID bool // even at its default
}

// A need is a condition for an option to apply.
type need struct {
	text  string
	holds func(*Options) bool
}

// All lists the options, in the order of the result columns.
func All() []*Option { return table }

// Find returns the option with the key, or nil.
func Find(key string) *Option {
	if i := slices.IndexFunc(table, func(opt *Option) bool { return opt.Key == key }); i >= 0 {
		return table[i]
	}
	return nil
}

// Kind returns the kind of value that the option takes.
func (opt *Option) Kind() Kind { return opt.field(new(Options)).kind }

// Keywords returns the values of a [Keyword] option.
func (opt *Option) Keywords() []string {
	if list := opt.field(new(Options)).keywords; list != nil {
		return list()
	}
	return nil
}

// Set gives the option a value, written as in a flag. An error says what is
// wrong with the value, and leaves the caller to name the option.
func (opt *Option) Set(o *Options, text string) error {
	err := opt.field(o).set(text)
	if err == nil {
		o.given |= opt.bit
	}
	return err
}

// Has reports whether the option has a value in o.
func (opt *Option) Has(o *Options) bool { return o.given&opt.bit != 0 }

// Get returns the option's value in its one canonical spelling.
func (opt *Option) Get(o *Options) string { return opt.field(o).get() }

// Identifies reports whether the option is part of a run's id.
func (opt *Option) Identifies(o *Options) bool {
	return opt.Has(o) && (opt.inEveryID || opt.Get(o) != opt.Default)
}

// Lacks is empty if the option applies to o, which comes from [Options.For].
// Otherwise it ends the sentence "It applies only", with keys in backquotes.
func (opt *Option) Lacks(o *Options) string {
	for _, n := range opt.needs {
		if !n.holds(o) {
			return n.text
		}
	}
	return ""
}

// For returns the options in force on an economy: those that do not apply are
// dropped, and those that were not given take their defaults.
func (o Options) For(e *economy.Economy) *Options {
	for _, opt := range table {
		switch {
		case opt.Lacks(&o) != "":
			if opt.Has(&o) {
				opt.field(&o).clear()
				o.given &^= opt.bit
			}
		case opt.Has(&o):
		case opt.fallback != nil:
			_ = opt.Set(&o, opt.fallback(&o, e)) // a test sets every default
		case opt.Default != "":
			_ = opt.Set(&o, opt.Default)
		}
	}
	return &o
}
