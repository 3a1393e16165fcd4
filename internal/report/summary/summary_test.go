package summary

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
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

func concludes(t *testing.T, all rows, phrases ...string) {
	t.Helper()
	text := ""
	for _, c := range all.study(t).Conclusions() {
		text += c.Text + " " + strings.Join(c.Items, "; ") + "\n"
	}
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in:\n%s", phrase, text)
		}
	}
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

func TestConclusionsFollowTheRows(t *testing.T) {
	for _, test := range []struct {
		order float64
		want  []string
	}{
		{2, []string{"barycenter: k = 1.0; lp: k = 2.0", "Against barycenter, at grid 1,000: lp: 1,000 times less price error; about the same steps"}},
		{0.5, []string{"barycenter: k = 1.0; lp: k = 0.5", "32 times more price error"}},
	} {
		var all rows
		for _, g := range []float64{10, 100, 1000} {
			all = append(all,
				row("p", "scarf", 7, 1/g, number(grid, g), word("averaging", "barycenter")),
				row("p", "scarf", 7, math.Pow(g, -test.order), number(grid, g), word("averaging", "lp")))
		}
		concludes(t, all, test.want...)
	}
}

func TestAFitThroughLuckSaysSo(t *testing.T) {
	concludes(t, rows{row("p", "a", 1, 1e-4, number(grid, 100)), row("p", "a", 1, 1e-2, number(grid, 200)), row("p", "a", 1, 1e-3, number(grid, 400))}, "try more grids")
}

func TestCasesThatDisagreeAreNamed(t *testing.T) {
	concludes(t, rows{row("p", "a", 10, 1), row("p", "b", 40, 1), row("q", "a", 10, 1), row("q", "b", 5, 1), row("r", "a", 1, 1), row("r", "b", failed, 0)},
		"4.0 times more steps on p (but 2.0 times fewer steps on q)", "No answer: b: step-limit in 1 of 3 runs, on r (out of steps)")
}

func TestNoRatioToRoundingError(t *testing.T) {
	concludes(t, rows{row("p", "a", 1, 3e-16), row("p", "b", 1, 0.02)}, "b: price error 0.020; about the same steps")
	concludes(t, rows{row("p", "a", 1, 3e-8), row("p", "b", 1, 0.02)}, "b: price error 0.020, against 3.0e-8")
}

func TestStepsOfDifferentSolversAreNotCompared(t *testing.T) {
	all := rows{row("p", "a", 30, 1, word("solver", "scarf")), row("p", "b", 10, 1, word("solver", "newton"))}
	concludes(t, all, "3.0 times faster\n")
	all[0].Times, all[1].Times = all[0].Times[:1], all[1].Times[:1]
	concludes(t, all, "3.0 times faster (timed once)")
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
	concludes(t, all, "fixed: no answer in 50% of runs at box 1, and in 0% at 4", "widen: 4.0 times as many steps at 1 as at 4")
}

func TestGrowthStopsWhereAMethodFails(t *testing.T) {
	var all rows
	for n, steps := range map[float64]int{10: 100, 30: 900, 100: failed} {
		r := row("p", "a", steps, 1, number(size, n))
		r.Family = "exchange"
		all = append(all, r)
	}
	concludes(t, all, "a: 9.0 times as much at 30 markets as at 10")
}

func TestSweepTellsWhatChanges(t *testing.T) {
	var all rows
	for x := 1.0; x <= 4; x++ {
		for _, held := range []float64{7, 8, 9} {
			r := row("town", "exact", 1, 0, number("world.prices.steel", x), number("consumer.c.money", held))
			r.Values = []harness.Value{
				{Kind: harness.Price, Name: "bread", Value: 0.5}, {Kind: harness.Price, Name: "steel", Value: x / 10},
				{Kind: harness.NetImport, Name: "steel", Value: 2.5 - x}, {Kind: harness.Level, Agent: "mill", Value: max(0, x-3)},
				{Kind: harness.Supply, Name: "bread", Value: x}, {Kind: harness.Supply, Name: "water[c]", Value: held - (x-2)*(x-2)},
				{Kind: harness.LindahlTax, Name: "water", Agent: "c"},
			}
			all = append(all, r)
		}
	}
	concludes(t, all, "In town (with consumer.c.money 8), as world.prices.steel goes from 1 to 4",
		"steel moves most, and goes from 0.100 to 0.400", "the supply of water goes from 7.00 to 4.00, rising to 8.00 on the way",
		"steel turns to exports between 2 and 3; mill starts up between 3 and 4")
}

func TestShortageUnderTheReportsClosure(t *testing.T) {
	r := row("p", "a", 1, 1)
	r.DemandScale = harness.Optional[float64]{Value: 0.8, Valid: true}
	concludes(t, rows{r}, "demand exceeds supply in value by 25.0% in p")
}

func TestNothingAnswered(t *testing.T) {
	concludes(t, rows{row("p", "a", failed, 0), row("p", "b", failed, 0)}, "No run gave an answer", "out of steps")
}

func TestReadObeysItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, rows{row("p", "a", 1, 1)}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
