package walk

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

// toward is a labelling whose answer is its target.
type toward struct {
	target []float64
	set    *Set
	size   int
	column []float64
}

func (l *toward) Start(set *Set, size int) { l.set, l.size = set, size }
func (l *toward) Moved(int)                {}
func (l *toward) Label(j int) (Source, []float64) {
	for i, t := range l.target {
		// Like demand: positive, and above 1 just where the coordinate is too low.
		l.column[i] = math.Exp(math.Atan(t - float64(l.set.At(j, i))/float64(l.size)))
	}
	return 0, l.column
}

func problemToward(target ...float64) Problem {
	n := len(target)
	return Problem{Labelling: &toward{target: target, column: make([]float64, n)}, Constant: []bool{false}, W: slices.Repeat([]float64{1}, n)}
}

func planFor(t interface{ Fatal(...any) }, o Options, limits ...float64) Plan {
	plan, err := o.Plan(spaceOf(limits))
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func spaceOf(limits []float64) Space {
	names := strings.Split("abcdefgh", "")[:len(limits)]
	find := func(name string) (int, bool) { return slices.Index(names, name), slices.Contains(names, name) }
	return Space{Names: names, Find: find, Limits: limits, MaxSteps: 1e7}
}

// distance is from the final set's barycenter to the target, in steps of the grid.
func distance(out Outcome, target []float64) (most float64) {
	for i, k := range out.Set.Barycenter(make([]float64, len(target))) {
		most = max(most, math.Abs(k-target[i]*float64(out.Size)))
	}
	return most
}

func TestEveryStrategyFindsTheTarget(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 6).Draw(t, "n")
		target, limits := make([]float64, n), make([]float64, n)
		target[0] = 1
		o := Options{Grid: rapid.IntRange(n, 200).Draw(t, "grid"), Box: rapid.IntRange(1, 5).Draw(t, "box")}
		o.Strategy = rapid.SampledFrom([]Strategy{0, Widen, Refine}).Draw(t, "strategy")
		o.StartCorner = rapid.SampledFrom(append([]string{"nearest"}, spaceOf(limits).Names...)).Draw(t, "corner")
		for i := 1; i < n; i++ {
			target[i] = float64(rapid.IntRange(-100, 100).Draw(t, "target")) / 100
			target[0] -= target[i]
		}
		for i := range limits {
			limits[i] = rapid.SampledFrom([]float64{min(target[i], 0) - 0.3, math.Inf(-1)}).Draw(t, "limit")
		}
		out := planFor(t, o, limits...).Search(context.Background(), problemToward(target...))
		if out.End != Found || out.Size != o.Grid || distance(out, target) > float64(n) {
			t.Fatalf("end %d on grid %d, %g steps from the target", out.End, out.Size, distance(out, target))
		}
	})
}

func TestABoxThatShutsOutTheAnswer(t *testing.T) {
	target := []float64{0.2, 0.3, 0.5}
	o := Options{Bounds: map[string]int{"b": 45}}
	fixed := planFor(t, o, 0, 0, 0).Search(t.Context(), problemToward(target...))
	if fixed.End != OnBoundary || !slices.Equal(fixed.Touched, []int{1}) {
		t.Errorf("fixed: end %d touching %v", fixed.End, fixed.Touched)
	}
	for _, o.Strategy = range []Strategy{Widen, Refine} {
		out := planFor(t, o, 0, 0, 0).Search(t.Context(), problemToward(target...))
		if out.End != Found || distance(out, target) > 1 || out.Steps <= fixed.Steps {
			t.Errorf("strategy %d: end %d after %d steps, %g from the target", o.Strategy, out.End, out.Steps, distance(out, target))
		}
	}
}

func TestANaturalBoundMayBeTouched(t *testing.T) {
	// 0.29 * 100 is a little under 29 in floating point.
	out := planFor(t, Options{}, -0.29, 0).Search(t.Context(), problemToward(-1, 2))
	if out.End != Found || out.Set.Low(0) != -29 {
		t.Errorf("end %d at %d, want -29", out.End, out.Set.Low(0))
	}
}

