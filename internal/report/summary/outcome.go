package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers"
)

// Tally counts the runs by status, as in "12 runs: 10 solved, 2 step-limit".
func (s *Study) Tally() string {
	statuses := GroupBy(s.Runs, func(r *Run) solvers.Status { return r.Status })
	if len(statuses) == 0 {
		return "No runs."
	}
	slices.SortStableFunc(statuses, func(a, b Group[solvers.Status, *Run]) int { return len(b.Items) - len(a.Items) })
	counts := each(statuses, func(g Group[solvers.Status, *Run]) string { return text.Count(len(g.Items)) + " " + g.Key.String() })
	return text.Counted(len(s.Runs), "run") + ": " + strings.Join(counts, ", ") + "."
}

// failureConclusion counts each variant's failures, and gives their commonest reason.
func (s *Study) failureConclusion() Conclusion {
	var said []remark
	for _, v := range where(s.Variants, fails) {
		failed := where(v.Runs, (*Run).Failed)
		statuses := distinct(failed, func(r *Run) string { return r.Status.String() })
		text := fmt.Sprintf("%s in %s of %s, on %s", text.List(statuses, 3), text.Count(len(failed)),
			text.Counted(len(v.Runs), "run"), text.List(distinct(failed, Case), 2))
		said = append(said, remark{v, text + troubles(failed, message)[0].reason()})
	}
	if !slices.ContainsFunc(s.Runs, (*Run).Answered) {
		return listed("No run gave an answer", remarks(said))
	}
	return listed("No answer", remarks(said))
}

func (s *Study) skipConclusion() Conclusion {
	return listed("Skipped", each(s.Skips(), func(t Trouble) string { return t.Method + ": on " + t.Cases() + t.reason() }))
}

// exactConclusion says how good the exact methods' answers are. A grid method
// that now and then lands on the equilibrium is not one of them.
func (s *Study) exactConclusion() Conclusion {
	var said []remark
	for _, v := range s.Variants {
		solved := where(v.Runs, isSolved)
		if 2*len(solved) <= len(where(v.Runs, (*Run).Answered)) || !Residual.applies(solved) {
			continue
		}
		worst, time := text.Number(slices.Max(each(solved, Residual.Of)), 2), duration(Seconds.Typical(solved))
		text := fmt.Sprintf("%s of %s, with residuals up to %s, in a median %s", text.Count(len(solved)), text.Counted(len(v.Runs), "run"), worst, time)
		if len(v.Runs) == 1 {
			text = "residual " + worst + ", in " + time
		}
		said = append(said, remark{v, text})
	}
	return listed("Solved", remarks(said))
}

// approximateConclusion says how close the grid answers are, at their best.
func (s *Study) approximateConclusion() Conclusion {
	accuracy := s.Accuracy()
	var said []remark
	for _, v := range s.Variants {
		if runs := where(Finest(v.Runs), isApproximate); accuracy.applies(runs) {
			words := text.Number(accuracy.Typical(runs), 2)
			if errors := slices.DeleteFunc(each(runs, accuracy.Of), math.IsNaN); len(errors) > 1 {
				words = "median " + words + ", worst " + text.Number(slices.Max(errors), 2)
			}
			said = append(said, remark{v, words})
		}
	}
	return listed(fmt.Sprintf("The %s of approximate answers, on the finest grid", accuracy), remarks(said))
}

// shortageConclusion tells of demand that nobody pays for, under the report's closure.
func (s *Study) shortageConclusion(detail bool) Conclusion {
	short := where(Finest(s.Runs), func(r *Run) bool { return r.Answered() && r.demandScale > 0 })
	var parts []string
	var excesses []float64
	for _, ofCase := range GroupBy(short, Case) {
		if scale := median(each(ofCase.Items, func(r *Run) float64 { return r.demandScale })); scale < 0.9995 {
			excesses = append(excesses, 100*(1/scale-1))
			parts = append(parts, text.Fixed(100*(1/scale-1), 1)+"% in "+ofCase.Key)
		}
	}
	if parts == nil {
		return Conclusion{}
	}
	text := text.List(parts, 4)
	if !detail && len(parts) > 2 {
		text = fmt.Sprintf("%s%% in %d cases", strings.Replace(between(excesses), " ", "% ", 1), len(parts))
	}
	return Conclusion{Text: "Under the report closure markets do not clear: on the finest grids, demand exceeds supply in value by " + text + "."}
}

func isSolved(r *Run) bool      { return r.Status == solvers.Solved }
func isApproximate(r *Run) bool { return r.Status == solvers.Approximate }

func duration(seconds float64) string {
	switch {
	case math.IsNaN(seconds):
		return "time unknown"
	case seconds >= 1 || seconds == 0:
		return text.Number(seconds, 2) + " s"
	case seconds >= 1e-3:
		return text.Number(1e3*seconds, 2) + " ms"
	}
	return text.Number(1e6*seconds, 2) + " µs"
}
