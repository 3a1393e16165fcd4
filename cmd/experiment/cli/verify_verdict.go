package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/harness"
)

// A tally counts checks by how they came out.
type tally struct{ agreed, errata, failed int }

func (t *tally) add(c harness.Check) {
	switch {
	case !c.Passed():
		t.failed++
	case c.Erratum != "":
		t.errata++
	default:
		t.agreed++
	}
}

func (t *tally) join(other tally) {
	t.agreed, t.errata, t.failed = t.agreed+other.agreed, t.errata+other.errata, t.failed+other.failed
}

func (t tally) count() int { return t.agreed + t.errata + t.failed }

func (t tally) String() string {
	text := fmt.Sprintf("%d of %d agree", t.agreed, t.count())
	if t.errata == 1 {
		text += ", 1 erratum"
	} else if t.errata > 1 {
		text += fmt.Sprintf(", %d errata", t.errata)
	}
	if t.failed > 0 {
		text += fmt.Sprintf(", %d FAILED", t.failed)
	}
	return text
}

// A verdict sums up one experiment's checks.
type verdict struct {
	groups       []*checkGroup
	all, printed tally
	details      []string
}

// A checkGroup is the checks of one case and method against one source.
type checkGroup struct {
	caseName, method, source string
	tally
}

func (v *verdict) add(c harness.Check, verbose bool) {
	i := slices.IndexFunc(v.groups, func(g *checkGroup) bool {
		return g.caseName == c.Case && g.method == c.Method && g.source == c.Source
	})
	if i < 0 {
		i, v.groups = len(v.groups), append(v.groups, &checkGroup{caseName: c.Case, method: c.Method, source: c.Source})
	}
	v.groups[i].add(c)
	v.all.add(c)
	if c.Decimals >= 0 {
		v.printed.add(c)
	}
	if !verbose && c.Passed() && c.Erratum == "" {
		return
	}
	// A run with no answer fails all of its values for the one reason.
	if line := describeCheck(c); len(v.details) == 0 || line != v.details[len(v.details)-1] {
		v.details = append(v.details, line)
	}
}

func (v *verdict) print(w io.Writer, name string) {
	var cases, methods, results, sources []string
	for _, g := range v.groups {
		cases, methods = append(cases, g.caseName), append(methods, g.method)
		results, sources = append(results, g.String()), append(sources, g.source)
	}
	fmt.Fprintf(w, "%s\n\n", printable(name))
	printColumns(w, textColumn("case", cases), textColumn("method", methods), textColumn("checks", results), textColumn("source", sources))
	fmt.Fprintln(w)
	for _, line := range v.details {
		fmt.Fprintln(w, printable(line))
	}
	if v.printed.count() > 0 {
		fmt.Fprintf(w, "printed values, to the last printed digit: %s\n", v.printed)
	}
	if len(v.details)+v.printed.count() > 0 {
		fmt.Fprintln(w)
	}
}

func describeCheck(c harness.Check) string {
	mark := "ok"
	if !c.Passed() {
		mark = "FAILED"
	} else if c.Erratum != "" {
		mark = "erratum"
	}
	run := strings.Join(slices.DeleteFunc([]string{c.Case, c.Method, c.Swept}, func(s string) bool { return s == "" }), ", ")
	line := mark + ": " + cmp.Or(run, c.Source) + ": "
	what := strings.TrimSpace(c.Quantity + " " + c.Name)
	switch {
	case c.Quantity == "status" && c.OK:
		return line + what
	case c.Quantity == "status":
		return line + "expected " + c.Name + ", but " + c.Problem
	case c.Problem != "":
		return line + c.Problem
	case c.Decimals >= 0:
		line += fmt.Sprintf("%s is %.*f, printed as %.*f", what, c.Decimals+1, c.Got.Value, c.Decimals, c.Want)
	default:
		line += fmt.Sprintf("%s is %.13g, expected %v (off by %.2g, tolerance %g)",
			what, c.Got.Value, c.Want, math.Abs(c.Got.Value-c.Want), c.Tolerance)
	}
	switch {
	case c.Erratum != "" && c.OK:
		line += ", although the file marks it as an erratum"
	case c.Erratum != "":
		line += ": " + c.Erratum
	}
	return line
}