func TestWideningEnds(t *testing.T) {
	out := planFor(t, Options{}, math.Inf(-1), 0).Search(t.Context(), problemToward(-1e6, 1e6+1))
	if out.End != TooFar {
		t.Errorf("end %d, want TooFar", out.End)
	}
}

func TestLimitsStopTheWalk(t *testing.T) {
	p, steps := problemToward(0.1, 0.1, 0.8), 0
	p.Trace = func(*Step) { steps++ }
	if out := planFor(t, Options{Grid: 1e6, Strategy: Refine, MaxSteps: 77}, 0, 0, 0).Search(t.Context(), p); out.End != StepLimit || out.Steps != 77 || steps != 77 {
		t.Errorf("end %d after %d steps, %d traced", out.End, out.Steps, steps)
	}
	ctx, cancel := context.WithCancel(t.Context())
	p.Trace = func(*Step) { cancel() }
	if out := planFor(t, Options{Grid: 1e6}, 0, 0, 0).Search(ctx, p); out.End != Stopped || out.Steps > 5000 {
		t.Errorf("end %d after %d steps", out.End, out.Steps)
	}
}

func TestEvaluationsCountTheLabelsOfEveryWalk(t *testing.T) {
	p, labels := problemToward(0.1, 0.1, 0.8), 0
	p.Trace = func(s *Step) {
		if _, onBound := s.Source.Bound(); !onBound {
			labels++
		}
	}
	out := planFor(t, Options{Grid: 1000, Strategy: Refine}, 0, 0, 0).Search(t.Context(), p)
	if out.Evaluations != labels || labels == 0 || labels >= out.Steps {
		t.Errorf("%d evaluations, for %d labels off the bounds in %d steps", out.Evaluations, labels, out.Steps)
	}
}

func TestAStepAllocatesNothing(t *testing.T) {
	allocations := func(grid int) float64 {
		plan, p := planFor(t, Options{Grid: grid}, 0, 0, 0, 0), problemToward(0.1, 0.2, 0.3, 0.4)
		// The mean is rounded down, which drops the odd allocation of the runtime's own.
		return testing.AllocsPerRun(10, func() { plan.Search(context.Background(), p) })
	}
	if short, long := allocations(10), allocations(10000); long != short {
		t.Errorf("%v allocations in a long walk, %v in a short one", long, short)
	}
}

func TestACycleIsDetected(t *testing.T) {
	cycles, set := new(cycleDetector), NewSet([]int{5, 5, 5})
	for step := range 20 {
		set.Replace(step % 2) // round and round vertex 2
		if cycles.repeats(set, step%2) {
			if step < 6 {
				t.Errorf("a repeat after %d steps of a cycle of 6", step)
			}
			return
		}
	}
	t.Error("no repeat seen")
}

func TestImpossibleOptions(t *testing.T) {
	for want, o := range map[string]Options{
		"grid is -1":              {Grid: -1},
		"at least 3":              {Grid: 2},
		"box is -2":               {Box: -2},
		"max_steps is -1":         {MaxSteps: -1},
		"boundary is none":        {Strategy: 9},
		`start_corner "z"`:        {StartCorner: "z"},
		`names "z"`:               {Bounds: map[string]int{"z": 1}},
		"beyond any grid":         {Bounds: map[string]int{"a": math.MaxInt}},
		"cannot be below 0":       {Bounds: map[string]int{"a": -1}},
		"may sum to at most 97":   {Bounds: map[string]int{"a": 50, "b": 48}},
		"do not apply to the nat": {Bounds: map[string]int{"a": 1}, Strategy: Natural},
	} {
		space := spaceOf(make([]float64, 3))
		space.Limits = nil
		if _, err := o.Plan(space); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
