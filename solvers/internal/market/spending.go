package market

import (
	"context"
	"math"

	"github.com/walraslab/walraslab/internal/forms"
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// Bundle returns what one unit of consumer t's spending buys, by unknown.
func (ev *Evaluator) Bundle(t int) *linear.Vector {
	return &ev.choice(ev.system.Consumers[t].Tastes).use
}

// FixedBundle returns consumer t's fixed purchases, by unknown, and their cost.
func (ev *Evaluator) FixedBundle(t int) (bundle linear.Vector, cost float64) {
	if fixed := ev.system.Consumers[t].FixedPurchases; fixed != None {
		return ev.choice(fixed).use, ev.paid[fixed]
	}
	return bundle, 0
}

// disposable is consumer t's income less the cost of their fixed purchases,
// when the consumers also share a gain from trade.
func (ev *Evaluator) disposable(t int, gain float64) float64 {
	c := &ev.system.Consumers[t]
	income := c.Claims.Dot(ev.X) + c.tradeShare*gain
	if c.FixedPurchases != None {
		income -= ev.paid[c.FixedPurchases]
	}
	return income
}

// NetIncome is consumer t's income at the last prices, less fixed purchases and debts.
func (ev *Evaluator) NetIncome(t int) float64 {
	return ev.disposable(t, 0) - ev.system.Consumers[t].Debts.Dot(ev.X)
}

// spendIncomes has each consumer pay their debts and spend the rest. Spending
// below 0 buys negative amounts, which keeps demand smooth on the way to an answer.
func (ev *Evaluator) spendIncomes(gain float64) {
	for t := range ev.system.Consumers {
		income, owed := ev.disposable(t, gain), ev.system.Consumers[t].Debts.ShortDot(ev.X)
		ev.Spending[t], ev.repaid[t] = income-owed, 1
		if owed > 0 && owed > income {
			ev.Spending[t], ev.repaid[t] = 0, income/owed
		}
	}
	ev.spendingIsGiven = false
	ev.sumDemand()
}

// Spend completes an evaluation, after SetPrices, with spending that is given
// whatever the incomes are. Debts are paid in full.
func (ev *Evaluator) Spend(spending []float64) {
	copy(ev.Spending, spending)
	for t := range ev.repaid {
		ev.repaid[t] = 1
	}
	ev.spendingIsGiven = true
	ev.sumDemand()
}

func (ev *Evaluator) sumDemand() {
	s := ev.system
	clear(ev.Demand)
	for t := range s.Consumers {
		c := &s.Consumers[t]
		ev.Bundle(t).AddTo(ev.Demand, ev.Spending[t])
		if len(c.Debts.Index) > 0 {
			c.Debts.AddTo(ev.Demand, ev.repaid[t])
		}
		if c.FixedPurchases != None {
			ev.choice(c.FixedPurchases).use.AddTo(ev.Demand, 1)
		}
	}
	ev.DemandScale = 1
	if !s.Unfunded() {
		return
	}
	// All demand shrinks to what the endowment is worth, as Walras' law needs.
	if wealth := vec.Dot(s.Endowment, ev.Prices); wealth > 0 {
		ev.DemandScale = wealth / (wealth + vec.Dot(s.Outside, ev.Prices))
	}
	for i, outside := range s.Outside {
		ev.Demand[i] = (ev.Demand[i] + outside) * ev.DemandScale
	}
}

// Insatiable reports whether a free good leaves consumer t with no best choice.
func (ev *Evaluator) Insatiable(t int) bool {
	c, spends := ev.choice(ev.system.Consumers[t].Tastes), ev.Spending[t] > 0
	return c.Shape().Insatiable(ev.free(c), spends) || spends && (c.unlimited || !(c.sum > 0))
}

// LogPriceIndex returns the log of the cost of a unit of consumer t's utility,
// less the constant that their tastes have as LogScale.
func (ev *Evaluator) LogPriceIndex(t int) float64 {
	c := ev.choice(ev.system.Consumers[t].Tastes)
	if c.E == 0 { // a member's price may be below 0
		return math.Log(max(c.sum, 0))
	}
	if r := 1 - c.E; math.Abs(r) >= forms.NearOne && ev.free(c) == 0 { // the powers are already summed
		return c.base + math.Log(c.sum)/r
	}
	return c.LogIndex(ev.logs)
}

// UtilityCost returns the cost of a unit of consumer t's utility.
func (ev *Evaluator) UtilityCost(t int) float64 {
	return math.Exp(ev.LogPriceIndex(t) + ev.system.Node(ev.system.Consumers[t].Tastes).LogScale)
}

// A revenueSystem gives the funds' revenue R where purchases are taxed. Revenue
// is spent, and so taxed again:
//
//	(I - sum_t taxes_t shares_t') R = the taxes paid when R is 0,
//
// where taxes_t are those on a unit of t's spending, and shares_t are t's shares of the funds.
type revenueSystem struct {
	linear.System
	// taxes and shares are those of the consumers who both pay into funds and draw on them.
	taxes, shares []linear.Vector
}

// deriveRevenue sets the funds in X. It leaves NaN if prices do not settle them.
func (ev *Evaluator) deriveRevenue(levels []float64, scale, gain float64) {
	s := ev.system
	if s.Funds == 0 {
		return
	}
	first := len(s.Markets)
	revenue, paid := ev.X[first:][:s.Funds], ev.Demand[first:][:s.Funds]
	clear(revenue)
	clear(paid)
	collect := func(v *linear.Vector, factor float64) {
		for k := len(v.Index) - 1; k >= 0 && v.Index[k] >= first; k-- {
			ev.Demand[v.Index[k]] += factor * v.Value[k]
		}
	}
	for _, j := range ev.smooth {
		if levels[j] != 0 {
			collect(&ev.nets[j], -levels[j])
		}
	}
	for t := range s.Consumers {
		fixed, _ := ev.FixedBundle(t)
		collect(&fixed, scale)
		collect(ev.Bundle(t), scale*ev.disposable(t, gain))
	}
	copy(revenue, paid)
	ev.solveForRevenue(revenue, scale)
}

// funds returns the part of a vector that lies in funds, numbered from 0. It shares the values.
func (s *System) funds(v *linear.Vector) linear.Vector {
	first, last := len(v.Below(len(s.Markets)).Index), len(v.Below(len(s.Markets)+s.Funds).Index)
	part := linear.Vector{Value: v.Value[first:last]}
	for _, i := range v.Index[first:last] {
		part.Index = append(part.Index, i-len(s.Markets))
	}
	return part
}

func (ev *Evaluator) newRevenueSystem() *revenueSystem {
	s, r := ev.system, &revenueSystem{}
	for t := range s.Consumers {
		taxes, shares := s.funds(ev.Bundle(t)), s.funds(&s.Consumers[t].Claims)
		if len(taxes.Index) > 0 && len(shares.Index) > 0 {
			r.taxes, r.shares = append(r.taxes, taxes), append(r.shares, shares)
		}
	}
	r.Sizes = make([]float64, s.Funds)
	for f := range r.Sizes {
		r.Sizes[f] = 1
	}
	r.Volumes = r.Sizes
	return r
}

func (ev *Evaluator) solveForRevenue(revenue []float64, scale float64) {
	if ev.revenue == nil {
		ev.revenue = ev.newRevenueSystem()
	}
	r := ev.revenue
	if len(r.taxes) == 0 {
		return
	}
	r.Reset(len(revenue))
	copy(r.Diagonal, r.Sizes)
	for k := range r.taxes {
		r.AddOuter(&r.taxes[k], -scale, &r.shares[k])
	}
	if r.Factor(context.Background()) != nil {
		vec.Scale(revenue, math.NaN())
		return
	}
	r.Solve(revenue, nil)
}
