package solvers

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// Welfare is how one consumer fares in an answer.
type Welfare struct {
	Name string
	// Income is after the income tax. It includes the consumer's part of tax
	// revenue, and the value of money and export licences.
	Income float64
	// Spending is income less the cost of fixed purchases.
	Spending float64
	// Room is the value to the consumer of their tolerances of private bads. It is
	// in neither Income nor Spending, but Utility counts it as spent.
	Room float64
	// Consumption is by market, for the goods that the consumer wants, fixed
	// purchases included. It leaves out bads.
	Consumption Amounts
	// Borne is by bad, private or public, for those that the consumer has a tolerance of.
	Borne Amounts
	// LindahlTaxes are by public good: the consumer's own price for it, times
	// their demand less their endowment. For a public bad, a negative one is compensation.
	LindahlTaxes Amounts
	// Utility is spending over the consumer's price index, which is the cost of
	// a unit of utility after tax. A calibrated consumer's is 1 at the benchmark.
	Utility float64
	// LogPriceIndex is the logarithm of that index, less a constant of the
	// consumer's own, so only differences between answers have a meaning. It stays
	// finite where the constant makes Utility overflow.
	LogPriceIndex float64
}

// fill puts names to consumer t's account.
func (w *Welfare) fill(s *market.System, t int, account *market.Account, prices []float64) {
	c, bundle := &s.Consumers[t], &account.Consumption
	w.Name, w.Income, w.Spending, w.Room = c.Name, account.Income, account.Spending, account.Room
	w.Utility, w.LogPriceIndex = account.Utility, account.LogIndex
	consumption := make(Amounts, 0, len(bundle.Index))
	for k, i := range bundle.Index {
		if s.Kinds[i] == market.Good {
			consumption = append(consumption, Amount{s.Markets[i], bundle.Value[k]})
		}
	}
	w.Consumption = consumption
	for _, good := range s.Public { // for a public bad, both factors have their signs changed
		i := good.First + t
		w.LindahlTaxes = append(w.LindahlTaxes, Amount{good.Name, prices[i] * (bundle.At(i) - c.Endowment.At(i))})
	}
}

// EquivalentVariation returns, by consumer, the extra income that would make
// them as well off at the baseline's prices as they are in r. It is in the
// baseline's units, and nil unless both are usable answers with the same consumers.
//
// For the gain from trade, the baseline is the same economy's closed equilibrium.
func EquivalentVariation(r, baseline *Result) Amounts {
	if !r.Status.Usable() || !baseline.Status.Usable() || len(r.Consumers) != len(baseline.Consumers) {
		return nil
	}
	variations := make(Amounts, len(r.Consumers))
	for t, now := range r.Consumers {
		before := baseline.Consumers[t]
		if before.Name != now.Name {
			return nil
		}
		variations[t] = Amount{now.Name, now.equivalentVariation(before)}
	}
	return variations
}

// equivalentVariation is (u/u0 - 1) S0, for utility u and spending S. Tastes are
// homothetic, so it equals S c0/c - S0 for price index c, which holds at S0 = 0 too.
func (w Welfare) equivalentVariation(before Welfare) float64 {
	now, then := w.Spending+w.Room, before.Spending+before.Room
	if now == 0 {
		return -then
	}
	return now*math.Exp(before.LogPriceIndex-w.LogPriceIndex) - then
}
