package trade_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/alloc"
	"github.com/walraslab/walraslab/solvers/newton"
	"github.com/walraslab/walraslab/solvers/scarf"
	"github.com/walraslab/walraslab/solvers/trade"
)

type (
	bundle = economy.Bundle
	flows  = map[string]trade.Flow
)

// unaided are the directions that need no flows.
var unaided = []trade.Directions{trade.Free, trade.Enumerate, trade.Allocation}

// exact has allocations computed independently, at 40 digits.
var exact = map[string]bundle{
	"table-2b":        {"unskilled": -0.1717690556743, "technical": 0.8828452029529, "steel": 0.4026519124696, "cement": -0.1137280597482},
	"table-2b-capped": {"unskilled": -0.1, "technical": 0.8321797624276, "steel": 0.3678202375724, "cement": -0.1},
	"table-3":         {"technical": 0.6586760234455, "steel": 0.2257578985942, "cement": 0.07986810779826, "local": 0.03569797016205},
}

func solve(t *testing.T, e *economy.Economy, s solvers.Solver) *solvers.Result {
	t.Helper()
	r, err := solvers.Solve(t.Context(), e, s, solvers.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// gap is the largest error in some amounts of a usable result.
func gap(r *solvers.Result, got solvers.Amounts, want bundle) (most float64) {
	if !r.Status.Usable() {
		return math.Inf(1)
	}
	for name, value := range want {
		most = max(most, math.Abs(got.Of(name)-value))
	}
	return most
}

// following gives the flows that an answer's signs suggest.
func following(netImports bundle) trade.Model {
	m := trade.Model{Directions: trade.Given, Flows: flows{}}
	for good, amount := range netImports {
		if m.Flows[good] = trade.Import; amount < 0 {
			m.Flows[good] = trade.Export
		}
	}
	return m
}

func TestReportEconomiesByEveryDirectionsAndSolver(t *testing.T) {
	for name, want := range exact {
		e, models := testkit.Builtin(t, name), []trade.Model{following(want)}
		for _, directions := range unaided {
			models = append(models, trade.Model{Directions: directions})
		}
		for _, inner := range []struct {
			solver    solvers.Solver
			tolerance float64
		}{{nil, 1e-10}, {newton.Solver{}, 1e-10}, {scarf.Restart{}, 1e-5}, {scarf.Solver{Grid: 8000, Boundary: scarf.Refine}, 5e-3}} {
			for _, m := range models {
				m.Inner = inner.solver
				r := solve(t, e, m)
				if got := gap(r, r.Allocation, want); !(got <= inner.tolerance) {
					t.Errorf("%s, %+v: %v, with allocation %v, off by %.2g", name, m, r.Status, r.Allocation, got)
				}
				if got := testkit.Residual(e, r); inner.tolerance <= 1e-10 && got > 1e-9 {
					t.Errorf("%s, %+v: the independent residual is %.2g", name, m, got)
				}
			}
		}
	}
}

// The report concludes from Table 3 that the region exports the local good.
func TestTheReportsDirectionsAreWrong(t *testing.T) {
	m := following(bundle{"technical": 1, "steel": 1, "cement": 1, "local": -1})
	for _, m.Inner = range []solvers.Solver{nil, scarf.Restart{}, scarf.Solver{Grid: 1000}} {
		r := solve(t, testkit.Builtin(t, "table-3"), m)
		if want := `import "local" rather than export`; r.Status != solvers.WrongDirections || !strings.HasSuffix(r.Message, want) {
			t.Errorf("%T: %v: %s", m.Inner, r.Status, r.Message)
		}
	}
}

func TestOnlyOneChoiceOfDirectionsHolds(t *testing.T) {
	e := testkit.Builtin(t, "table-2b")
	for choice := range 16 {
		signs, right := bundle{}, true
		for bit, good := range e.Goods[:4] {
			signs[good] = 1 - 2*float64(choice>>bit&1)
			right = right && signs[good]*exact["table-2b"][good] > 0
		}
		want := solvers.WrongDirections
		if right {
			want = solvers.Solved
		}
		if r := solve(t, e, following(signs)); r.Status != want {
			t.Errorf("%v: %v (%s), want %v", signs, r.Status, r.Message, want)
		}
	}
}

func TestBindingCapsAgreeWithTheAllocationModel(t *testing.T) {
	e := testkit.Builtin(t, "table-2b-capped")
	want := bundle{}
	for _, price := range solve(t, e, trade.Model{}).Prices {
		want[price.Name] = price.Value
	}
	r := solve(t, e, alloc.Model{Grid: 10000, Boundary: scarf.Refine})
	if got := gap(r, r.Prices, want); !(got < 2e-4) {
		t.Errorf("prices differ by %.2g", got)
	}
}

func TestOnlyCapsThatBindGetMarkets(t *testing.T) {
	for name, want := range map[string]string{"table-2b": "money", "table-2b-capped": "money licence[unskilled] licence[cement]"} {
		last := ""
		trace := func(step solvers.Step) { last = strings.Join(step.Names, " ") }
		if _, err := solvers.Solve(t.Context(), testkit.Builtin(t, name), trade.Model{}, solvers.Settings{Trace: trace}); err != nil {
			t.Fatal(err)
		}
		if !strings.HasSuffix(last, want) {
			t.Errorf("%s: the last markets were %s", name, last)
		}
	}
}

func TestStepsCountEveryAttempt(t *testing.T) {
	for _, directions := range unaided {
		m, traced := trade.Model{Directions: directions, Inner: scarf.Solver{}}, int64(0)
		r, err := solvers.Solve(t.Context(), testkit.Builtin(t, "table-2b-capped"), m, solvers.Settings{Trace: func(solvers.Step) { traced++ }})
		if err != nil {
			t.Fatal(err)
		}
		// The crude run's inner solves are counted, but not traced.
		if r.Steps < traced || (r.Steps > traced) != (directions == trade.Allocation) {
			t.Errorf("%v: %d steps, and %d traced", directions, r.Steps, traced)
		}
	}
}

func TestMoneyInOtherUnitsTakesTheSameWalk(t *testing.T) {
	for _, directions := range unaided {
		m, e := trade.Model{Directions: directions, Inner: scarf.Solver{Grid: 300}}, testkit.Builtin(t, "table-2b-capped")
		want := solve(t, e, m)
		const unit = 1 << 30
		for good := range e.World.Prices {
			e.World.Prices[good] *= unit
			e.World.ExportCaps[good] *= unit
		}
		for c := range e.Consumers {
			e.Consumers[c].Money *= unit
		}
		if got := solve(t, e, m); got.Steps != want.Steps || fmt.Sprintf("%.9v", got.Allocation) != fmt.Sprintf("%.9v", want.Allocation) {
			t.Errorf("%v: %v in %d steps, want %v in %d", directions, got.Allocation, got.Steps, want.Allocation, want.Steps)
		}
	}
}

func TestCheckSaysWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		economy  string
		model    trade.Model
		want     string
		unsuited bool
	}{
		{"table-1", trade.Model{}, "needs a [world]", true},
		{"trading-17-1", trade.Model{Directions: trade.Enumerate}, "2^17 choices for 17 traded goods, and takes at most 16 goods; use directions free", true},
		{"table-3", trade.Model{Directions: 9}, "free, given, enumerate, allocation", false},
		{"table-3", trade.Model{Flows: flows{"steel": trade.Import}}, "only to directions given", false},
		{"table-3", following(bundle{"steel": 1, "local": 1}), `import or export for "technical" and "cement"`, false},
		{"table-3", following(bundle{"steal": 1}), `did you mean "steel"`, false},
		{"table-3", trade.Model{Directions: trade.Given, Flows: flows{"steel": 0}}, `neither import nor export for "steel"`, false},
		{"table-3", trade.Model{Inner: scarf.Solver{Grid: 3}}, "too coarse", false},
	} {
		err := solvers.Check(testkit.Builtin(t, c.economy), c.model)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, solvers.ErrUnsuited) != c.unsuited {
			t.Errorf("%s, %+v: got %v, want %s", c.economy, c.model, err, c.want)
		}
	}
}

