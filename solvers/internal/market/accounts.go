package market

import "math"

// Accounts are what a planner reads off an answer.
type Accounts struct {
	// Demand is the consumers' and any outside demand, never scaled. Supply is
	// the endowment plus net output and net imports.
	Demand, Supply []float64
	DemandScale    float64
	// Shortage is the largest excess of demand in a market, over its gross demand.
	Shortage  float64
	Consumers []Account
}

// An Account is one consumer's.
type Account struct {
	Income      float64
	Consumption Sparse
	// LogIndex is the log of the price index with weights that sum to 1, which
	// is enough to compare two answers.
	LogIndex float64
	Utility  float64
}

// Accounts draws up the accounts of a complete answer.
func (s *System) Accounts(a Answer) Accounts {
	pt, trade := s.pointAt(a)
	acc := Accounts{Demand: pt.Demand, Supply: make([]float64, len(s.Markets)), DemandScale: pt.DemandScale}
	for i := range acc.Demand {
		acc.Demand[i] /= pt.DemandScale
	}
	pt.Supply(acc.Supply, a.Levels)
	for _, shipment := range trade {
		shipment.AddTo(acc.Supply, shipment.factor)
	}
	pt.countFlows(a.Levels, trade)
	for i, bought := range pt.bought {
		if bought > 0 {
			acc.Shortage = max(acc.Shortage, 1-pt.sold[i]/bought)
		}
	}
	acc.Consumers = make([]Account, len(s.Consumers))
	for t, income := range pt.Incomes {
		b := &pt.buyers[t]
		for k := range b.mix {
			b.mix[k] *= income
		}
		c := Account{Income: income, Consumption: Sparse{b.form.Goods, b.mix}, LogIndex: b.form.logIndex(pt.logs)}
		if income != 0 {
			c.Utility = income * math.Exp(-c.LogIndex-b.form.LogScale)
		}
		acc.Consumers[t] = c
	}
	return acc
}
