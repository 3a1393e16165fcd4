package summary

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/harness"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
	"github.com/walraslab/walraslab/solvers"
)

// rows is a Source in memory.
type rows []harness.Row

func (all rows) Runs() iter.Seq2[harness.Row, error] { return all.Rows() }

func (all rows) Rows() iter.Seq2[harness.Row, error] {
	return func(yield func(harness.Row, error) bool) {
		for i, row := range all {
			if row.RunID = fmt.Sprint(i); !yield(row, nil) {
				return
			}
		}
	}
}

func (all rows) Values(_ context.Context, ids map[string]bool) (map[string][]harness.Value, error) {
	values := map[string][]harness.Value{}
	for row := range all.Rows() {
		if ids[row.RunID] {
			values[row.RunID] = row.Values
		}
	}
	return values, nil
}

func (all rows) study(t rapid.TB) *Study {
	s, err := Read(context.Background(), all, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

const failed = -1

// row is a run that took some steps, each of a second, or else failed.
func row(problem, method string, steps int, priceError float64, settings ...harness.Setting) harness.Row {
	r := harness.Row{Case: problem, Method: method, Settings: settings, Status: solvers.Approximate}
	if steps == failed {
		// Giving up is quick, and must not look like speed.
		r.Status, r.Message, steps = solvers.StepLimit, "out of steps", 0
	}
	r.Steps, r.Times = harness.Optional[int64]{Value: int64(steps), Valid: true}, slices.Repeat([]time.Duration{time.Duration(steps) * time.Second}, 2)
	r.PriceError = harness.Optional[float64]{Value: priceError, Valid: true}
	return r
}

func number(name string, x float64) harness.Setting {
	return harness.Setting{Name: name, Type: harness.Real, Number: x}
}

func word(name, text string) harness.Setting {
	return harness.Setting{Name: name, Type: harness.Text, Text: text}
}

func TestFailuresStayInAProfilesDenominator(t *testing.T) {
	profiles := rows{
		row("p", "a", 1, 1), row("p", "b", 2, 1),
		row("q", "a", failed, 1), row("q", "b", 3, 1),
		row("r", "a", failed, 1), row("r", "b", failed, 1),
	}.study(t).Profiles()
	if len(profiles) < 2 || profiles[0].Cost != Steps || profiles[1].Cost != Seconds {
		t.Fatalf("profiles: %v", profiles)
	}
	for _, p := range profiles[:2] {
		for ratio, want := range map[float64][2]float64{1: {1, 1}, 1.99: {1, 1}, 2: {1, 2}, 1e300: {1, 2}, math.Inf(1): {1, 2}} {
			for i, e := range p.Entrants {
				if got := e.Within(ratio); got != want[i]/3 {
					t.Errorf("%s: %s within %g: %g, want %g/3", p.Cost, e.Name, ratio, got, want[i])
				}
			}
		}
	}
}

func TestProfileLeavesOutProblemsThatNotAllWereGiven(t *testing.T) {
	skipped := harness.Row{Case: "r", Method: "b", Status: solvers.Skipped}
	p := rows{row("p", "a", 0, 1), row("p", "b", 0, 1), row("q", "a", 0, 1), row("q", "b", 0, 1), row("r", "a", 1, 1), skipped}.study(t).Profiles()[0]
	if p.Problems != 2 || p.Entrants[0].Within(1) != 1 || p.Entrants[1].Within(1) != 1 {
		t.Errorf("two problems solved in no time by both give %+v", p)
	}
}

func TestProfileEndsAtTheShareAnswered(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		costs := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(failed, 3), 3, 3), 2, 8).Draw(t, "costs")
		var all rows
		var answered [3]float64
		for p, ofProblem := range costs {
			for m, cost := range ofProblem {
				all = append(all, row(fmt.Sprint(p), fmt.Sprint(m), cost, 1))
				if cost != failed {
					answered[m]++
				}
			}
		}
		for _, p := range all.study(t).Profiles() {
			for m, e := range p.Entrants {
				if got, want := e.Within(math.Inf(1)), answered[m]/float64(len(costs)); got != want {
					t.Fatalf("%s of %s ends at %g, want %g", p.Cost, e.Name, got, want)
				}
			}
		}
	})
}

