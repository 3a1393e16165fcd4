package cli

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

// A decodedAnswer is the JSON answer as another program would read it.
type decodedAnswer struct {
	Status, Message   string
	Warnings          []string
	Index             *int
	Prices, Levels    map[string]float64
	Demand, Supply    map[string]float64
	Allocation        map[string]float64
	NetImports        map[string]float64 `json:"net_imports"`
	DemandScale       *float64           `json:"demand_scale"`
	Residual, Seconds *float64
	Steps, Pivots     *int64
	Consumers         map[string]struct{ Income float64 }
	Equilibria        []decodedAnswer
}

func solveJSON(t *testing.T, wantStatus int, args string) (a decodedAnswer) {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := run(t.Context(), &stdout, &stderr, strings.Fields("solve --json "+args)); status != wantStatus {
		t.Fatalf("%s: exit status %d: %s", args, status, &stderr)
	}
	if err := json.Unmarshal([]byte(stdout.String()), &a); err != nil {
		t.Fatalf("%s: %v", args, err)
	}
	return a
}

func TestSolveJSON(t *testing.T) {
	near := func(got, want float64) bool { return math.Abs(got-want) < 1e-8 }

	a := solveJSON(t, 0, "table-3")
	if a.Status != "solved" || a.Warnings == nil || a.Index != nil || a.DemandScale != nil || *a.Residual > 1e-10 || *a.Steps < 1 || a.Pivots == nil || a.Seconds == nil ||
		!near(a.Prices["water[c2]"], 0.1091186775765) || !near(a.Levels["chemical"], 102.5246206764) ||
		!near(a.Allocation["local"], 0.03569797016205) || !near(a.NetImports["local"], 0.03569797016205*600/4.5) ||
		!near(a.Demand["water[c1]"], 95.87011060529) || !near(a.Supply["water[c1]"], 95.87011060529) {
		t.Errorf("Table 3 is %+v", a)
	}

	a = solveJSON(t, 0, "mathiesen-3 --numeraire g2")
	if !near(a.Prices["g1"], 6) || !near(a.Consumers["c1"].Income, 20) || a.NetImports != nil {
		t.Errorf("in a numeraire, the answer is %+v", a)
	}

	a = solveJSON(t, exitFailure, "table-1 --solver scarf --max-steps 3")
	if a.Status != "step-limit" || a.Message == "" || a.Prices != nil || a.Residual != nil {
		t.Errorf("a failure is %+v", a)
	}

	var indices []int
	for _, e := range solveJSON(t, 0, "mwg-15b6-three --all").Equilibria {
		indices = append(indices, *e.Index)
	}
	if !slices.Equal(indices, []int{1, -1, 1}) {
		t.Errorf("the indices are %v", indices)
	}
}

// An interrupter presses Ctrl-C at the first output.
type interrupter context.CancelFunc

func (i interrupter) Write(p []byte) (int, error) { i(); return len(p), nil }

func TestInterruptedCommands(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, args := range []string{"solve table-1 --solver scarf --grid 1e9 --trace", "solve kehoe-4 --all", "verify"} {
		if status := run(ctx, interrupter(cancel), io.Discard, strings.Fields(args)); status != exitInterrupted {
			t.Errorf("%s: exit status %d", args, status)
		}
	}
}

func TestNumberColumnHidesNothing(t *testing.T) {
	got := numberColumn("x", []float64{123.456789, -0.5, 0, math.NaN(), 2e-7, 3e12, math.Inf(1)}).cells
	if want := []string{"x", "123.457", "-0.500", "0", "", "2.0000e-07", "3.0000e+12", "+Inf"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPrintableDisarmsControlCharacters(t *testing.T) {
	if got := printable("é\x1b[2J\n\u202e"); got != `é\x1b[2J\n\u202e` {
		t.Errorf("got %q", got)
	}
}
