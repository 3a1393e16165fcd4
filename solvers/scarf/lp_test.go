package scarf_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// medianError is the price error over some grids from the given one.
func medianError(t *testing.T, name string, averaging scarf.Averaging, from int) float64 {
	t.Helper()
	e := named(t, name)
	var want, errs []float64
	for _, price := range mustSolve(t, e, auto.Solver{}).Prices {
		want = append(want, price.Value)
	}
	for grid := from; grid < from+15; grid++ {
		errs = append(errs, gap(mustSolve(t, e, scarf.Solver{Grid: grid, Averaging: averaging, Boundary: scarf.Refine}), want))
	}
	slices.Sort(errs)
	return errs[len(errs)/2]
}

func TestLinearProgramsBeatTheBarycenterTenfold(t *testing.T) {
	for name, averaging := range map[string]scarf.Averaging{
		"scarf-exchange-10": scarf.LP, "exchange-10-1": scarf.LP,
		"scarf-activity-6": scarf.LPLinearized, "scarf-hansen-14": scarf.LPLinearized,
		"table-1": scarf.LPLinearized, "shoven-whalley": scarf.LPLinearized, "regional-10-1": scarf.LPLinearized,
	} {
		if got, plain := medianError(t, name, averaging, 3990), medianError(t, name, scarf.Barycenter, 3990); !(got < plain/10) {
			t.Errorf("%s: %v is off by %.2g, and the barycenter by %.2g", name, averaging, got, plain)
		}
	}
}

// This is why the report found the barycenter better (p. 97).
func TestFrozenInputsMakeScarfsProgramFirstOrder(t *testing.T) {
	for averaging, want := range map[scarf.Averaging]float64{scarf.LP: 1, scarf.LPLinearized: 2} {
		order := math.Log(medianError(t, "table-1", averaging, 1000)/medianError(t, "table-1", averaging, 100000)) / math.Log(100)
		if !(math.Abs(order-want) < 0.2) {
			t.Errorf("%v converges with order %.2f, want %v", averaging, order, want)
		}
	}
}

func TestLinearizedLevelsClearTheMarkets(t *testing.T) {
	if r := mustSolve(t, named(t, "table-1"), scarf.Solver{Grid: 100000, Averaging: scarf.LPLinearized, Boundary: scarf.Refine}); !(r.Residual < 1e-7) {
		t.Errorf("the residual is %.2g", r.Residual)
	}
}

func TestAProgramWithoutAnAnswerGivesNone(t *testing.T) {
	for _, c := range []struct {
		name      string
		averaging scarf.Averaging
		want      string
	}{
		{"billion-units", scarf.LP, "unbounded"},
	} {
		r := mustSolve(t, named(t, c.name), scarf.Solver{Averaging: c.averaging})
		if r.Status != solvers.Failed || r.Prices != nil || r.Steps == 0 || !strings.Contains(r.Message, c.want) {
			t.Errorf("%s, %v: %v at %v after %d steps: %s", c.name, c.averaging, r.Status, r.Prices, r.Steps, r.Message)
		}
	}
}

func TestLinearizedProgramKeepsPricesFromGoingNegative(t *testing.T) {
	// The consumer gets all that they want of x, so it is free; y and z cost the same.
	e := testkit.Parse(t, `goods = ["x", "y", "z"]
consumer = [
  { name = "ann", type = "leontief", weights = { x = 1, y = 1, z = 2 }, endowment = { x = 9, y = 3 } },
  { name = "bob", type = "leontief", weights = { x = 1, y = 2, z = 1 }, endowment = { z = 3 } },
]`)
	r := mustSolve(t, e, scarf.Solver{Grid: 1000, Averaging: scarf.LPLinearized})
	if x, y := r.Prices.Of("x"), r.Prices.Of("y"); !r.Status.Usable() || x < 0 || x+math.Abs(y-0.5) > 1e-5 {
		t.Errorf("%v at %v", r.Status, r.Prices)
	}
	// A wanted good that would be free keeps a price.
	if r := mustSolve(t, named(t, "no-equilibrium"), scarf.Solver{Averaging: scarf.LPLinearized}); r.Status != solvers.Approximate || r.LocalResidual < 0.1 {
		t.Errorf("with no equilibrium: %v, local residual %g", r.Status, r.LocalResidual)
	}
}
