package market

import (
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// AddJacobian adds to m the derivative, by x, of the rows
//
//	markets and funds:  endowment or revenue + net output at the levels - scale * Demand
//	tax factors:        the consumer's spending - the cost of their benchmark utility.
//
// Take a node with price P and elasticity e, of which the amount B is bought.
// Its member k's amount changes by e B mix_k (dP/P - dp_k/p_k). Gathered by
// good, the change in all that is bought is
//
//	sum over goods g of (e_g B_g - sum over g's parents of e B mix_g) / P_g * use_g gradient_g' dx.
//
// So each node adds one outer product, and each market an entry on the diagonal.
// The pattern is the same at every x. The matrix refers to the evaluator's
// vectors, and is valid until the next evaluation.
func (ev *Evaluator) AddJacobian(m *linear.Matrix, levels []float64, scale float64) {
	s := ev.system
	ev.setAmounts(levels, scale*ev.DemandScale)
	clear(ev.curvatures)
	for k := len(ev.nodes) - 1; k >= 0; k-- { // parents first
		ev.addNode(m, k)
	}
	for t := range s.Consumers {
		ev.addConsumer(m, t, scale*ev.DemandScale)
	}
	if s.Unfunded() {
		ev.addDemandScale(m, scale)
	}
	for fund := len(s.Markets); fund < len(s.Markets)+s.Funds; fund++ {
		m.Diagonal[fund]++
	}
	for k, y := range s.Yields {
		row, c := len(s.Markets)+s.Funds+k, &s.Consumers[y.Consumer]
		m.AddToRow(row, 1, &c.Claims)
		m.AddToRow(row, -1, ev.fixedGradient(c))
		m.AddToRow(row, -ev.UtilityCost(y.Consumer), &ev.choice(c.Tastes).gradient)
	}
}

// setAmounts finds how much of each node is bought: negative for outputs.
func (ev *Evaluator) setAmounts(levels []float64, scale float64) {
	s, first := ev.system, len(ev.X)
	clear(ev.amounts)
	for _, j := range ev.smooth {
		for _, f := range s.Producers[j].Flows {
			ev.amounts[f.Node-first] -= levels[j] * f.Amount
		}
	}
	for t := range s.Consumers {
		c := &s.Consumers[t]
		ev.amounts[c.Tastes-first] = scale * ev.Spending[t]
		if c.FixedPurchases != None {
			ev.amounts[c.FixedPurchases-first] = scale
		}
	}
	for k := len(ev.nodes) - 1; k >= 0; k-- {
		c := &ev.nodes[k]
		if c.slots == nil { // it is flat
			continue
		}
		for l := len(c.Members) - 1; l >= 0 && c.Members[l] >= first; l-- {
			ev.amounts[c.Members[l]-first] += ev.amounts[k] * c.mix[l]
		}
	}
}

// addNode adds node k's terms, but for the outer product of a Budget node.
func (ev *Evaluator) addNode(m *linear.Matrix, k int) {
	c, first := &ev.nodes[k], len(ev.X)
	response := c.elasticity * ev.amounts[k]
	if response != 0 {
		diagonal, inverses, mix := m.Diagonal[:first], ev.inverses[:first], c.mix[:len(c.Members)]
		members, l := c.Members, 0
		for ; l < len(members) && members[l] < first; l++ { // markets come before nodes
			diagonal[members[l]] += response * mix[l] * inverses[members[l]]
		}
		for ; l < len(members); l++ {
			ev.curvatures[members[l]-first] -= response * mix[l]
		}
	}
	if !c.Budget && (c.E != 0 || c.substitutable) {
		factor := 0.0
		if price := ev.paid[c.good]; price > 0 {
			factor = -(response + ev.curvatures[k]) / price
		}
		m.AddOuter(&c.use, factor, &c.gradient)
	}
	for l := range c.Levies {
		ev.addLevy(m, &c.Levies[l], ev.amounts[k])
	}
}

// addLevy adds the change in what a levy takes on a given amount of its node.
func (ev *Evaluator) addLevy(m *linear.Matrix, levy *Levy, amount float64) {
	ev.differentiateLevy(levy, func(i int, slope float64) { m.Add(levy.Fund, i, -amount*slope) })
}

var noVector linear.Vector

func (ev *Evaluator) fixedGradient(c *Consumer) *linear.Vector {
	if c.FixedPurchases == None {
		return &noVector
	}
	return &ev.choice(c.FixedPurchases).gradient
}

// addConsumer adds the change in consumer t's purchases through their spending S
// and their top level's price index: bundle (dS + (e-1) S gradient' dx).
func (ev *Evaluator) addConsumer(m *linear.Matrix, t int, scale float64) {
	c := &ev.system.Consumers[t]
	tastes := ev.choice(c.Tastes)
	income, repayment := scale, 0.0
	if ev.spendingIsGiven {
		income = 0
	} else if ev.repaid[t] < 1 { // all of the income goes to the debts
		income, repayment = 0, scale/c.Debts.Dot(ev.X)
	}
	m.AddOuter(&tastes.use, -income, &c.Claims)
	m.ExtendOuter(income, &c.Debts)
	m.ExtendOuter(income, ev.fixedGradient(c))
	m.ExtendOuter(scale*(1-tastes.E)*ev.Spending[t], &tastes.gradient)
	if len(c.Debts.Index) > 0 {
		m.AddOuter(&c.Debts, -repayment, &c.Claims)
		m.ExtendOuter(repayment*ev.repaid[t], &c.Debts)
	}
}

// addDemandScale adds the effect of prices through DemandScale.
func (ev *Evaluator) addDemandScale(m *linear.Matrix, scale float64) {
	s := ev.system
	if ev.outside[0].Index == nil {
		ev.outside = [...]linear.Vector{linear.Full(ev.Demand), linear.Full(s.Endowment), linear.Full(s.Outside)}
	}
	factor := scale / vec.Dot(s.Endowment, ev.Prices)
	m.AddOuter(&ev.outside[0], -factor*(1-ev.DemandScale), &ev.outside[1])
	m.ExtendOuter(factor*ev.DemandScale, &ev.outside[2])
}