func TestLimitsEndEveryDirections(t *testing.T) {
	e := testkit.Builtin(t, "table-3")
	expired, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	for _, directions := range unaided {
		if r := solve(t, e, trade.Model{Directions: directions, Inner: scarf.Solver{MaxSteps: 5}}); r.Status != solvers.StepLimit {
			t.Errorf("%v with 5 steps: %v: %s", directions, r.Status, r.Message)
		}
		r, err := solvers.Solve(expired, e, trade.Model{Directions: directions}, solvers.Settings{})
		if err != nil || r.Status != solvers.Timeout {
			t.Errorf("%v with no time: %+v, %v", directions, r, err)
		}
	}
}

// Exactly, Table 3 imports the local good. Grid 100 says that it exports it.
func TestACoarseGridIsAudited(t *testing.T) {
	e := testkit.Builtin(t, "table-3")
	for flow, want := range map[trade.Flow]string{trade.Export: `import "local" rather than export`, trade.Import: "these directions hold"} {
		m := trade.Model{Inner: scarf.Solver{}, Directions: trade.Given}
		m.Flows = flows{"technical": trade.Import, "steel": trade.Import, "cement": trade.Import, "local": flow}
		if r := solve(t, e, m); !strings.Contains(strings.Join(r.Warnings, " "), want) {
			t.Errorf("%v local: %v, with warnings %q", flow, r.Status, r.Warnings)
		}
	}
}

func TestRemoteCapsChangeNothing(t *testing.T) {
	e := testkit.Builtin(t, "table-2b")
	for good := range e.World.ExportCaps {
		e.World.ExportCaps[good] = 1e6
	}
	inner := scarf.Solver{Grid: 4000, Boundary: scarf.Refine}
	for _, s := range []solvers.Solver{trade.Model{Inner: inner, Directions: trade.Enumerate}, alloc.Model{MaxSteps: 5000}} {
		if r := solve(t, e, s); gap(r, r.Allocation, exact["table-2b"]) > 5e-3 || r.Warnings != nil {
			t.Errorf("%+v: %v at %v, with warnings %q", s, r.Status, r.Allocation, r.Warnings)
		}
	}
}
