package solvers

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// A Result is a graded answer. Look at Status first: a failure may still show
// the point where the method stopped. What does not apply is nil, or NaN.
type Result struct {
	Status Status
	// Message says why the status is what it is, and Warnings what else to know.
	Message  string
	Warnings []string

	// Prices are by market. Their absolute values sum to 1, and only a bad's can be below 0.
	Prices Amounts
	// Demand is the consumers', with any outside demand. Supply is the
	// endowment plus net output and net imports.
	Demand, Supply Amounts
	// Levels are by producer.
	Levels Amounts
	// NetImports are quantities by traded good, and Allocation their shares of
	// the region's money, if it has any.
	NetImports, Allocation Amounts
	// PublicSupply is the amount of each public good that everyone can enjoy,
	// and the level of each public bad.
	PublicSupply Amounts
	Consumers    []Welfare
	// TaxRevenue is by tax, in the units of Prices.
	TaxRevenue Amounts
	// TaxFactors multiply the taxes that adjust for each consumer, and
	// Unemployment is the idle share of each good that has a price floor.
	TaxFactors, Unemployment Amounts

	// DemandScale is, under the report's closure, the value of the endowment
	// over that value plus the outside demand's.
	DemandScale float64
	// Residual is the answer's distance from an equilibrium, free of units.
	Residual float64
	// LocalResidual measures each market and producer on its own scale, however
	// small a part of the economy it is. Solved needs both within the tolerance.
	LocalResidual float64

	// Steps and Pivots count all work, inner solves and retries included.
	Steps, Pivots int64
	// Evaluations counts those of the economy, with or without derivatives, labels included.
	Evaluations int64
	// Elapsed is the time spent solving: not checking the economy, resolving
	// its names or grading the answer.
	Elapsed time.Duration
}

// An Amount is a number for one market, good or agent.
type Amount struct {
	Name  string
	Value float64
}

// Amounts are in the economy's own order.
type Amounts []Amount

// Of returns the named amount, or NaN if there is none.
func (a Amounts) Of(name string) float64 {
	for _, amount := range a {
		if amount.Name == name {
			return amount.Value
		}
	}
	return math.NaN()
}

func (a Amounts) over(unit float64) Amounts {
	scaled := slices.Clone(a)
	for i := range scaled {
		scaled[i].Value /= unit
	}
	return scaled
}

// In returns a copy whose prices, incomes and taxes are in units of the
// numeraire: a market, or a public good at the sum of its Lindahl prices.
func (r *Result) In(numeraire string) (*Result, error) {
	unit := r.Prices.Of(numeraire)
	if !math.IsNaN(r.PublicSupply.Of(numeraire)) {
		unit = 0
		for _, c := range r.Consumers {
			unit += r.Prices.Of(numeraire + "[" + c.Name + "]")
		}
	}
	if math.IsNaN(unit) {
		return nil, fmt.Errorf("the numeraire %q has no price in this answer", numeraire)
	}
	if unit == 0 {
		return nil, fmt.Errorf("%q is free in this answer, so it cannot be the numeraire", numeraire)
	}
	if unit < 0 {
		return nil, fmt.Errorf("%q has a price below 0 in this answer, so it cannot be the numeraire; choose a good", numeraire)
	}
	in := *r
	in.TaxRevenue = r.TaxRevenue.over(unit)
	in.Prices, in.Consumers = r.Prices.over(unit), slices.Clone(r.Consumers)
	for t := range in.Consumers {
		c := &in.Consumers[t]
		c.Income, c.Spending, c.LindahlTaxes = c.Income/unit, c.Spending/unit, c.LindahlTaxes.over(unit)
		c.Room /= unit
		c.LogPriceIndex -= math.Log(unit)
	}
	return &in, nil
}
