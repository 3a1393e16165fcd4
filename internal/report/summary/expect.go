package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/text"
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

func (s *Study) expectationConclusions() []Conclusion {
	return each(s.expectationSentences(), func(text string) Conclusion { return Conclusion{Text: text} })
}

func (s *Study) expectationSentences() (sentences []string) {
	var printed []Printed
	for _, p := range s.Reprints {
		printed = append(printed, p.Values...)
	}
	if len(printed) > 0 {
		differing := where(printed, func(p Printed) bool { return !p.OK })
		words := fmt.Sprintf("%d of %s are reproduced to the last printed digit", len(printed)-len(differing), text.Counted(len(printed), "printed value"))
		if len(differing) > 0 {
			words += "; not " + text.List(each(differing, Printed.difference), 3)
		}
		sentences = append(sentences, words+".", s.printedErrorConclusion())
	}
	var all Agreement
	for _, a := range s.Agreements {
		all.Expected, all.Missed = all.Expected+a.Expected, all.Missed+a.Missed
		if all.Example == "" {
			all.Example = a.Example
		}
	}
	if all.Missed > 0 {
		return append(sentences, fmt.Sprintf("Not as expected: %s of %s, such as %s.", text.Count(all.Missed), text.Counted(all.Expected, "value"), all.Example))
	}
	if others := all.Expected - len(printed); others > 0 && len(printed) > 0 {
		return append(sentences, fmt.Sprintf("Every other expected value holds (%s).", text.Count(others)))
	} else if others > 0 {
		return append(sentences, fmt.Sprintf("Every expected value holds (%s).", text.Count(others)))
	}
	return sentences
}

func (p Printed) difference() string {
	got := "none"
	if p.Got.Valid {
		got = text.Fixed(p.Got.Value, p.Decimals+1)
	}
	text := fmt.Sprintf("%s %s in %s (printed %s, computed %s", p.Quantity, p.Name, p.Case, text.Fixed(p.Want, p.Decimals), got)
	if p.Erratum != "" {
		text += ", a known erratum"
	}
	return text + ")"
}

// printedErrorConclusion says how far the printed prices are from the exact
// ones, and which printed allocations have the wrong sign.
func (s *Study) printedErrorConclusion() string {
	var errors, signs []string
	for _, p := range s.Reprints {
		worst := math.Inf(-1)
		for _, v := range p.Values {
			if v.Quantity == "prices" && !math.IsNaN(v.Exact) {
				worst = max(worst, math.Abs(v.Want-v.Exact))
			}
			if v.Quantity == "allocation" && v.Want*v.Exact < 0 {
				signs = append(signs, fmt.Sprintf("%s in %s (printed %s, exact %s)", v.Name, v.Case, text.Fixed(v.Want, v.Decimals), text.Fixed(v.Exact, v.Decimals+1)))
			}
		}
		if worst >= 0 {
			errors = append(errors, text.Number(worst, 2)+" in "+Case(p.Run))
		}
	}
	words := ""
	if errors != nil {
		words = "The printed prices are off the exact ones by up to " + text.List(errors, 4) + ". "
	}
	if signs != nil {
		words += "The printed allocation has the wrong sign for " + text.List(signs, 3) + "."
	}
	return strings.TrimSpace(words)
}
