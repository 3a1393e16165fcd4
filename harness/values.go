package harness

import (
	"slices"

	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/policy"
)

// record copies a result's status and cost.
func (r *Row) record(result *solvers.Result, inForce *options.Options) {
	r.Status, r.Message = result.Status, result.Message
	r.Warnings = slices.Clip(result.Warnings)
	r.Residual, r.DemandScale = some(result.Residual), some(result.DemandScale)
	r.LocalResidual = some(result.LocalResidual)
	if inForce.Counts() {
		r.Steps, r.Evaluations = some(result.Steps), some(result.Evaluations)
	}
	if inForce.Pivots(result) {
		r.Pivots = some(result.Pivots)
	}
}

func (r *Row) warn(warning string) {
	if warning != "" && !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
}

// valuesOf lists an answer's finite numbers, kind by kind.
func valuesOf(r *solvers.Result, changes policy.Changes) []Value {
	count := 3*len(r.Prices) + len(r.Levels) + 2*len(r.NetImports)
	for _, c := range r.Consumers {
		count += 3 + len(c.Consumption) + len(c.LindahlTaxes)
	}
	values := make([]Value, 0, count)
	add := func(kind Kind, name, agent string, x float64) {
		if some(x).Valid {
			values = append(values, Value{kind, name, agent, x})
		}
	}
	byName := func(kind Kind, agent string, amounts solvers.Amounts) {
		for _, a := range amounts {
			add(kind, a.Name, agent, a.Value)
		}
	}
	byAgent := func(kind Kind, amounts solvers.Amounts) {
		for _, a := range amounts {
			add(kind, "", a.Name, a.Value)
		}
	}
	byName(Price, "", r.Prices)
	byName(Demand, "", r.Demand)
	byName(Supply, "", r.Supply)
	byAgent(Level, r.Levels)
	byName(NetImport, "", r.NetImports)
	byName(Allocation, "", r.Allocation)
	for _, c := range r.Consumers {
		add(Income, "", c.Name, c.Income)
		byName(Consumption, c.Name, c.Consumption)
		byName(LindahlTax, c.Name, c.LindahlTaxes)
		byName(Borne, c.Name, c.Borne)
		add(Utility, "", c.Name, c.Utility)
	}
	byAgent(EquivalentVariation, changes.EquivalentVariations)
	byName(TaxRevenue, "", r.TaxRevenue)
	byAgent(TaxFactor, r.TaxFactors)
	byName(Unemployment, "", r.Unemployment)
	byName(PriceChange, "", changes.Prices)
	byAgent(LevelChange, changes.Levels)
	byAgent(WelfareChange, changes.Welfare)
	return values
}
