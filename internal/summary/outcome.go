package summary

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/report/plain"
	"github.com/walraslab/walraslab/solvers"
)

// A Trouble is the runs of a method that share a status and a kind of message.
type Trouble struct {
	Method string
	Status solvers.Status
	// Message is that of the first run.
	Message string
	Runs    []*Run
}

// Failures groups the runs that gave no answer, the commonest first.
func (s *Study) Failures() []Trouble { return troubles(where(s.Runs, (*Run).Failed), message) }

// Skips groups the runs whose method did not suit the case.
func (s *Study) Skips() []Trouble {
	return troubles(where(s.Runs, func(r *Run) bool { return !r.tried() }), message)
}

// Warnings groups the answers that came with warnings.
func (s *Study) Warnings() []Trouble {
	warned := where(s.Runs, func(r *Run) bool { return r.Answered() && len(r.Warnings) > 0 })
	return troubles(warned, func(r *Run) string { return strings.Join(r.Warnings, "; ") })
}

func message(r *Run) string { return r.Message }

var numbers = regexp.MustCompile(`[0-9][0-9.,e+-]*`)

func troubles(runs []*Run, text func(*Run) string) (all []Trouble) {
	type kind struct {
		method, message string
		status          solvers.Status
	}
	for _, g := range GroupBy(runs, func(r *Run) kind {
		return kind{r.Name(), numbers.ReplaceAllString(text(r), "#"), r.Status}
	}) {
		all = append(all, Trouble{g.Key.method, g.Key.status, text(g.Items[0]), g.Items})
	}
	slices.SortStableFunc(all, func(a, b Trouble) int { return len(b.Runs) - len(a.Runs) })
	return all
}

// Name is the run's variant, or its method if it was skipped.
func (r *Run) Name() string {
	if r.Variant == nil {
		return r.Method.Name
	}
	return r.Variant.Name
}

// String says which run this is, by what sets it apart within its variant.
func (r *Run) String() string {
	options := r.Method.Options.filter(func(name string) bool {
		return isGrid(name) || r.Variant != nil && slices.Contains(r.Variant.Pooled, name)
	})
	return strings.TrimSuffix(r.Problem.String()+", "+options.String(), ", ")
}

// Cases names the first few cases in which the trouble arose.
func (t Trouble) Cases() string { return plain.List(distinct(t.Runs, Case), 4) }

// Tally counts the runs by status, as in "12 runs: 10 solved, 2 step-limit".
func (s *Study) Tally() string {
	statuses := GroupBy(s.Runs, func(r *Run) solvers.Status { return r.Status })
	if len(statuses) == 0 {
		return "No runs."
	}
	slices.SortStableFunc(statuses, func(a, b Group[solvers.Status, *Run]) int { return len(b.Items) - len(a.Items) })
	counts := each(statuses, func(g Group[solvers.Status, *Run]) string { return plain.Count(len(g.Items)) + " " + g.Key.String() })
	return plain.Counted(len(s.Runs), "run") + ": " + strings.Join(counts, ", ") + "."
}

func (s *Study) failureConclusion() string {
	var parts []string
	for _, v := range s.Variants {
		if failed := where(v.Runs, (*Run).Failed); len(failed) > 0 {
			statuses := distinct(failed, func(r *Run) string { return r.Status.String() })
			parts = append(parts, fmt.Sprintf("%s in %s of %s (%s, on %s)", v.Name, plain.Count(len(failed)),
				plain.Counted(len(v.Runs), "run"), plain.List(statuses, 3), plain.List(distinct(failed, Case), 2)))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	if more := len(parts) - MaxVariants; more > 0 {
		parts = append(parts[:MaxVariants], plain.Counted(more, "more method"))
	}
	if !slices.ContainsFunc(s.Runs, (*Run).Answered) {
		return "No run gave an answer. The commonest reason: " + strings.TrimSuffix(s.Failures()[0].Message, ".") + "."
	}
	return "No answer from " + strings.Join(parts, "; ") + "."
}

// exactConclusion says how good the exact answers are.
func (s *Study) exactConclusion() string {
	solved := where(s.Runs, isSolved)
	if !Residual.applies(solved) {
		return ""
	}
	var parts []string
	for _, v := range first(ByVariant(solved), MaxVariants) {
		worst := slices.Max(each(v.Items, Residual.Of))
		parts = append(parts, fmt.Sprintf("%s %s of %s, residual at most %s, median %s", v.Key.Name, plain.Count(len(v.Items)),
			plain.Count(len(v.Key.Runs)), plain.Number(worst, 2), duration(Seconds.Typical(v.Items))))
	}
	return "Solved to the tolerance: " + strings.Join(parts, "; ") + "."
}

// approximateConclusion says how close the grid answers are, at their best.
func (s *Study) approximateConclusion() string {
	accuracy := s.Accuracy()
	var parts []string
	for _, v := range first(s.Variants, MaxVariants) {
		runs := where(Finest(v.Runs), func(r *Run) bool { return r.Status == solvers.Approximate })
		if accuracy.applies(runs) {
			parts = append(parts, v.Name+" "+plain.Number(accuracy.Typical(runs), 2))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return fmt.Sprintf("Median %s of the approximate answers, each on its finest grid: %s.", accuracy, strings.Join(parts, "; "))
}

// shortageConclusion tells of demand that nobody pays for, under the report's closure.
func (s *Study) shortageConclusion() string {
	short := where(Finest(s.Runs), func(r *Run) bool { return r.Answered() && r.demandScale > 0 })
	var parts []string
	for _, ofCase := range GroupBy(short, Case) {
		if scale := median(each(ofCase.Items, func(r *Run) float64 { return r.demandScale })); scale < 0.9995 {
			parts = append(parts, plain.Fixed(100*(1/scale-1), 1)+"% in "+ofCase.Key)
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return "Under the report closure markets do not clear: on the finest grids, demand exceeds supply by " + plain.List(parts, 4) + "."
}

func duration(seconds float64) string {
	switch {
	case math.IsNaN(seconds):
		return "time unknown"
	case seconds >= 1 || seconds == 0:
		return plain.Number(seconds, 2) + " s"
	case seconds >= 1e-3:
		return plain.Number(1e3*seconds, 2) + " ms"
	}
	return plain.Number(1e6*seconds, 2) + " µs"
}
