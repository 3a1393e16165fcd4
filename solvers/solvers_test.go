package solvers_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/newton"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

var (
	economies = flag.Int("economies", 150, "how many generated economies to solve")
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first of them")
)

// solve runs a closed-model solver, inside the trade model if the economy is open.
func solve(t testing.TB, e *economy.Economy, s solvers.Solver) *solvers.Result {
	t.Helper()
	if e.World != nil {
		s = trade.Model{Inner: s}
	}
	r, err := solvers.Solve(t.Context(), e, s, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// exact returns the default method's answer, once the independent check has passed it.
func exact(t testing.TB, e *economy.Economy) *solvers.Result {
	t.Helper()
	r := solve(t, e, auto.Solver{})
	if residual := testkit.Residual(e, r); r.Status != solvers.Solved || residual > 1e-9 {
		t.Fatalf("%v (%s), with independent residual %g, on\n%s", r.Status, r.Message, residual, e.TOML())
	}
	return r
}

func TestEveryMethodOnEveryBuiltin(t *testing.T) {
	for _, method := range []struct {
		name   string
		solver solvers.Solver
		within float64
	}{
		{"auto", auto.Solver{}, 1e-10},
		{"newton", newton.Solver{}, 1e-10},
		{"restart", scarf.Restart{}, 1e-5},
		{"scarf", scarf.Solver{Grid: 20000, Boundary: scarf.Refine}, 0.1},
	} {
		for _, name := range experiments.Economies() {
			t.Run(method.name+"/"+name, func(t *testing.T) {
				e := testkit.Builtin(t, name)
				if method.within > 1e-10 && (e.PriceFloors != nil || strings.Contains(name, "yield") || strings.HasPrefix(name, "iowa")) {
					t.Skip("a grid cannot take closures, and is too slow for Iowa's 60 markets")
				}
				r := solve(t, e, method.solver)
				residual := testkit.Residual(e, r)
				if !r.Status.Usable() || residual > method.within || (r.Status == solvers.Solved) != (max(r.Residual, r.LocalResidual) <= 1e-10) {
					t.Errorf("%v (%s), with independent residual %g", r.Status, r.Message, residual)
				}
				// The check works out what is borne of a bad from its price. The grade is also of what the answer states.
				if !scalar.EqualWithinAbsOrRel(r.Residual, residual, 1e-12, 1e-9) && !(name == "paid-to-bear" && r.Residual > residual) {
					t.Errorf("the residual is %g, but independently %g", r.Residual, residual)
				}
				again := solve(t, e, method.solver)
				if !reflect.DeepEqual([]solvers.Amounts{r.Prices, r.Levels}, []solvers.Amounts{again.Prices, again.Levels}) || r.Steps != again.Steps {
					t.Error("a second run differs")
				}
			})
		}
	}
}

func TestGeneratedEconomies(t *testing.T) {
	families := []generate.Family{generate.Exchange, generate.Complements, generate.Activity, generate.Regional, generate.Units}
	for k := range *economies {
		size := 10 + k*37%91
		e, err := generate.New(families[k%len(families)], size, *firstSeed+uint64(k))
		if err != nil {
			t.Fatal(err)
		}
		if r := exact(t, e); !slices.Equal(r.Warnings, e.Warnings()) {
			t.Errorf("%s: %q", e.Name, r.Warnings)
		}
	}
}

// irregular reports whether auto solves an economy that need have no equilibrium:
// an idle producer may profit from a good in surplus as soon as that is free.
// Even a failure must come within the global residual, and say what is wrong.
func irregular(t *testing.T, e *economy.Economy) (solved bool) {
	t.Helper()
	r := solve(t, e, auto.Solver{})
	solved = r.Status == solvers.Solved
	if residual := testkit.Residual(e, r); residual > 1e-9 || !solved && (r.Message == "" || testkit.LocalResidual(e, r) <= 1e-10) {
		t.Fatalf("%v (%s), with independent residual %g, on\n%s", r.Status, r.Message, residual, e.TOML())
	}
	return solved
}

func TestIrregularEconomies(t *testing.T) {
	count := uint64(*economies) * 4
	for temper, allowed := range map[testkit.Temper]uint64{testkit.Rough: 0, testkit.Extreme: count / 50, testkit.Tied: count / 50} {
		unsolved := uint64(0)
		for k := range count {
			if !irregular(t, testkit.Random(temper, *firstSeed+k)) {
				unsolved++
			}
		}
		if unsolved > allowed {
			t.Errorf("temper %d: %d of %d are unsolved", temper, unsolved, count)
		}
	}
}

func TestAutoRecoversWhereNewtonFails(t *testing.T) {
	failures := 0
	for seed := range uint64(400) {
		e := testkit.Random(testkit.Extreme, seed)
		if r := solve(t, e, newton.Solver{}); r.Status != solvers.Solved {
			if r.Status != solvers.Failed || r.Message == "" {
				t.Errorf("seed %d: newton ends %v (%s)", seed, r.Status, r.Message)
			}
			if irregular(t, e) {
				failures++
			}
		}
	}
	if failures == 0 {
		t.Error("auto never recovered, so this test needs harder economies")
	}
}

func TestLimits(t *testing.T) {
	e := testkit.Builtin(t, "scarf-hansen-14")
	for _, s := range []solvers.Solver{auto.Solver{MaxSteps: 3}, newton.Solver{MaxSteps: 3}, scarf.Solver{MaxSteps: 3}, scarf.Restart{MaxSteps: 3}} {
		if r := solve(t, e, s); r.Status != solvers.StepLimit || r.Steps != 3 || r.Message == "" {
			t.Errorf("%T: %v (%s) after %d steps", s, r.Status, r.Message, r.Steps)
		}
	}
	late, stop := context.WithDeadline(t.Context(), time.Time{})
	defer stop()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	e = testkit.Builtin(t, "table-2a")
	for _, s := range []solvers.Solver{auto.Solver{}, newton.Solver{}, scarf.Solver{Grid: 1e6}, scarf.Restart{}, trade.Model{}, alloc.Model{}} {
		if r, err := solvers.Solve(late, e, s, solvers.Settings{}); err != nil || r.Status != solvers.Timeout {
			t.Errorf("%T after its deadline: %+v, %v", s, r, err)
		}
		if _, err := solvers.Solve(cancelled, e, s, solvers.Settings{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%T when cancelled: %v", s, err)
		}
	}
}

func TestBadInput(t *testing.T) {
	good := testkit.Builtin(t, "table-1")
	bad := good.Clone()
	bad.Consumers[0].TaxRate = 2
	for _, c := range []struct {
		economy   *economy.Economy
		solver    solvers.Solver
		tolerance float64
		want      string
	}{
		{nil, auto.Solver{}, 0, "needs an economy"},
		{good, nil, 0, "and a solver"},
		{bad, auto.Solver{}, 0, "tax_rate"},
		{good, auto.Solver{MaxSteps: -1}, 0, "max_steps"},
		{good, auto.Solver{}, math.NaN(), "tolerance"},
		{good, trade.Model{}, 0, solvers.ErrUnsuited.Error()},
	} {
		_, err := solvers.Solve(t.Context(), c.economy, c.solver, solvers.Settings{Tolerance: c.tolerance})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestAToleranceOutOfReachIsNotSolved(t *testing.T) {
	r, err := solvers.Solve(t.Context(), testkit.Builtin(t, "scarf-hansen-14"), auto.Solver{}, solvers.Settings{Tolerance: 1e-30})
	if err != nil || r.Status != solvers.Failed || r.Residual > 1e-12 {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestAClosedSolverSaysThatItLeavesOutTheWorld(t *testing.T) {
	r, err := solvers.Solve(t.Context(), testkit.Builtin(t, "table-2a"), auto.Solver{}, solvers.Settings{})
	if err != nil || r.NetImports != nil || !slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "without trade") }) {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestARoughAnswerSaysSo(t *testing.T) {
	for grid, want := range map[int]bool{12: true, 1000: false} {
		r := solve(t, testkit.Builtin(t, "table-1"), scarf.Solver{Grid: grid})
		if warned := strings.Contains(strings.Join(r.Warnings, " "), "far from an equilibrium"); r.Status != solvers.Approximate || warned != want {
			t.Errorf("grid %d: %v with residual %g, and warnings %q", grid, r.Status, r.Residual, r.Warnings)
		}
	}
}

func TestAToleranceBelowRoundingFailsAtOnce(t *testing.T) {
	r, err := solvers.Solve(t.Context(), testkit.Builtin(t, "table-1"), auto.Solver{}, solvers.Settings{Tolerance: 1e-20})
	if err != nil || r.Status != solvers.Failed || r.Pivots > 0 || !strings.Contains(r.Message, "rounding error") {
		t.Errorf("%+v, %v", r, err)
	}
}
