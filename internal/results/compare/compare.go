// Package compare finds what changed between two results of an experiment:
// the runs, their statuses, their answers, their counts of steps and their times.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/store"
	"github.com/walraslab/walraslab/solvers"
)

// A Kind is a way in which a run can differ.
type Kind int

const (
	Missing       Kind = iota // it is only in the old result
	WorseStatus               // see rank
	ChangedAnswer             // by more than the tolerance
	Slower                    // significantly, and by more than the threshold
	OtherStatus               // better, or another way of failing
	ChangedSteps              // or pivots
	Added                     // it is only in the new result
	kinds
)

// Regression reports whether the kind of difference should fail a comparison.
func (k Kind) Regression() bool { return k <= Slower }

func (k Kind) String() string {
	return [...]string{"missing runs", "worse statuses", "changed answers", "slower than the threshold",
		"other changes of status", "changed step counts", "new runs"}[k]
}

// Settings say how much change is too much.
type Settings struct {
	// Tolerance is absolute for values up to 1, and relative above that.
	Tolerance float64
	// Slowdown is the share by which a time may grow. With +Inf none is too slow.
	Slowdown float64
}

// A Difference is one run's, or for Slower perhaps one method's.
type Difference struct{ Run, Detail string }

// A Report is what changed.
type Report struct {
	Matched     int // runs that are in both results
	Differences [kinds][]Difference
	Times       Times
	Warnings    []string
}

// Regressions counts the differences that should fail a comparison.
func (r *Report) Regressions() (n int) {
	for kind, differences := range r.Differences {
		if Kind(kind).Regression() {
			n += len(differences)
		}
	}
	return n
}

func (r *Report) add(kind Kind, run, format string, args ...any) {
	r.Differences[kind] = append(r.Differences[kind], Difference{run, fmt.Sprintf(format, args...)})
}

// Compare compares the pair's results. It holds answers in memory only while
// they are out of order.
func (p Pair) Compare(ctx context.Context, s Settings) (*Report, error) {
	before, err := store.Open(p.Old)
	if err != nil {
		return nil, err
	}
	defer before.Close()
	after, err := store.Open(p.New)
	if err != nil {
		return nil, err
	}
	defer after.Close()
	return compare(ctx, before, after, s)
}

func compare(ctx context.Context, before, after *store.Result, s Settings) (*Report, error) {
	r := new(Report)
	m, err := match(before, after)
	if err != nil {
		return nil, err
	}
	r.Differences[Missing], r.Differences[Added] = m.missing, m.added

	timer := newTimer(r, s.Slowdown)
	next, stop := iter.Pull2(after.Rows())
	defer stop()
	early := map[string]harness.Row{} // partners that came before their turn
	for old, err := range before.Rows() {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		id, ok := m.partner[old.RunID]
		if !ok {
			continue
		}
		for early[id].RunID == "" {
			row, err, more := next()
			if err != nil || !more {
				return nil, cmp.Or(err, fmt.Errorf("run %s appears twice", old.RunID))
			}
			if m.taken[row.RunID] {
				early[row.RunID] = row
			}
		}
		now, name := early[id], label(&old, m.columns)
		delete(early, id)
		r.compareRun(name, &old, &now, s.Tolerance)
		timer.add(name, &old, &now)
	}
	timer.finish()
	if m.edited > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d runs were matched by name, because their economies or options differ", m.edited))
	}
	if before.CPU != after.CPU {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the times are from different processors: %s, and %s", before.CPU, after.CPU))
	}
	return r, nil
}

func (r *Report) compareRun(name string, old, now *harness.Row, tolerance float64) {
	r.Matched++
	if old.Status != now.Status {
		kind := OtherStatus
		if rank(now.Status) < rank(old.Status) {
			kind = WorseStatus
		}
		r.add(kind, name, "%s", strings.TrimSuffix(fmt.Sprintf("%s -> %s: %s", old.Status, now.Status, now.Message), ": "))
	}
	if old.Status.Usable() && now.Status.Usable() {
		if detail := changedAnswer(old, now, max(tolerance, indeterminacy(old, tolerance))); detail != "" {
			r.add(ChangedAnswer, name, "%s", detail)
		}
	} else if old.Status != now.Status || now.Status == solvers.Timeout {
		return // the counts tell only where it was stopped
	}
	if counts := append(changedCount("steps", old.Steps, now.Steps), changedCount("pivots", old.Pivots, now.Pivots)...); counts != nil {
		r.add(ChangedSteps, name, "%s", strings.Join(counts, ", "))
	}
}

// indeterminacy is how far rounding alone may move a stored answer. A restart
// method refines until rounding stops it, at a place that depends on the processor,
// so its answer is only as definite as it is accurate. A tolerance of 0 asks for the same bits.
func indeterminacy(old *harness.Row, tolerance float64) float64 {
	const (
		errorPerResidual = 1000 // a net supply is a difference of flows that may be this large
		most             = 1e-4 // beyond which a change is news, however poor the answer
	)
	solver, _ := old.Setting("solver")
	if tolerance == 0 || old.Status != solvers.Approximate || solver.Text != "restart" && solver.Text != "variable-dimension" {
		return 0
	}
	return min(errorPerResidual*old.Residual.Value, most)
}

func changedCount(noun string, old, now harness.Optional[int64]) []string {
	if old == now {
		return nil
	}
	text := func(n harness.Optional[int64]) string {
		if !n.Valid {
			return "none"
		}
		return fmt.Sprint(n.Value)
	}
	return []string{noun + " " + text(old) + " -> " + text(now)}
}

// rank orders statuses from the worst up. The ways of failing are equally bad.
func rank(s solvers.Status) int {
	return slices.Index([]solvers.Status{solvers.Skipped, solvers.Approximate, solvers.Solved}, s)
}

// changedAnswer describes the largest change beyond the tolerance, if there is
// one. A value that only the new answer has is no change: releases add kinds.
func changedAnswer(old, now *harness.Row, tolerance float64) string {
	values := make(map[harness.Value]float64, len(now.Values))
	for _, v := range answer(now) {
		values[harness.Value{Kind: v.Kind, Name: v.Name, Agent: v.Agent}] = v.Value
	}
	var worst string
	largest, changed := 0.0, 0
	for _, v := range answer(old) {
		x, ok := values[harness.Value{Kind: v.Kind, Name: v.Name, Agent: v.Agent}]
		change := math.Inf(1)
		if ok {
			change = math.Abs(x-v.Value) / max(1, math.Abs(x), math.Abs(v.Value))
		}
		if change > tolerance {
			changed++
		}
		if change > max(tolerance, largest) {
			largest, worst = change, fmt.Sprintf("%s %.10g -> %.10g (by %.2g)", valueName(v), v.Value, x, x-v.Value)
			if !ok {
				worst = valueName(v) + " is gone"
			}
		}
	}
	if changed > 1 {
		worst += fmt.Sprintf(", and %d more", changed-1)
	}
	return worst
}

func answer(row *harness.Row) []harness.Value {
	if !row.DemandScale.Valid {
		return row.Values
	}
	return append(slices.Clip(row.Values), harness.Value{Kind: "demand_scale", Value: row.DemandScale.Value})
}

func valueName(v harness.Value) string {
	name := string(v.Kind)
	if v.Name != "" {
		name += " of " + v.Name
	}
	if v.Agent != "" {
		name += " for " + v.Agent
	}
	return name
}
