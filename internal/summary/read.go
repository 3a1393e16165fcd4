package summary

import (
	"context"
	"iter"
	"strings"

	"github.com/walraslab/walraslab/harness"
)

// A Source is a stored result. Its rows can be read more than once.
type Source interface {
	// Runs yields the rows without their values, and Rows with them.
	Runs() iter.Seq2[harness.Row, error]
	Rows() iter.Seq2[harness.Row, error]
}

// FewRuns is the size up to which a study keeps every answer.
const FewRuns = 5

// Read arranges a result's rows. Of their values it keeps only the few that are
// shown, so a large result needs little memory.
func Read(ctx context.Context, source Source) (*Study, error) {
	s := &Study{values: map[string][]harness.Value{}}
	if err := forRows(ctx, source.Runs(), s.add); err != nil {
		return nil, err
	}
	s.findVariants()
	s.findSweeps()

	wanted := map[string]bool{}
	for _, sweep := range s.sweeps {
		for _, r := range sweep.Runs {
			wanted[r.ID] = true
		}
	}
	few := len(s.Runs) <= FewRuns
	if len(wanted) == 0 && !few {
		return s, nil
	}
	return s, forRows(ctx, source.Rows(), func(row *harness.Row) {
		if few || wanted[row.RunID] {
			s.keep(row)
		}
	})
}

func forRows(ctx context.Context, rows iter.Seq2[harness.Row, error], do func(*harness.Row)) error {
	for row, err := range rows {
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		do(&row)
	}
	return nil
}

// keep copies a row's values, whose strings would hold on to a whole batch.
func (s *Study) keep(row *harness.Row) {
	s.values[strings.Clone(row.RunID)] = each(row.Values, func(v harness.Value) harness.Value {
		return harness.Value{Kind: harness.Kind(strings.Clone(string(v.Kind))), Name: strings.Clone(v.Name), Agent: strings.Clone(v.Agent), Value: v.Value}
	})
}

// Values is a run's answer, if the run is in a [Sweep] or the study has no more
// than [FewRuns].
func (s *Study) Values(r *Run) []harness.Value { return s.values[r.ID] }

// Conclusions are the study's findings, one sentence each, the most particular
// to its design first and its failures last.
func (s *Study) Conclusions() []string {
	sentences := each(s.Sweeps(), Sweep.conclusion)
	sentences = append(sentences, s.comparisonConclusions()...)
	sentences = append(sentences, each(s.Convergences(), Convergence.conclusion)...)
	sentences = append(sentences, s.shortageConclusion())
	sentences = append(sentences, each(s.Effects(), effectConclusion)...)
	sentences = append(sentences, each(s.Growths(), Growth.conclusion)...)
	if len(sentences) < 2 || Work(s.Runs) == Seconds {
		sentences = append(sentences, s.approximateConclusion())
	}
	sentences = append(sentences, s.exactConclusion(), s.failureConclusion())
	return where(sentences, func(s string) bool { return s != "" })
}
