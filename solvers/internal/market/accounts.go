package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// Accounts are what a planner reads off an answer.
type Accounts struct {
	// Demand is the consumers' and any outside demand, never scaled; for a private
	// bad, what they bear. Supply is the employed endowment plus net output and
	// net imports. Both are by market.
	Demand, Supply []float64
	// Shortage is the largest excess of demand in a market, over its gross demand.
	Shortage   float64
	Consumers  []Account
	TaxRevenue []float64 // by tax
}

// An Account is one consumer's. Income and Spending leave out Room.
type Account struct {
	Income, Spending float64
	// Consumption is by market, fixed purchases included.
	Consumption linear.Vector
	// LogIndex is [Evaluator.LogPriceIndex].
	LogIndex float64
	Utility  float64
	// Room is the value of the consumer's tolerances of private bads.
	Room float64
}

// Accounts draws up the accounts of the answer that was last evaluated.
func (ev *Evaluator) Accounts(a Answer) Accounts {
	s, n := ev.system, len(ev.Prices)
	total := n + len(ev.X)
	for t := range s.Consumers {
		total += len(ev.Bundle(t).Index)
	}
	pool := vec.NewPool(total)
	acc := Accounts{Demand: pool.Take(n), Supply: pool.Take(len(ev.X)), Consumers: make([]Account, len(s.Consumers))}
	sold, bought := ev.Volumes(a)
	for i := range n {
		acc.Demand[i] = ev.Demand[i] / ev.DemandScale
		if bought[i] > 0 {
			acc.Shortage = max(acc.Shortage, 1-sold[i]/bought[i])
		}
	}
	copy(acc.Supply, s.Endowment)
	for j, level := range a.Levels {
		if p := &s.Producers[j]; p.Role == Bearing {
			acc.Demand[p.Market] += level
		} else if level != 0 {
			ev.nets[j].AddTo(acc.Supply, level)
		}
	}
	for g, amount := range a.NetImports {
		shipment := s.World.shipment(g, amount)
		shipment.AddTo(acc.Supply, shipment.Factor)
	}
	acc.Supply = acc.Supply[:n]

	for t := range acc.Consumers {
		ev.setAccount(&acc.Consumers[t], t, &pool)
	}
	acc.TaxRevenue = ev.taxRevenue(a.Levels)
	return acc
}

func (ev *Evaluator) setAccount(acc *Account, t int, pool *vec.Pool) {
	c, n := &ev.system.Consumers[t], len(ev.Prices)
	fixed, fixedCost := ev.FixedBundle(t)
	rooms := c.Untaxed.Below(n)
	acc.Room, acc.LogIndex = rooms.Dot(ev.Prices), ev.LogPriceIndex(t)
	acc.Spending = ev.Spending[t] - acc.Room
	acc.Income = acc.Spending + fixedCost
	if ev.Spending[t] != 0 {
		acc.Utility = ev.Spending[t] * math.Exp(-acc.LogIndex-ev.system.Node(c.Tastes).LogScale)
	}
	bundle := ev.Bundle(t)
	if c.FixedPurchases == None && !ev.system.Node(c.Tastes).taxed {
		acc.Consumption = linear.Vector{Index: bundle.Index, Value: pool.Take(len(bundle.Index))}
		for k, amount := range bundle.Value {
			acc.Consumption.Value[k] = ev.Spending[t] * amount
		}
		return
	}
	// A taxed pattern also has the goods in which charges are counted, so go by the leaves.
	list := func(i int, _ float64) { acc.Consumption.Index = append(acc.Consumption.Index, i) }
	ev.system.Leaves(c.Tastes, 1, list)
	if c.FixedPurchases != None {
		ev.system.Leaves(c.FixedPurchases, 1, list)
	}
	slices.Sort(acc.Consumption.Index)
	acc.Consumption.Index = slices.Compact(acc.Consumption.Index)
	for _, i := range acc.Consumption.Index {
		acc.Consumption.Value = append(acc.Consumption.Value, ev.Spending[t]*bundle.At(i)+fixed.At(i))
	}
}

func (ev *Evaluator) taxRevenue(levels []float64) []float64 {
	if len(ev.system.Taxes) == 0 {
		return nil
	}
	revenue := make([]float64, len(ev.system.Taxes))
	ev.setAmounts(levels, 1)
	for k := range ev.nodes {
		for l := range ev.nodes[k].Levies {
			if levy := &ev.nodes[k].Levies[l]; levy.Tax != None {
				revenue[levy.Tax] += ev.amounts[k] * ev.levied(levy)
			}
		}
	}
	return revenue
}
