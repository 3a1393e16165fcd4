package summary

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers"
)

// FarResidual is the residual from which a run that ended normally is not counted
// as an answer. A grid method ends normally even where there is no equilibrium.
const FarResidual = 0.5

// A Score sums up some runs, each method on its finest grids. Errors and work
// are of the answers, and NaN if there are none.
type Score struct {
	Name                              string
	Runs, Answers, Far, UnknownErrors int
	MedianError, WorstError           float64
	// Work is the median of what [Count] chooses.
	Work, Seconds float64
}

// ByMethod has a score for each variant.
func (s *Study) ByMethod() []Score {
	return each(ByVariant(Finest(s.Runs)), func(g Group[*Variant, *Run]) Score { return s.score(g.Key.Name, g.Items) })
}

// ByCase has a score for each case.
func (s *Study) ByCase() []Score {
	return each(GroupBy(where(Finest(s.Runs), (*Run).tried), Case), func(g Group[string, *Run]) Score { return s.score(g.Key, g.Items) })
}

func (s *Study) score(name string, runs []*Run) Score {
	ended := where(runs, (*Run).Answered)
	answers := where(ended, (*Run).Counts)
	errors := slices.DeleteFunc(each(answers, s.Accuracy().Of), math.IsNaN)
	score := Score{
		Name: name, Runs: len(runs), Answers: len(answers), Far: len(ended) - len(answers), UnknownErrors: len(answers) - len(errors),
		MedianError: median(errors), WorstError: math.NaN(), Work: Count(s.Runs).Typical(answers), Seconds: Seconds.Typical(answers),
	}
	if len(errors) > 0 {
		score.WorstError = slices.Max(errors)
	}
	return score
}

// Shortage is the largest share by which demand exceeds supply in value, on the
// finest grids. It is 0 except under the report's closure.
func (s *Study) Shortage() (worst float64) {
	for _, r := range Finest(s.Runs) {
		if r.Answered() && r.demandScale > 0 {
			worst = max(worst, 1/r.demandScale-1)
		}
	}
	return worst
}

func isSolved(r *Run) bool      { return r.Status == solvers.Solved }
func isApproximate(r *Run) bool { return r.Status == solvers.Approximate }
