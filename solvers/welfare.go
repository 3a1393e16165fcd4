package solvers

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// Welfare is how one consumer fares in an answer.
type Welfare struct {
	Name string
	// Income is after tax, and includes the value of money and export licences.
	Income float64
	// Consumption is by market, for the goods that the consumer wants.
	Consumption Amounts
	// LindahlTaxes are by public good: the consumer's own price for it, times
	// their demand less their endowment.
	LindahlTaxes Amounts
	// Utility is income over the consumer's price index.
	Utility float64

	logIndex float64
}

func newWelfare(s *market.System, t int, account market.Account, prices []float64) Welfare {
	bundle := account.Consumption
	w := Welfare{Name: s.Consumers[t].Name, Income: account.Income, Utility: account.Utility, logIndex: account.LogIndex}
	w.Consumption = named(bundle.Value, func(k int) string { return s.Markets[bundle.Index[k]] })
	for _, good := range s.Public {
		i := good.First + t
		w.LindahlTaxes = append(w.LindahlTaxes, Amount{good.Name, prices[i] * (bundle.At(i) - s.Consumers[t].Endowment.At(i))})
	}
	return w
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
		needed := 0.0
		if now.Income != 0 {
			needed = now.Income * math.Exp(before.logIndex-now.logIndex)
		}
		variations[t] = Amount{now.Name, needed - before.Income}
	}
	return variations
}
