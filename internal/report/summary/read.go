package summary

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/walraslab/walraslab/harness"
)

// A Source is a stored result. Its rows can be read more than once.
type Source interface {
	// Runs yields the rows without their values, and Rows with them.
	Runs() iter.Seq2[harness.Row, error]
	Rows() iter.Seq2[harness.Row, error]
	// Values gives those of some runs, by id.
	Values(ctx context.Context, ids map[string]bool) (map[string][]harness.Value, error)
}

// FewRuns is the size up to which a study keeps every answer.
const FewRuns = 5

// Read arranges a result's rows, and checks them unless checker is nil. Of their
// values it keeps only the few that are shown, so a large result needs little memory.
func Read(ctx context.Context, source Source, checker Checker) (*Study, error) {
	s := &Study{problems: map[string]*Problem{}, methods: map[string]*Method{}, values: map[string][]harness.Value{}}
	if err := forRows(ctx, source.Runs(), s.add); err != nil {
		return nil, err
	}
	s.findVariants()
	s.findSweeps()
	s.findSingles()
	s.findComparisons()
	if checker != nil {
		next := s.Runs
		err := forRows(ctx, source.Rows(), func(row *harness.Row) {
			s.check(next[0], row, checker)
			next = next[1:]
		})
		if err != nil {
			return nil, err
		}
	}
	if shown := s.shown(); len(shown) > 0 {
		values, err := source.Values(ctx, shown)
		if err != nil {
			return nil, err
		}
		maps.Copy(s.values, values) // which the sweeps share
	}
	for _, p := range s.Reprints {
		p.addExact(s, checker)
	}
	return s, nil
}

// shown has the ids of the runs whose values are needed.
func (s *Study) shown() map[string]bool {
	runs := slices.Clone(s.Singles)
	if len(s.Runs) <= FewRuns {
		runs = append(runs, s.Runs...)
	}
	for _, sweep := range s.Sweeps {
		runs = append(runs, sweep.Runs...)
	}
	for _, p := range s.Reprints {
		if p.exact != nil {
			runs = append(runs, p.exact)
		}
	}
	ids := map[string]bool{}
	for _, r := range runs {
		ids[r.ID] = true
	}
	return ids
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

// Values is a run's answer, if the run is in a [Sweep] or Singles, or the study has no more
// than [FewRuns].
func (s *Study) Values(r *Run) []harness.Value { return s.values[r.ID] }
