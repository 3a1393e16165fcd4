package harness

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// A quantity is something that an [[expect]] table can state.
type quantity struct {
	key string
	// names lists what a table of this quantity may name. It is nil for a
	// single number.
	names func(*economy.Economy) []string
	// of returns NaN for what the row lacks.
	of func(row *Row, name string) float64
	// money is true if the quantity is counted in the numeraire.
	money bool
}

var quantities = []*quantity{
	{key: "prices", names: (*economy.Economy).Markets, of: valueOf(Price), money: true},
	{key: "traded_prices", names: tradedGoods, of: tradedPrice},
	{key: "demand", names: (*economy.Economy).Markets, of: valueOf(Demand)},
	{key: "supply", names: (*economy.Economy).Markets, of: valueOf(Supply)},
	{key: "levels", names: producers, of: valueOf(Level)},
	{key: "net_imports", names: tradedGoods, of: valueOf(NetImport)},
	{key: "allocation", names: tradedGoods, of: valueOf(Allocation)},
	{key: "incomes", names: consumers, of: valueOf(Income), money: true},
	{key: "lindahl_taxes", names: publicMarkets, of: valueOf(LindahlTax), money: true},
	{key: "utilities", names: consumers, of: valueOf(Utility)},
	{key: "equivalent_variations", names: consumers, of: valueOf(EquivalentVariation)},
	{key: "tax_revenue", names: taxes, of: valueOf(TaxRevenue), money: true},
	{key: "tax_factors", names: consumers, of: valueOf(TaxFactor)},
	{key: "unemployment", names: (*economy.Economy).Markets, of: valueOf(Unemployment)},
	{key: "local_residual", of: func(r *Row, _ string) float64 { return orNaN(r.LocalResidual) }},
	{key: "demand_scale", of: func(r *Row, _ string) float64 { return orNaN(r.DemandScale) }},
	{key: "residual", of: func(r *Row, _ string) float64 { return orNaN(r.Residual) }},
	{key: "price_error", of: func(r *Row, _ string) float64 { return orNaN(r.PriceError) }},
	{key: "allocation_error", of: func(r *Row, _ string) float64 { return orNaN(r.AllocationError) }},
}

func orNaN(x Optional[float64]) float64 {
	if !x.Valid {
		return math.NaN()
	}
	return x.Value
}

// valueOf finds a value by its name or its agent, or by both as in "water[ann]".
func valueOf(kind Kind) func(*Row, string) float64 {
	return func(row *Row, name string) float64 {
		for _, v := range row.Values {
			if v.Kind != kind {
				continue
			}
			if both := v.Name != "" && v.Agent != ""; both && name == v.Name+"["+v.Agent+"]" || !both && name == v.Name+v.Agent {
				return v.Value
			}
		}
		return math.NaN()
	}
}

// tradedPrice scales the traded goods' prices to sum to 1, as the report does.
func tradedPrice(row *Row, name string) float64 {
	price, sum := valueOf(Price), 0.0
	for _, v := range row.Values {
		if v.Kind == NetImport {
			sum += price(row, v.Name)
		}
	}
	return price(row, name) / sum
}

// unit returns the numeraire's price: for a public good, the sum of its
// Lindahl prices.
func unit(row *Row, numeraire string) float64 {
	price := valueOf(Price)
	if numeraire == "" {
		return 1
	} else if p := price(row, numeraire); !math.IsNaN(p) {
		return p
	}
	sum := 0.0
	for _, v := range row.Values {
		if v.Kind == Income {
			sum += price(row, numeraire+"["+v.Agent+"]")
		}
	}
	return sum
}

func numeraires(e *economy.Economy) []string { return append(e.Markets(), e.PublicGoods...) }

func publicMarkets(e *economy.Economy) []string { return e.Markets()[len(e.Goods)+len(e.Bads):] }

func tradedGoods(e *economy.Economy) []string {
	if e.World == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(e.Goods), func(good string) bool { return e.World.Prices[good] == 0 })
}

func producers(e *economy.Economy) (names []string) {
	for _, p := range e.Producers {
		names = append(names, p.Name)
	}
	return names
}

func taxes(e *economy.Economy) (names []string) {
	for _, t := range e.Taxes {
		names = append(names, t.Name)
	}
	return names
}

func consumers(e *economy.Economy) (names []string) {
	for _, c := range e.Consumers {
		names = append(names, c.Name)
	}
	return names
}
