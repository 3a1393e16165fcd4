package summary

import (
	"regexp"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/text"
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

// particulars are the numbers and the lists of quoted names in a message.
var particulars = regexp.MustCompile(`(("[^"]*"|[0-9][0-9.e+-]*( more)?)(, | and )?)+`)

func troubles(runs []*Run, text func(*Run) string) (all []Trouble) {
	type kind struct {
		method, message string
		status          solvers.Status
	}
	for _, g := range GroupBy(runs, func(r *Run) kind {
		return kind{r.Name(), particulars.ReplaceAllString(text(r), "#"), r.Status}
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
func (t Trouble) Cases() string { return text.List(distinct(t.Runs, Case), 4) }
