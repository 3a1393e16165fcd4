package harness

import (
	"slices"
	"sort"
	"time"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/options"
)

// A Plan is an experiment's runs in order: by case, then by the case's
// economies, then by method and its options. It works a run out when asked, so
// it stays small, and it is safe for concurrent use.
type Plan struct {
	// Name is fit to name a folder on any system.
	Name, Description string
	// Repeats is the number of timed solves in each run.
	Repeats int
	// Timeout limits each solve.
	Timeout time.Duration
	// Warnings are about what the file allows but probably does not mean.
	Warnings []string

	source       *tomlfile.Value
	cases        []*caseDef
	methods      []*methodDef
	expectations []*expectation

	commands commands

	stretches []stretch
	size      int
	instances instances
}

// Len is the number of runs.
func (p *Plan) Len() int { return p.size }

// Run returns the i-th run, counting from 0. Neighbours share their economy
// and its exact equilibria, so it pays to execute runs roughly in order.
func (p *Plan) Run(i int) Run {
	if i < 0 || i >= p.size {
		panic("harness: run out of range")
	}
	s := &p.stretches[sort.Search(len(p.stretches), func(k int) bool { return p.stretches[k].first > i })-1]
	economy, variant := (i-s.first)/s.each, (i-s.first)%s.each
	methods := s.methods
	for ; variant >= len(methods[0].kept); methods = methods[1:] {
		variant -= len(methods[0].kept)
	}
	m := methods[0]
	return Run{
		plan: p, caseDef: s.caseDef, values: s.sweep.at(s.sweep.places(economy)),
		method: m.name, given: m.given(m.sweep.places(int(m.kept[variant]))),
	}
}

// A Block counts the runs of one method on one case.
type Block struct {
	Case, Method string
	Runs         int
}

// Blocks sums the plan up.
func (p *Plan) Blocks() []Block {
	var blocks []Block
	for _, s := range p.stretches {
		for _, m := range s.methods {
			blocks = append(blocks, Block{s.name, m.name, int(s.sweep.size()) * len(m.kept)})
		}
	}
	return blocks
}

// Columns lists the settings that the rows may have: every method option, then
// a family's size, then the paths that the cases set.
func (p *Plan) Columns() []Column {
	var columns []Column
	for _, opt := range options.All() {
		columns = append(columns, Column{Name: opt.Key, Type: typeOf(opt)})
	}
	columns = append(columns, Column{Name: sizeColumn, Type: Integer})
	add := func(axes sweep) {
		for _, a := range axes {
			i := slices.IndexFunc(columns, func(c Column) bool { return c.Name == a.name })
			if i < 0 {
				i, columns = len(columns), append(columns, Column{Name: a.name, Type: a.typ})
			}
			columns[i].Swept = columns[i].Swept || a.len() > 1
		}
	}
	for _, m := range p.methods {
		add(m.sweep)
	}
	for _, c := range p.cases {
		if c.base == nil {
			add(c.sweep[:1]) // the seed is a field of every row
		}
		add(c.sweep[c.paths():])
	}
	return columns
}
