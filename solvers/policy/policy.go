// Package policy sets an applied economy against its benchmark: whether the
// benchmark balances, and who gains and loses when a policy moves it.
package policy

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
)

// HasBenchmark reports whether an economy has a tax or a calibrated consumer.
func HasBenchmark(e *economy.Economy) bool {
	return len(e.Taxes) > 0 || slices.ContainsFunc(e.Consumers, func(c economy.Consumer) bool { return c.Form == economy.Calibrated })
}

// withoutPolicy returns the closed economy with each rate at its benchmark, and no charges or closures.
func withoutPolicy(e *economy.Economy) *economy.Economy {
	before := *e
	before.World, before.PriceFloors, before.Taxes = nil, nil, slices.Clone(e.Taxes)
	for i := range before.Taxes {
		t := &before.Taxes[i]
		t.Rate, t.Charge, t.ChargeIn, t.AdjustsFor = t.BenchmarkRate, 0, "", ""
	}
	return &before
}

// A Benchmark is the state of an economy before its policy. It is safe for concurrent use.
type Benchmark struct {
	economy *economy.Economy
	// stated is what the calibrated agents' own numbers say.
	stated *statement
	// solved is the equilibrium without the policy, if some consumer is not calibrated.
	solved *solvers.Result
	// Warning says why there is nothing to compare with, if that is so.
	Warning string
}

// NewBenchmark returns the benchmark of a valid economy, which must not change
// afterwards. If every consumer is calibrated, that is the reference prices and
// levels of 1. Otherwise it solves the economy with each tax at its benchmark rate,
// and without charges or closures. The only error is a cancelled context's.
func NewBenchmark(ctx context.Context, e *economy.Economy) (*Benchmark, error) {
	before := withoutPolicy(e)
	b := &Benchmark{economy: e, stated: newStatement(before)}
	if !slices.ContainsFunc(e.Consumers, func(c economy.Consumer) bool { return c.Form != economy.Calibrated }) {
		return b, nil
	}
	r, err := solvers.Solve(ctx, before, auto.Solver{}, solvers.Settings{})
	const format = "there is nothing to compare with, because no equilibrium was found at the benchmark rates: %v"
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, err
	case err != nil:
		b.Warning = fmt.Sprintf(format, err)
	case r.Status != solvers.Solved:
		b.Warning = fmt.Sprintf(format, r.Message)
	default:
		b.solved = r
	}
	return b, nil
}

// Changes set an answer against the benchmark. What cannot be compared is NaN.
type Changes struct {
	// Prices and Levels are in per cent.
	Prices, Levels solvers.Amounts
	// EquivalentVariations are by consumer. A calibrated consumer's is in the money of
	// the reference prices. Any other's is in the numeraire, or at prices that sum to 1.
	EquivalentVariations solvers.Amounts
	// Welfare is each of those in per cent of the consumer's benchmark spending.
	Welfare solvers.Amounts
}

// Compare returns the changes to a usable result for the benchmark's economy.
// Prices are relative to the numeraire. If that is empty, they are relative to the
// market value of all consumers' benchmark purchases.
func (b *Benchmark) Compare(r *solvers.Result, numeraire string) Changes {
	var c Changes
	before := b.solved
	if before == nil {
		before = b.stated.result()
	}
	if !r.Status.Usable() || len(r.Prices) != len(before.Prices) || len(r.Levels) != len(before.Levels) || len(r.Consumers) != len(b.economy.Consumers) {
		return c
	}
	inflation, unit := priceLevel(r, before, numeraire)
	if b.Warning == "" {
		c.Prices, c.Levels = percentChanges(r.Prices, before.Prices, inflation), percentChanges(r.Levels, before.Levels, 1)
	}
	var variations solvers.Amounts
	if b.solved != nil {
		variations = solvers.EquivalentVariation(r, b.solved)
	}
	for t, now := range r.Consumers {
		variation, share := math.NaN(), math.NaN()
		if b.economy.Consumers[t].Form == economy.Calibrated {
			variation, share = (now.Utility-1)*b.stated.values[t], now.Utility-1
		} else if variations != nil {
			then := b.solved.Consumers[t]
			variation, share = variations[t].Value/unit, variations[t].Value/(then.Spending+then.Room)
		}
		c.EquivalentVariations = append(c.EquivalentVariations, solvers.Amount{Name: now.Name, Value: variation})
		c.Welfare = append(c.Welfare, solvers.Amount{Name: now.Name, Value: 100 * share})
	}
	return c
}

// priceLevel returns the factor by which the unit of account has risen, and the
// numeraire's price in the benchmark, or 1.
func priceLevel(now, before *solvers.Result, numeraire string) (inflation, unit float64) {
	if numeraire != "" {
		unit = priceOf(before, numeraire)
		if !(unit > 0) {
			return math.NaN(), math.NaN()
		}
		return priceOf(now, numeraire) / unit, unit
	}
	value, valueBefore := 0.0, 0.0
	for i, bought := range before.Demand {
		if price := before.Prices[i].Value; price > 0 {
			value, valueBefore = value+bought.Value*now.Prices[i].Value, valueBefore+bought.Value*price
		}
	}
	return value / valueBefore, 1
}

// priceOf is a market's price, or the sum of a public good's.
func priceOf(r *solvers.Result, good string) (price float64) {
	if price := r.Prices.Of(good); !math.IsNaN(price) {
		return price
	}
	for _, c := range r.Consumers {
		price += r.Prices.Of(good + "[" + c.Name + "]")
	}
	return price
}

func percentChanges(now, before solvers.Amounts, inflation float64) solvers.Amounts {
	changes := slices.Clone(now)
	for i := range changes {
		changes[i].Value = math.NaN()
		if before[i].Value != 0 {
			changes[i].Value = 100 * (now[i].Value/inflation/before[i].Value - 1)
		}
	}
	return changes
}
