package harness

import (
	"math"
	"slices"
	"strings"
)

// A Check sets one expected value beside the computed one.
type Check struct {
	Case, Method string
	// Swept lists the run's values of the swept keys, as in "grid = 400".
	Swept string
	// Quantity is a key of the [[expect]] table, such as "prices" or "status",
	// and Name the market or agent within it, if any.
	Quantity, Name string
	Source         string
	// Erratum, if not empty, says why Want is known to be wrong.
	Erratum string

	Want      float64
	Got       Optional[float64]
	Tolerance float64
	// Decimals are those to which Want was printed, or -1 if it was not.
	Decimals int

	// OK is true if Got is within the tolerance of Want.
	OK bool
	// Problem says what went wrong, where the numbers alone do not.
	Problem string
}

// Passed reports whether the check came out as the file says that it should:
// the values agree or, under an erratum, they differ.
func (c Check) Passed() bool { return c.Problem == "" && c.OK == (c.Erratum == "") }

// Check compares a row, fresh or stored, with the values that the plan expects
// of it. Where several equilibria are listed, it takes the nearest.
func (p *Plan) Check(row *Row) []Check {
	var checks []Check
	for _, x := range p.expectations {
		if x.covers(row) {
			checks = append(checks, x.check(row)...)
		}
	}
	return p.heading(checks, row)
}

// heading says in each check which run it is about.
func (p *Plan) heading(checks []Check, row *Row) []Check {
	if len(checks) == 0 {
		return nil
	}
	var swept []Setting
	if row.Seed.Valid {
		swept = append(swept, Setting{Name: "seed", Type: Integer, Number: float64(row.Seed.Value)})
	}
	for _, column := range p.Columns() {
		if s, ok := row.Setting(column.Name); ok && column.Swept {
			swept = append(swept, s)
		}
	}
	for i := range checks {
		checks[i].Case, checks[i].Method, checks[i].Swept = row.Case, row.Method, describe(swept)
	}
	return checks
}

func (x *expectation) newCheck(quantity, name string) Check {
	return Check{Quantity: quantity, Name: name, Source: x.source, Decimals: -1}
}

func (x *expectation) check(row *Row) []Check {
	var checks []Check
	if x.status != nil {
		c := x.newCheck("status", x.status.String())
		if c.OK = row.Status == *x.status; !c.OK {
			c.Problem = row.outcome()
		}
		checks = append(checks, c)
	}
	checks = append(checks, x.compare(row, x.values)...)
	var candidates [][]Check
	for _, values := range x.equilibria {
		candidates = append(candidates, x.compare(row, values))
	}
	if i := nearest(candidates); i >= 0 {
		checks = append(checks, candidates[i]...)
	}
	return checks
}

// checkAll checks the number of equilibria found, and each listed one against
// the nearest of those that no earlier one has matched.
func (x *expectation) checkAll(found []*Row, err error) []Check {
	count := x.newCheck("equilibria", "")
	count.Want, count.Got, count.OK = float64(len(x.equilibria)), some(float64(len(found))), len(found) == len(x.equilibria)
	if err != nil {
		count.Problem = "the search for equilibria failed: " + oneLine(err)
	}
	checks := []Check{count}
	for _, values := range x.equilibria {
		var candidates [][]Check
		for _, row := range found {
			candidates = append(candidates, x.compare(row, values))
		}
		if i := nearest(candidates); i >= 0 {
			checks, found = append(checks, candidates[i]...), slices.Delete(found, i, i+1)
		}
	}
	return checks
}

// nearest returns the place of the checks whose largest error is least, or -1.
func nearest(candidates [][]Check) int {
	best, least := -1, math.Inf(1)
	for i, checks := range candidates {
		worst := 0.0
		for _, c := range checks {
			worst = max(worst, math.Abs(orNaN(c.Got)-c.Want))
		}
		if best < 0 || worst < least {
			best = i
			if !math.IsNaN(worst) {
				least = worst
			}
		}
	}
	return best
}

func (x *expectation) compare(row *Row, values []expected) []Check {
	checks := make([]Check, len(values))
	for i, v := range values {
		c, got := x.newCheck(v.key, v.name), v.of(row, v.name)
		if v.money {
			got /= unit(row, x.numeraire)
		}
		c.Want, c.Got, c.Tolerance, c.Decimals, c.Erratum = v.want, some(got), x.tolerance, x.decimals, x.erratum
		switch {
		case !row.Status.Usable() && (x.status == nil || row.Status != *x.status):
			c.Problem = row.outcome()
		case !c.Got.Valid:
			c.Problem = strings.TrimSpace("the run gives no " + v.key + " " + v.name)
		default:
			c.OK = math.Abs(got-v.want) <= x.tolerance
		}
		checks[i] = c
	}
	return checks
}

func (r *Row) outcome() string {
	if r.Message == "" {
		return "the status is " + r.Status.String()
	}
	return "the status is " + r.Status.String() + ": " + r.Message
}
