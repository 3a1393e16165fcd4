package diagnose

import (
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

type bundle = economy.Bundle

func activity(name string, net bundle) economy.Producer {
	return economy.Producer{Name: name, Form: economy.Activity, Net: net}
}

func maker(form economy.Form, elasticity, scale float64, inputs bundle) economy.Producer {
	return economy.Producer{Name: "maker", Form: form, Elasticity: elasticity, Scale: scale, Output: "z", Inputs: inputs}
}

func withProducers(producers ...economy.Producer) *market.System {
	return market.New(&economy.Economy{
		Goods: []string{"x", "y", "z", "land"}, Producers: producers,
		Consumers: []economy.Consumer{{Name: "ann", Form: economy.CobbDouglas, Weights: bundle{"z": 1}, Endowment: bundle{"x": 1e3, "land": 1}}},
	})
}

func TestUnboundedNamesJustTheProducersThatMakeIt(t *testing.T) {
	back, farm := activity("back", bundle{"x": 1, "y": -1}), activity("farm", bundle{"land": -1, "x": 100})
	// With z at 1 these give x at 1 and y at 4, so a Cobb-Douglas maker's cost is 4/scale.
	toX, toY := activity("to x", bundle{"z": -1, "x": 1}), activity("to y", bundle{"z": -4, "y": 1})
	halves := bundle{"x": 0.5, "y": 0.5}
	for name, c := range map[string]struct {
		producers []economy.Producer
		want      string
	}{
		"no producers":     {nil, ""},
		"no inputs":        {[]economy.Producer{farm, activity("spring", bundle{"y": 1})}, `"spring"`},
		"a cycle":          {[]economy.Producer{activity("there", bundle{"x": -1, "y": 1.0001}), farm, back}, `"there" and "back"`},
		"an even cycle":    {[]economy.Producer{activity("there", bundle{"x": -0.3, "y": 0.1 * 3}), back}, ""},
		"a cycle on land":  {[]economy.Producer{activity("there", bundle{"x": -1, "land": -1e-12, "y": 2}), back}, ""},
		"joint products":   {[]economy.Producer{activity("split", bundle{"z": -1, "x": 1, "y": 1}), activity("join", bundle{"x": -1, "y": -1, "z": 2})}, `"split" and "join"`},
		"just the one mix": {[]economy.Producer{toX, toY, maker(economy.CobbDouglas, 0, 4.001, halves)}, `"to x", "to y" and "maker"`},
		"not even that":    {[]economy.Producer{toX, toY, maker(economy.CobbDouglas, 0, 3.999, halves)}, ""},
		"land is needed":   {[]economy.Producer{toX, maker(economy.CES, 0.9, 1e6, bundle{"x": 0.5, "land": 0.5})}, ""},
		// With no land, a unit takes 0.5^(1/(1-2)) = 2 of x, over the scale.
		"land is spared": {[]economy.Producer{toX, maker(economy.CES, 2, 2.01, bundle{"x": 0.5, "land": 0.5})}, `"to x" and "maker"`},
		"but at a loss":  {[]economy.Producer{toX, maker(economy.CES, 2, 1.99, bundle{"x": 0.5, "land": 0.5})}, ""},
	} {
		s := withProducers(c.producers...)
		if got := names(s, UnboundedProducers(t.Context(), s, func(int) bool { return true })); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestUnboundedIgnoresMarketsThatDoNotCount(t *testing.T) {
	s := withProducers(activity("spring", bundle{"y": 1}), activity("to x", bundle{"z": -1, "x": 1}), activity("to z", bundle{"x": -2, "z": 1}))
	if got := UnboundedProducers(t.Context(), s, func(i int) bool { return s.Markets[i] == "x" }); got != nil {
		t.Errorf("got producers %v", got)
	}
}

func TestUnboundedChangesOnlyFailures(t *testing.T) {
	s := withProducers(activity("spring", bundle{"z": 1}))
	if o := Unbounded(t.Context(), s, search.Endf(search.Failed, "stalled")); o.End != search.Unbounded || !strings.Contains(o.Message, `"spring"`) {
		t.Errorf("got %+v", o)
	}
	if o := Unbounded(t.Context(), s, search.Endf(search.Stopped, "")); o.End != search.Stopped {
		t.Errorf("got %+v", o)
	}
	if o := Unbounded(t.Context(), withProducers(), search.Endf(search.Failed, "stalled")); o.End != search.Failed || o.Message != "stalled" {
		t.Errorf("got %+v", o)
	}
}

func names(s *market.System, producers []int) string {
	var all []string
	for _, p := range s.Producers {
		all = append(all, p.Name)
	}
	return search.Chosen(all, producers)
}
