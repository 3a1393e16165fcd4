package summary

import (
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/solvers"
)

// A Checker sets a row beside the values that its experiment expects.
type Checker func(*harness.Row) []harness.Check

// An Agreement counts the expected values from one source.
type Agreement struct {
	Source string
	// Errata are known to be wrong, and do differ. Missed are not as expected.
	Expected, Errata, Missed int
	// Example is the first that was missed.
	Example string
}

// A Reprint is a published table, computed again.
type Reprint struct {
	Run    *Run
	Values []Printed

	row   harness.Row
	exact *Run
}

// A Printed value has ours beside it, and the exact one or NaN.
type Printed struct {
	harness.Check
	Exact float64
}

const maxReprints = 12

// check tallies a run's expected values, and keeps those that were printed.
func (s *Study) check(r *Run, row *harness.Row, checker Checker) {
	reprint := Reprint{Run: r, row: *row}
	for _, c := range checker(row) {
		i := slices.IndexFunc(s.Agreements, func(a Agreement) bool { return a.Source == c.Source })
		if i < 0 {
			i, s.Agreements = len(s.Agreements), append(s.Agreements, Agreement{Source: c.Source})
		}
		s.Agreements[i].count(c)
		if c.Decimals >= 0 {
			reprint.Values = append(reprint.Values, Printed{c, math.NaN()})
		}
	}
	if reprint.Values == nil || len(s.Reprints) == maxReprints {
		return
	}
	// An answer under the report's closure is not an equilibrium, however precise.
	if i := slices.IndexFunc(s.Runs, func(other *Run) bool {
		return other.Problem == r.Problem && isSolved(other) && !(other.demandScale < 1) && closed(other) == closed(r)
	}); i >= 0 {
		reprint.exact = s.Runs[i]
	}
	s.Reprints = append(s.Reprints, reprint)
}

func closed(r *Run) bool { return r.Method.Options.Get("model").Text == "closed" }

func (a *Agreement) count(c harness.Check) {
	a.Expected++
	switch {
	case !c.Passed():
		if a.Missed++; a.Missed == 1 {
			a.Example = strings.TrimSpace(c.Quantity+" "+c.Name) + " by " + c.Method + " in " + c.Case
		}
	case c.Erratum != "":
		a.Errata++
	}
}

// addExact puts the printed row's questions to the exact answer.
func (p Reprint) addExact(s *Study, checker Checker) {
	if p.exact == nil {
		return
	}
	twin := harness.Row{
		Case: p.row.Case, Method: p.row.Method, Seed: p.row.Seed, Settings: p.row.Settings,
		Status: solvers.Solved, Values: s.Values(p.exact),
	}
	for _, c := range checker(&twin) {
		for i, v := range p.Values {
			if v.Quantity == c.Quantity && v.Name == c.Name && v.Source == c.Source {
				p.Values[i].Exact = orNaN(c.Got)
			}
		}
	}
}
