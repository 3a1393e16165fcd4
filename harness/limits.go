package harness

import "github.com/walraslab/walraslab/internal/input/tomlfile"

// The limits of one experiment are far above real use.
const (
	maxRuns         = 10_000_000
	maxCases        = 10_000
	maxMethods      = 1_000
	maxExpectations = 10_000
)

// countsWithinLimits refuses too many tables before any of them is read.
func countsWithinLimits(root *tomlfile.Value) bool {
	within := func(what string, count, limit int) bool {
		if count > limit {
			root.Errorf("the experiment has %d %s, and the limit is %d", count, what, limit)
		}
		return count <= limit
	}
	cases := 0
	for _, t := range root.Tables("case") {
		cases += max(1, len(oneOrMore(t.Get("economy")))+len(oneOrMore(t.Get("family"))))
	}
	return within("cases", cases, maxCases) &&
		within("methods", len(root.Tables("method")), maxMethods) &&
		within("[[expect]] tables", len(root.Tables("expect")), maxExpectations)
}

// runsWithinLimit refuses too large an experiment before any of it is laid out.
func (r *reader) runsWithinLimit(root *tomlfile.Value) bool {
	runs := 0.0
	for _, m := range r.methods {
		for _, c := range m.cases {
			runs += c.sweep.size() * m.sweep.size()
		}
	}
	if runs > maxRuns {
		root.Errorf("the experiment asks for %.15g runs, and the limit is %d", runs, maxRuns)
	}
	return runs <= maxRuns
}
