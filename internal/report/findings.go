package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers"
)

// Findings are what a study shows at a glance.
type Findings struct {
	// Table has headings, then a row for each method, or for each case if there is one method.
	Table [][]string
	// Sentences say what the table cannot, the most important first.
	Sentences []string
}

const (
	// mostRows and mostSentences keep a study to half a screen.
	mostRows, mostSentences = 13, 3
	// firmFit is the largest standard error of an order of convergence that is worth stating.
	firmFit = 0.25
)

// Find summarises a study.
func Find(s *summary.Study) Findings {
	scores, heading := s.ByMethod(), "method"
	if len(scores) == 1 {
		scores, heading = s.ByCase(), "case"
	}
	accuracy, work := s.Accuracy().String(), summary.Count(s.Runs)
	f := Findings{Table: [][]string{{heading, "answers", "median " + accuracy, "worst", work.String(), "time"}}}
	for _, score := range scores[:min(len(scores), mostRows)] {
		f.Table = append(f.Table, []string{
			score.Name, text.Count(score.Answers) + "/" + text.Count(score.Runs),
			orDash(score.MedianError, scientific), orDash(score.WorstError, scientific),
			orDash(score.Work, func(n float64) string { return text.Count(int(math.Round(n))) }), orDash(score.Seconds, duration),
		})
	}
	if more := len(scores) - mostRows; more > 0 {
		f.Table = append(f.Table, []string{fmt.Sprintf("(%d more in the report)", more), "", "", "", "", ""})
	}
	all := []string{expectations(s), failures(s), warnings(s), caveats(scores), printedErrors(s), shortage(s), convergence(s), skips(s)}
	all = slices.DeleteFunc(all, func(sentence string) bool { return sentence == "" })
	f.Sentences = all[:min(len(all), mostSentences)]
	return f
}

func orDash(x float64, format func(float64) string) string {
	if math.IsNaN(x) {
		return "-"
	}
	return format(x)
}

func scientific(x float64) string { return text.Scientific(x, 2) }

func duration(seconds float64) string {
	switch {
	case seconds >= 1 || seconds == 0:
		return text.Number(seconds, 2) + " s"
	case seconds >= 1e-3:
		return text.Number(1e3*seconds, 2) + " ms"
	}
	return text.Number(1e6*seconds, 2) + " µs"
}

// tally counts the runs by status, as in "12 runs: 10 solved, 2 step-limit".
func tally(s *summary.Study) string {
	statuses := summary.GroupBy(s.Runs, func(r *summary.Run) string { return r.Status.String() })
	if len(statuses) == 0 {
		return "No runs."
	}
	slices.SortStableFunc(statuses, func(a, b summary.Group[string, *summary.Run]) int { return len(b.Items) - len(a.Items) })
	var counts []string
	for _, g := range statuses {
		counts = append(counts, text.Count(len(g.Items))+" "+g.Key)
	}
	return text.Counted(len(s.Runs), "run") + ": " + strings.Join(counts, ", ") + "."
}

func countRuns(troubles []summary.Trouble) (n int) {
	for _, t := range troubles {
		n += len(t.Runs)
	}
	return n
}

func failures(s *summary.Study) string {
	all := s.Failures()
	if len(all) == 0 {
		return ""
	}
	first := all[0]
	return fmt.Sprintf("%s of %s gave no answer, most often %s on %s (%s).", text.Count(countRuns(all)), text.Counted(len(s.Runs), "run"),
		first.Method, first.Cases(), strings.TrimSuffix(first.Status.String()+": "+text.Clip(first.Message, 160), ": "))
}

// warnings speaks only of solved runs, which a reader would otherwise take on trust.
func warnings(s *summary.Study) string {
	all := slices.DeleteFunc(s.Warnings(), func(t summary.Trouble) bool { return t.Status != solvers.Solved })
	if len(all) == 0 {
		return ""
	}
	return fmt.Sprintf("A warning came with %s, most often on %s: %s.", text.Counted(countRuns(all), "solved run"), all[0].Cases(), text.Clip(all[0].Message, 160))
}

func skips(s *summary.Study) string {
	all := s.Skips()
	if len(all) == 0 {
		return ""
	}
	return fmt.Sprintf("Skipped: %s, most often %s on %s (%s).", text.Counted(countRuns(all), "run"), all[0].Method, all[0].Cases(), text.Clip(all[0].Message, 160))
}

// caveats says what the table leaves out of its answers and errors.
func caveats(scores []summary.Score) string {
	var far, unknown int
	for _, score := range scores {
		far, unknown = far+score.Far, unknown+score.UnknownErrors
	}
	var parts []string
	if far > 0 {
		parts = append(parts, fmt.Sprintf("does not count as answers %s with a residual of %g or more", text.Counted(far, "run"), summary.FarResidual))
	}
	if unknown > 0 {
		parts = append(parts, "has no error for "+text.Counted(unknown, "answer")+" whose exact prices are unknown or not unique")
	}
	if parts == nil {
		return ""
	}
	return "The table " + strings.Join(parts, ", and ") + "."
}

func shortage(s *summary.Study) string {
	if worst := s.Shortage(); worst >= 0.0005 {
		return "Under the report closure markets do not clear: demand exceeds supply in value by up to " + text.Fixed(100*worst, 1) + "%."
	}
	return ""
}

// convergence states the orders that are firm, where few enough methods ran.
func convergence(s *summary.Study) string {
	for _, c := range s.Convergences() {
		var gains []string
		orders := c.Orders()
		for _, o := range orders {
			if o.Spread <= firmFit && len(orders) <= 3 {
				gains = append(gains, text.Fixed(math.Exp2(o.Order), 1)+" with "+o.Variant.Label)
			}
		}
		if gains != nil {
			return fmt.Sprintf("On the median case, doubling the %s divides the %s by %s.", c.GridName(), c.Error, text.List(gains, 3))
		}
	}
	return ""
}
