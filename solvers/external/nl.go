package external

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/enum"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/scaled"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A Form is a way to state the problem in an .nl file.
type Form int

const (
	// Complementarity pairs each row with its variable, for PATH and Knitro.
	Complementarity Form = iota
	// NLP minimises z.s subject to F(z) = s, with z and s at least 0, for Ipopt.
	NLP
)

var formNames = enum.Names[Form]{"complementarity", "nlp"}

func (f Form) String() string { return formNames.String(f) }

// MarshalText writes the option's value as it stands in files and flags.
func (f Form) MarshalText() ([]byte, error) { return formNames.Marshal(f) }

// UnmarshalText reads the option's value, in any letter case.
func (f *Form) UnmarshalText(text []byte) error { return formNames.Unmarshal(f, text) }

// WriteNL writes a closed economy as an .nl file, in text. Its variables are those
// of [solvers.Problem], and then in the NLP form a slack for each that has a bound.
func WriteNL(w io.Writer, e *economy.Economy, form Form) error {
	_, invalid := form.MarshalText()
	if err := cmp.Or(invalid, e.Check()); err != nil {
		return err
	}
	if e.World != nil {
		return errors.New("an .nl file holds a closed economy, and this one has a [world]; solve it with --solver ampl, which writes one for each step of the trade model")
	}
	s := market.New(e)
	if err := scaled.Check(s); err != nil {
		return err
	}
	return writeNL(w, scaled.New(search.Problem{System: s}), form)
}

// An nlFile has every row and every z marked as nonlinear, which the format
// allows, and which spares sorting them. The slacks are linear in the rows.
type nlFile struct {
	*bufio.Writer
	*model
	form Form
	// slacks has, by row, its slack's number, or 0 if it has none.
	slacks             []int
	variables, bounded int
}

// writeNL follows D. M. Gay, Writing .nl Files, Sandia report 2005-7907P. A line that
// begins with a letter opens a segment: V a defined variable, C a row, and so on.
func writeNL(w io.Writer, p *scaled.Problem, form Form) error {
	f := nlFile{Writer: bufio.NewWriter(w), form: form, slacks: make([]int, len(p.Start)), variables: len(p.Start)}
	for v, signed := range p.Signed {
		if signed {
			continue
		}
		if f.bounded++; form == NLP {
			f.slacks[v], f.variables = f.variables, f.variables+1
		}
	}
	f.model = newModel(p, f.variables)
	for v := range f.rows { // a reader may take a row with no entry for a mistake
		if len(f.rows[v].variables) == 0 {
			f.rows[v] = sum(f.rows[v], variable(v).scaled(0))
		}
	}
	f.header()
	// Defined variables must come before the rows that use them.
	for k, e := range f.defined {
		fmt.Fprintf(f, "V%d 0 0\n%s", f.variables+k, e.text)
	}
	for v, e := range f.rows {
		fmt.Fprintf(f, "C%d\n%s", v, e.text)
	}
	f.objective()
	f.start()
	f.bounds()
	f.patterns()
	return f.Flush()
}

// pattern lists the variables in a row.
func (f *nlFile) pattern(v int) []int {
	if f.slacks[v] == 0 {
		return f.rows[v].variables
	}
	return append(slices.Clip(f.rows[v].variables), f.slacks[v])
}

// header writes the ten lines of counts by which a reader sizes its arrays.
func (f *nlFile) header() {
	n, entries := len(f.rows), 0
	for v := range f.rows {
		entries += len(f.pattern(v))
	}
	objectives, equations, pairs, inObjective, inBoth := 0, n-f.bounded, f.bounded, 0, 0
	if f.form == NLP {
		objectives, equations, pairs, inObjective, inBoth = 1, n, 0, f.variables, n
	}
	fmt.Fprint(f, "g3 1 1 0\t# a general equilibrium, from Walraslab\n")
	fmt.Fprintf(f, " %d %d %d 0 %d\t# variables, rows, objectives, ranges, equations\n", f.variables, n, objectives, equations)
	fmt.Fprintf(f, " %d %d 0 %d 0 0\t# nonlinear rows and objectives; linear and nonlinear complementarities\n", n, objectives, pairs)
	fmt.Fprint(f, " 0 0\t# network rows\n")
	fmt.Fprintf(f, " %d %d %d\t# nonlinear variables in rows, objectives, both\n", n, inObjective, inBoth)
	fmt.Fprint(f, " 0 0 0 1\t# the last asks for a result code\n 0 0 0 0 0\t# discrete variables\n")
	fmt.Fprintf(f, " %d %d\t# entries in the Jacobian and the gradient\n 0 0\t# lengths of names\n", entries, inObjective)
	fmt.Fprintf(f, " 0 %d 0 0 0\t# defined variables\n", len(f.defined))
}

// objective is the sum of the products z s, which is 0 just at a solution.
func (f *nlFile) objective() {
	if f.form != NLP {
		return
	}
	var products []expression
	for v, slack := range f.slacks {
		if slack != 0 {
			products = append(products, variable(v).times(variable(slack)))
		}
	}
	fmt.Fprintf(f, "O0 0\n%s", sum(products...).text)
}

// start gives each slack its row's value, but keeps it inside its bound.
func (f *nlFile) start() {
	const inside = 0.1 // rows are scaled to about 1, and an interior method stalls on a bound
	fmt.Fprintf(f, "x%d\n", f.variables)
	for v, z := range f.Start {
		fmt.Fprintln(f, v, strconv.FormatFloat(z, 'g', -1, 64))
	}
	rows := make([]float64, len(f.Start))
	finite := f.Evaluate(rows, f.Start)
	for v, slack := range f.slacks {
		if !finite || rows[v] < inside {
			rows[v] = inside
		}
		if slack != 0 {
			fmt.Fprintln(f, slack, strconv.FormatFloat(rows[v], 'g', -1, 64))
		}
	}
}

// bounds writes the rows' segment r and the variables' segment b.
func (f *nlFile) bounds() {
	fmt.Fprintln(f, "r")
	for v, signed := range f.Signed {
		if signed || f.form == NLP {
			fmt.Fprintln(f, "4 0") // an equation
		} else {
			fmt.Fprintln(f, "5 1", v+1) // the complement of a variable with a lower bound, counted from 1
		}
	}
	fmt.Fprintln(f, "b")
	for v := range f.variables {
		if v < len(f.Signed) && f.Signed[v] {
			fmt.Fprintln(f, "3") // free
		} else {
			fmt.Fprintln(f, "2 0") // at least 0
		}
	}
}

// patterns writes the columns' running totals, then each row's variables with their linear coefficients.
func (f *nlFile) patterns() {
	counts := make([]int, f.variables)
	for v := range f.rows {
		for _, column := range f.pattern(v) {
			counts[column]++
		}
	}
	fmt.Fprintf(f, "k%d\n", f.variables-1)
	total := 0
	for _, count := range counts[:f.variables-1] {
		total += count
		fmt.Fprintln(f, total)
	}
	for v := range f.rows {
		fmt.Fprintf(f, "J%d %d\n", v, len(f.pattern(v)))
		for _, column := range f.rows[v].variables {
			fmt.Fprintln(f, column, 0)
		}
		if f.slacks[v] != 0 {
			fmt.Fprintln(f, f.slacks[v], -1)
		}
	}
	if f.form == NLP {
		fmt.Fprintf(f, "G0 %d\n", f.variables)
		for v := range f.variables {
			fmt.Fprintln(f, v, 0)
		}
	}
}
