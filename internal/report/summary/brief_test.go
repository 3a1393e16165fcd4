package summary

import (
	"strings"
	"testing"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/solvers"
)

func brief(t *testing.T, all rows) string {
	return strings.Join(each(all.study(t).Brief(), func(c Conclusion) string {
		return strings.TrimSpace(c.Text + " " + strings.Join(c.Items, "; "))
	}), "\n")
}

func TestBriefOpensWithWhoLeads(t *testing.T) {
	solved := func(r harness.Row) harness.Row { r.Status = solvers.Solved; return r }
	for want, all := range map[string]rows{
		"Most accurate and fewest steps: b.\n":  {row("p", "a", 9, 1), row("p", "b", 3, 0.1)},
		"Most accurate: a. Fewest steps: b.\n":  {row("p", "a", 9, 0.1), row("p", "b", 3, 1)},
		"Fewest steps: a and b.\n":              {row("p", "a", 10, 1), row("p", "b", 11, 1), row("p", "c", 30, 1)},
		"Fewest steps on every case: a.\n":      {row("p", "a", 1, 1), row("p", "b", 5, 1), row("q", "a", 1, 1), row("q", "b", 3, 1)},
		"Fewest steps on every case, or tied":   {row("p", "a", 1, 1), row("p", "b", 5, 1), row("q", "a", 11, 1), row("q", "b", 10, 1)},
		"An answer in every run: a.\n":          {row("p", "a", 1, 1), row("p", "b", 1, 1), row("q", "a", 1, 1), row("q", "b", failed, 1)},
		"Against a: b: about the same":          {row("p", "a", 1, 1), row("p", "b", 1, 1)},
		"Against a: b: about the same price er": {row("p", "a", 1, 1), row("p", "b", 5, 1), row("q", "a", 5, 1), row("q", "b", 1, 1)},
		"Fewest steps on p: b.\n":               {row("p", "a", 9, 1), row("p", "b", 3, 1), row("q", "a", 1, 1)},
		// Solved to a loose tolerance is not exact.
		"Most accurate: a.\n": {solved(row("p", "a", 1, 1e-12, number("tolerance", 1e-10))), solved(row("p", "b", 1, 1e-6, number("tolerance", 1e-5)))},
	} {
		if got := brief(t, all); !strings.HasPrefix(got, want) {
			t.Errorf("got\n%s\nwant it to open with %q", got, want)
		}
	}
}

func TestBriefSaysWhatAFinerGridBuysAndWhatFailed(t *testing.T) {
	all := rows{row("p", "a", failed, 0, number(grid, 5))}
	for _, g := range []float64{10, 100, 1000} {
		all = append(all, row("p", "a", 1, 1/(g*g), number(grid, g)))
	}
	got := brief(t, all)
	for _, want := range []string{"Doubling the price grid typically divides the price error by 4.0 with a (order 2.0).", "No answer (step-limit) from a in 1 of 4 runs. The reason: out of steps"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}