func TestFitIgnoresFailuresAndZeroErrors(t *testing.T) {
	all := rows{row("p", "a", failed, 0.5, number(grid, 1e4)), row("p", "a", 1, 0, number(grid, 1e5))}
	for _, g := range []float64{10, 100, 1000} {
		all = append(all, row("p", "a", 1, 3/g, number(grid, g)))
	}
	if fit := all.study(t).Convergences()[0].Curves[0].Fit; math.Abs(fit.Slope+1)+math.Abs(fit.Factor-3)+fit.Spread > 1e-9 {
		t.Errorf("3/G is fitted as %+v", fit)
	}
	if fit := all[:4].study(t).Convergences()[0].Curves[0].Fit; fit != nil {
		t.Errorf("two usable grids are fitted as %+v", fit)
	}
}

func TestManyOptionsArePooled(t *testing.T) {
	var all rows
	for _, boundary := range []string{"fixed", "widen"} {
		for box := 1; box <= 4; box *= 2 {
			for corner := range 6 {
				steps := 80 / box
				if boundary == "fixed" && corner < 3/box {
					steps = failed
				}
				all = append(all, row("p", "scarf", steps, 1, word("boundary", boundary), number("box", float64(box)), word("start_corner", fmt.Sprint(corner))))
			}
		}
	}
	if names := each(all.study(t).Variants, func(v *Variant) string { return v.Name }); !slices.Equal(names, []string{"fixed", "widen"}) {
		t.Errorf("variants: %q", names)
	}
	effects := all.study(t).Effects()[0].Items
	if fixed, widen := effects[0].Levels, effects[1].Levels; fixed[0].Failures() != 0.5 || fixed[2].Failures() != 0 || math.Abs(widen[0].Steps()/widen[2].Steps()-4) > 1e-9 {
		t.Errorf("the effects of the box are %+v", effects)
	}
}

func TestReadObeysItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, rows{row("p", "a", 1, 1)}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOrdersAndRatiosFollowTheRows(t *testing.T) {
	var all rows
	for _, g := range []float64{10, 100, 1000} {
		all = append(all,
			row("p", "scarf", 7, 1/g, number(grid, g), word("averaging", "barycenter")),
			row("p", "scarf", 7, 1/(g*g), number(grid, g), word("averaging", "lp")))
	}
	s := all.study(t)
	orders, c := s.Convergences()[0].Orders(), s.Comparisons[0]
	if math.Abs(orders[0].Order-1)+math.Abs(orders[1].Order-2)+math.Abs(c.Error-1e-3)+math.Abs(c.Steps-1) > 1e-9 {
		t.Errorf("orders %+v, comparison %+v", orders, c)
	}
}

func TestNoRatioOfUnlikeThings(t *testing.T) {
	c := rows{row("p", "a", 30, 3e-16, word("solver", "scarf")), row("p", "b", 10, 0.02, word("solver", "newton"))}.study(t).Comparisons[0]
	if !math.IsNaN(c.Error) || !math.IsNaN(c.Steps) || math.Abs(c.Seconds-1.0/3) > 1e-9 {
		t.Errorf("rounding error and two solvers' steps give %+v", c)
	}
}

func TestScoresClaimNoMoreThanTheRowsShow(t *testing.T) {
	far, unknown := row("s", "a", 1, 0.9), row("t", "a", 1, 0)
	far.Residual, unknown.PriceError.Valid = harness.Optional[float64]{Value: 1, Valid: true}, false
	unknown.DemandScale = harness.Optional[float64]{Value: 0.8, Valid: true}
	s := rows{row("o", "a", 1, 0.01), row("p", "a", 1, 0.02), row("q", "a", 1, 0.83), row("r", "a", failed, 0), far, unknown}.study(t)
	want := Score{Name: "a", Runs: 6, Answers: 4, Far: 1, UnknownErrors: 1, MedianError: 0.02, WorstError: 0.83, Work: 1, Seconds: 1}
	if got := s.ByMethod()[0]; got != want || s.Shortage() != 0.25 {
		t.Errorf("got %+v and a shortage of %g, want %+v", got, s.Shortage(), want)
	}
}

func TestSweepHoldsOtherNumbersAtTheirMiddle(t *testing.T) {
	var all rows
	for x := 1.0; x <= 4; x++ {
		for _, held := range []float64{7, 8, 9} {
			r := row("town", "exact", 1, 0, number("world.prices.steel", x), number("consumer.c.money", held))
			r.Values = []harness.Value{
				{Kind: harness.Supply, Name: "bread", Value: x}, {Kind: harness.Supply, Name: "water[c]", Value: held - (x-2)*(x-2)},
				{Kind: harness.LindahlTax, Name: "water", Agent: "c"},
			}
			all = append(all, r)
		}
	}
	if paths := all.study(t).Sweeps[0].Paths(harness.Supply); len(paths) != 1 || !slices.Equal(paths[0].Values, []float64{7, 8, 7, 4}) {
		t.Errorf("the public supply is %+v", paths)
	}
}
