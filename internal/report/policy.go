package report

import (
	"slices"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/report/figure"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/report/table"
)

// gainsFigure shows who gains and who loses in each case that has a benchmark.
func gainsFigure(s *summary.Study) exhibit {
	e := exhibit{"gains", "Who gains and who loses: each consumer's equivalent variation against the benchmark, in per cent of benchmark spending.",
		figure.Chart{X: figure.Axis{Label: "Consumer", Scale: figure.Whole}, Y: figure.Axis{Label: "Gain (%)"}}}
	styles := map[string]figure.Style{}
	for _, r := range s.Singles {
		place := 0.0
		for _, v := range s.Values(r) {
			if v.Kind != harness.WelfareChange {
				continue
			}
			if _, known := styles[v.Agent]; !known {
				styles[v.Agent] = figure.Style(len(styles))
			}
			place++
			e.add(r.Problem.Case, figure.Series{Name: v.Agent, Style: styles[v.Agent], Points: []figure.Point{{X: place}, {X: place, Y: v.Value}}})
		}
	}
	return e
}

// policyTable sets those cases against their benchmarks.
func policyTable(s *summary.Study) listing {
	l := newListing("policy", "Each answer against its benchmark. Tax revenue is at prices that sum to 1, and the equivalent variation at the benchmark's.", 2,
		"Case", "Quantity", "Of", "Value")
	names := map[harness.Kind]string{
		harness.PriceChange: "Price (%)", harness.LevelChange: "Level (%)", harness.WelfareChange: "Gain (%)",
		harness.TaxRevenue: "Tax revenue", harness.EquivalentVariation: "Equivalent variation",
	}
	for _, r := range s.Singles {
		values := s.Values(r)
		if !slices.ContainsFunc(values, func(v harness.Value) bool { return v.Kind == harness.PriceChange }) {
			continue
		}
		for _, v := range values {
			if name := names[v.Kind]; name != "" {
				l.Add(table.Text(r.Problem.Case), table.Text(name), table.Text(summary.Subject(v)), table.Number(v.Value, 4))
			}
		}
	}
	return l
}
