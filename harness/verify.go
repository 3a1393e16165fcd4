package harness

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers/equilibria"
	"github.com/walraslab/walraslab/solvers/policy"
)

// Verify executes the runs of which something is expected, and yields their
// checks. Where an expectation lists an economy's equilibria, it also checks
// that a search finds those and no others. An expectation that no run meets is
// a failed check. The only error is the context's, and it ends the sequence.
func (p *Plan) Verify(ctx context.Context) iter.Seq2[Check, error] {
	return func(yield func(Check, error) bool) {
		unmet := slices.Clone(p.expectations)
		for i := 0; i < p.Len() && len(p.expectations) > 0; i++ {
			checks, met := p.Run(i).verify(ctx)
			if ctx.Err() != nil {
				yield(Check{}, ctx.Err())
				return
			}
			unmet = slices.DeleteFunc(unmet, func(x *expectation) bool { return slices.Contains(met, x) })
			for _, c := range checks {
				if !yield(c, nil) {
					return
				}
			}
		}
		for _, x := range unmet {
			c := x.newCheck("where", "")
			c.Problem = fmt.Sprintf("no run has %s, which the [[expect]] table on line %d asks for", describe(x.where), x.line)
			if !yield(c, nil) {
				return
			}
		}
	}
}

func (r Run) verify(ctx context.Context) (checks []Check, met []*expectation) {
	row := r.outline()
	for _, x := range r.plan.expectations {
		if x.covers(&row) {
			met = append(met, x)
		}
	}
	if len(met) == 0 {
		return nil, nil
	}
	row, err := r.execute(ctx, 1)
	if err != nil {
		return nil, nil
	}
	for _, x := range met {
		checks = append(checks, x.check(&row)...)
		if len(x.equilibria) > 0 && row.Status.Usable() {
			checks = append(checks, x.checkAll(r.findAll(ctx))...)
		}
	}
	return r.plan.heading(checks, &row), met
}

// findAll returns every equilibrium found, as rows that have only an answer.
func (r Run) findAll(ctx context.Context) ([]*Row, error) {
	e := r.instance(false).economy
	inForce := r.given.For(e)
	if !inForce.Trades() {
		e = options.Closed(e)
	}
	ctx, cancel := context.WithTimeout(ctx, max(r.plan.Timeout, gradingTime))
	defer cancel()
	set, err := equilibria.Find(ctx, e, equilibria.Settings{})
	if err != nil {
		return nil, err
	}
	var rows []*Row
	for _, found := range set.Equilibria {
		row := &Row{Values: valuesOf(found.Result, policy.Changes{})}
		row.record(found.Result, inForce)
		rows = append(rows, row)
	}
	return rows, nil
}
