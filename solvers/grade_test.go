package solvers_test

import (
	"strings"
	"testing"

	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
)

// Mathiesen's economy has prices 6 : 1 : 5, and its activity runs at level 3.
func TestGradeMeasuresAnAnswerFromElsewhere(t *testing.T) {
	e := testkit.Builtin(t, "mathiesen-3")
	answer := func(level float64, prices ...float64) solvers.Answer {
		a := solvers.Answer{Levels: solvers.Amounts{{Name: e.Producers[0].Name, Value: level}}}
		for i := len(prices) - 1; i >= 0; i-- { // the order is of no account
			a.Prices = append(a.Prices, solvers.Amount{Name: e.Goods[i], Value: prices[i]})
		}
		return a
	}
	for _, c := range []struct {
		answer solvers.Answer
		want   solvers.Status
	}{
		{answer(3, 6, 1, 5), solvers.Solved},
		{answer(2.9, 6, 1, 5), solvers.Failed},
		{answer(3, 6, 2, 4), solvers.Failed},
	} {
		if r, err := solvers.Grade(t.Context(), e, c.answer, solvers.Settings{}); err != nil || r.Status != c.want {
			t.Errorf("%v: %+v, %v; want %v", c.answer, r, err, c.want)
		}
	}
	if _, err := solvers.Grade(t.Context(), e, answer(3, 6, 1), solvers.Settings{}); err == nil || !strings.Contains(err.Error(), e.Goods[2]) {
		t.Errorf("with a price missing: %v", err)
	}
}
