package options

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/experiments"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/newton"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

func builtIn(t *testing.T, name string) *economy.Economy {
	t.Helper()
	data, _ := experiments.Economy(name)
	e, err := economy.Parse(name, data)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// options reads words such as "grid=100".
func options(t *testing.T, words string) (o Options) {
	t.Helper()
	for word := range strings.FieldsSeq(words) {
		key, text, _ := strings.Cut(word, "=")
		if err := Find(key).Set(&o, text); err != nil {
			t.Fatalf("%s: %v", word, err)
		}
	}
	return o
}

func inForce(o *Options) string {
	var words []string
	for _, opt := range All() {
		if opt.Has(o) && opt.Key != "tolerance" {
			words = append(words, opt.Key+"="+opt.Get(o))
		}
	}
	return strings.Join(words, " ")
}

func TestOptionsInForce(t *testing.T) {
	closed, capped, uncapped := builtIn(t, "table-1"), builtIn(t, "table-2a"), builtIn(t, "table-2a")
	delete(uncapped.World.ExportCaps, "steel")
	for _, test := range []struct {
		economy     *economy.Economy
		given, want string
	}{
		{closed, "", "model=closed solver=auto"},
		{closed, "grid=7 closure=report directions=given", "model=closed solver=auto"},
		{capped, "flows=steel=import", "model=trade solver=auto directions=free"},
		{capped, "directions=GIVEN flows=steel=Import,cement=export", "model=trade solver=auto directions=given flows=cement=export,steel=import"},
		{closed, "solver=Scarf box=9", "model=closed solver=scarf grid=100 boundary=natural start_corner=nearest averaging=barycenter"},
		{closed, "solver=scarf bounds=steel=3 box=9", "model=closed solver=scarf grid=100 boundary=fixed bounds=steel=3 start_corner=nearest averaging=barycenter"},
		{closed, "solver=scarf boundary=fixed grid=1e3", "model=closed solver=scarf grid=1000 boundary=fixed box=4 start_corner=nearest averaging=barycenter"},
		{closed, "solver=scarf boundary=natural bounds=steel=3", "model=closed solver=scarf grid=100 boundary=natural start_corner=nearest averaging=barycenter"},
		{capped, "model=allocation", "model=allocation solver=auto alloc_grid=100 alloc_boundary=natural alloc_start_corner=nearest closure=funded"},
		{uncapped, "model=allocation", "model=allocation solver=auto alloc_grid=100 alloc_boundary=widen alloc_box=4 alloc_start_corner=nearest closure=funded"},
	} {
		if got := strings.TrimSuffix(inForce(options(t, test.given).For(test.economy)), " start=default"); got != test.want {
			t.Errorf("given %q\n got %s\nwant %s", test.given, got, test.want)
		}
	}
}

func TestEveryOptionReachesItsSolver(t *testing.T) {
	e := builtIn(t, "table-2a")
	for given, want := range map[string]solvers.Solver{
		"model=closed max_steps=5":                auto.Solver{MaxSteps: 5},
		"model=closed solver=restart max_steps=5": scarf.Restart{MaxSteps: 5},
		"solver=newton max_steps=5 directions=given flows=steel=export": trade.Model{
			Inner: newton.Solver{MaxSteps: 5}, Directions: trade.Given, Flows: map[string]trade.Flow{"steel": trade.Export},
		},
		`model=allocation solver=scarf grid=1 averaging=lp boundary=widen bounds=a=2 box=3 start_corner=b max_steps=4
		closure=report alloc_grid=5 alloc_boundary=refine alloc_bounds=c=-6 alloc_box=7 alloc_start_corner=d alloc_max_steps=8`: alloc.Model{
			Inner:   scarf.Solver{Grid: 1, Averaging: scarf.LP, Boundary: scarf.Widen, Bounds: map[string]int{"a": 2}, Box: 3, StartCorner: "b", MaxSteps: 4},
			Closure: alloc.Report, Grid: 5, Boundary: scarf.Refine, Bounds: map[string]int{"c": -6}, Box: 7, StartCorner: "d", MaxSteps: 8,
		},
	} {
		if got := options(t, given).For(e).Solver(); !reflect.DeepEqual(got, want) {
			t.Errorf("given %q\n got %+v\nwant %+v", given, got, want)
		}
	}
}

func TestDefaultsAreValid(t *testing.T) {
	for _, opt := range All() {
		if err := opt.Set(new(Options), opt.Default); err != nil && opt.Default != "" {
			t.Errorf("%s: %v", opt.Key, err)
		}
	}
	if got := new(Options).For(builtIn(t, "table-1")).Tolerance(); got != solvers.DefaultTolerance {
		t.Errorf("the default tolerance is %g here and %g for Go callers", got, solvers.DefaultTolerance)
	}
}

func TestBadValues(t *testing.T) {
	for _, test := range [][3]string{
		{"solver", "scraf", `did you mean "scarf"`},
		{"boundary", "", "natural, fixed, widen, refine"},
		{"grid", "0", "at least 1"},
		{"grid", "2.5", "whole number"},
		{"grid", "1e30", "too large"},
		{"grid", "1,000", "thousands separator"},
		{"tolerance", "NaN", "finite"},
		{"tolerance", "1", "below 1"},
		{"start_corner", "", "nearest"},
		{"bounds", "", "empty"},
		{"bounds", "steel", "NAME=VALUE"},
		{"bounds", "steel=1,5", "decimal point"},
		{"bounds", "steel=1,steel=2", "twice"},
		{"flows", "steel=imprt", `steel: unknown value "imprt"; did you mean "import"`},
	} {
		var o Options
		opt := Find(test[0])
		if err := opt.Set(&o, test[1]); err == nil || !strings.Contains(err.Error(), test[2]) || opt.Has(&o) {
			t.Errorf("%s = %q: error %v, want %q", test[0], test[1], err, test[2])
		}
	}
}

func TestAnyNameSurvivesATable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune(`a ,="'\`))))
		var pairs []Pair
		for _, name := range rapid.SliceOfNDistinct(name, 1, 4, rapid.ID).Draw(t, "names") {
			pairs = append(pairs, Pair{name, "-1"})
		}
		if got, err := ParsePairs(FormatPairs(pairs)); err != nil || !slices.Equal(got, pairs) {
			t.Fatalf("%s gives %q, %v", FormatPairs(pairs), got, err)
		}
	})
}

func TestRepeatsFollowOneTracedWarmUp(t *testing.T) {
	for _, repeats := range []int{1, 3} {
		traced := int64(0)
		trial := Trial{Solver: auto.Solver{}, Repeats: repeats, Settings: solvers.Settings{Trace: func(solvers.Step) { traced++ }}}
		result, times, err := trial.Run(t.Context(), builtIn(t, "table-1"))
		if err != nil || result.Status != solvers.Solved || len(times) != repeats || traced != result.Steps {
			t.Errorf("%d repeats: traced %v, times %v, error %v", repeats, traced, times, err)
		}
	}
}

func TestPanicAndTimeoutAreResults(t *testing.T) {
	e := builtIn(t, "table-1")
	panics := solvers.Settings{Trace: func(solvers.Step) { panic("broken") }}
	result, times, err := Trial{Solver: auto.Solver{}, Settings: panics, Repeats: 3}.Run(t.Context(), e)
	if err != nil || result.Status != solvers.Failed || !strings.Contains(result.Message, "broken") || len(times) != 1 {
		t.Errorf("a panic gives %+v, %v, %v", result, times, err)
	}

	waits := scarf.Solver{Grid: 1e9} // a walk of hours
	result, times, err = Trial{Solver: waits, Repeats: 3, Timeout: time.Millisecond}.Run(t.Context(), e)
	if err != nil || result.Status != solvers.Timeout || len(times) != 1 {
		t.Errorf("a timeout gives %+v, %v, %v", result, times, err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := (Trial{Solver: waits}).Run(ctx, e); !errors.Is(err, context.Canceled) {
		t.Errorf("an interruption gives the error %v", err)
	}
}

func TestMedian(t *testing.T) {
	if odd, even := Median([]time.Duration{9, 1, 2}), Median([]time.Duration{9, 1, 4, 2}); odd != 2 || even != 3 {
		t.Errorf("medians %d and %d, want 2 and 3", odd, even)
	}
}
