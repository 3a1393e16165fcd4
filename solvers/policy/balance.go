package policy

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/market"
)

// A statement is an economy at its reference prices, with calibrated agents at their benchmark quantities.
type statement struct {
	*market.System
	market.Answer
	ev *market.Evaluator
	// values are what the calibrated consumers' benchmark purchases cost, and 0 for the others.
	values []float64
}

// newStatement evaluates an economy that has no policy. Where there are calibrated
// producers, any other is an option that the benchmark does not use.
func newStatement(e *economy.Economy) *statement {
	s := market.New(e)
	st := &statement{System: s, ev: s.NewEvaluator(), values: make([]float64, len(s.Consumers))}
	st.Prices, st.Levels = referencePrices(e, s), make([]float64, len(s.Producers))
	someCalibrated := slices.ContainsFunc(s.Producers, func(p market.Producer) bool { return p.Calibrated })
	for j, p := range s.Producers {
		if p.Calibrated || !someCalibrated && p.Role == market.Ordinary {
			st.Levels[j] = 1
		}
	}
	st.ev.EvaluateAnswer(st.Answer)
	spending := slices.Clone(st.ev.Spending)
	for t, c := range s.Consumers {
		if c.Calibrated {
			st.values[t], spending[t] = math.Exp(s.Node(c.Tastes).LogScale), st.ev.UtilityCost(t)
		}
	}
	st.ev.Spend(spending)
	return st
}

// referencePrices has 1 for a private good that no agent gives a price, and 0 for a bad.
// A good that only the benchmark's unused options would buy is free.
func referencePrices(e *economy.Economy, s *market.System) []float64 {
	given := economy.Bundle{}
	for _, p := range e.Producers {
		for good, price := range p.ReferencePrices {
			given[good] = price
		}
	}
	for _, c := range e.Consumers {
		for good, price := range c.ReferencePrices {
			given[good] = price
		}
	}
	for i, optional := range onlyForOptions(s)[:len(e.Goods)] {
		if _, ok := given[e.Goods[i]]; optional && !ok {
			given[e.Goods[i]] = 0
		}
	}
	prices := make([]float64, len(s.Markets))
	copy(prices, s.Reference)
	for i, good := range e.Goods {
		price, ok := given[good]
		if !ok {
			price = 1
		}
		prices[i] = price
	}
	for i := len(e.Goods); i < len(prices) && s.Reference == nil; i++ {
		if s.Kinds[i] != market.Bad {
			prices[i] = 1
		}
	}
	return prices
}

// onlyForOptions marks, where some producer is calibrated, the markets in which no
// calibrated producer trades and no consumer buys.
func onlyForOptions(s *market.System) []bool {
	only := make([]bool, len(s.Markets))
	if !slices.ContainsFunc(s.Producers, func(p market.Producer) bool { return p.Calibrated }) {
		return only
	}
	for j := range s.Producers {
		s.Trades(&s.Producers[j], func(i int, amount float64) { only[i] = only[i] || amount < 0 })
	}
	used := func(i int, _ float64) { only[i] = false }
	for j := range s.Producers {
		if s.Producers[j].Calibrated {
			s.Trades(&s.Producers[j], used)
		}
	}
	for _, c := range s.Consumers {
		s.Leaves(c.Tastes, 1, used)
		if c.FixedPurchases != market.None {
			s.Leaves(c.FixedPurchases, 1, used)
		}
	}
	return only
}

// result shows the statement's prices, levels and demand as a result does.
func (st *statement) result() *solvers.Result {
	r := &solvers.Result{}
	for i, name := range st.Markets[:st.Shown()] {
		price := st.Prices[i]
		if st.Kinds[i] == market.PublicBad {
			price = -price
		}
		r.Prices, r.Demand = append(r.Prices, solvers.Amount{Name: name, Value: price}), append(r.Demand, solvers.Amount{Name: name, Value: st.ev.Demand[i]})
	}
	for j, p := range st.Producers {
		if p.Role == market.Ordinary {
			r.Levels = append(r.Levels, solvers.Amount{Name: p.Name, Value: st.Levels[j]})
		}
	}
	for _, c := range st.Consumers {
		r.Consumers = append(r.Consumers, solvers.Welfare{Name: c.Name})
	}
	return r
}

// An Account is what must balance.
type Account string

const (
	Market   Account = "market"   // supply against demand
	Producer Account = "producer" // revenue against cost, after tax
	Consumer Account = "consumer" // income against purchases
)

// An Imbalance is an account whose two sides differ in the benchmark.
type Imbalance struct {
	Account Account
	Name    string
	// Gap is the first side less the second, and Size the larger of them.
	Gap, Size float64
}

// BalanceTolerance is the share of its own size by which an account may be out.
const BalanceTolerance = 1e-6

// Imbalances lists the accounts that do not balance at the reference prices, levels
// of 1, the benchmark purchases and the benchmark rates. It solves nothing. A good
// whose reference price is 0 may be in surplus, and a producer that is not
// calibrated may be idle at a loss. The error is that of [economy.Economy.Check].
func Imbalances(e *economy.Economy) ([]Imbalance, error) {
	if err := e.Check(); err != nil {
		return nil, err
	}
	st := newStatement(withoutPolicy(e))
	var found []Imbalance
	note := func(account Account, name string, first, second float64) {
		gap, size := first-second, max(math.Abs(first), math.Abs(second))
		if !(math.Abs(gap) <= BalanceTolerance*size) {
			found = append(found, Imbalance{account, name, gap, size})
		}
	}
	ev := st.ev
	sold, bought := ev.Volumes(st.Answer)
	for i, name := range st.Markets[:st.Shown()] {
		if st.Prices[i] != 0 || sold[i] < bought[i] || st.Kinds[i] == market.Bad {
			note(Market, name, sold[i], bought[i])
		}
	}
	for j, p := range st.Producers {
		if profit, gross := ev.Profits[j], ev.Gross(j); p.Role == market.Ordinary && (st.Levels[j] > 0 || profit > 0) {
			note(Producer, p.Name, (gross+profit)/2, (gross-profit)/2)
		}
	}
	for fund := len(st.Markets); fund < len(ev.X); fund++ { // the revenue that these purchases yield
		ev.X[fund] -= sold[fund] - bought[fund]
	}
	for t, c := range st.Consumers {
		if _, fixed := ev.FixedBundle(t); c.Calibrated || ev.Spending[t] < 0 {
			note(Consumer, c.Name, c.Claims.Dot(ev.X), max(ev.Spending[t], 0)+fixed)
		}
	}
	return found, nil
}
