package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/forms"
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A choice is the cheapest way to get one unit of a node. With unit cost c,
// weights w and members' prices p, it takes
//
//	mix_k = w_k (c/p_k)^e = c w_k p_k^(-e) / sum_l w_l p_l^(1-e)
//
// of member k, times the node's scale. A Budget node has 1 in the place of the first c.
type choice struct {
	*Node
	good int
	mix  []float64
	// use is the markets' goods in that unit, and the money paid into funds.
	// gradient is the derivative of its cost by x. Without taxes they are the same.
	use, gradient linear.Vector

	// base is the log price that powers were taken relative to, and sum the denominator above.
	base, sum float64
	// elasticity is the node's, or 0 where no output has a price above 0.
	elasticity float64
	// unlimited says that more of some free good would always do better.
	unlimited bool
}

// A stage is some nodes that need only earlier stages. They are evaluated
// together, so that all their powers share one call of a vector kernel.
type stage struct {
	all []*choice
	// curved need powers of prices, and priced need a power for their unit cost.
	curved, priced []*choice
	// powers backs the curved nodes' mixes, and costs are the priced nodes'.
	powers, costs []float64
}

func (ev *Evaluator) choice(good int) *choice { return &ev.nodes[good-len(ev.X)] }

// evaluateStage finds the cheapest mix and the price of each node of a stage.
func (ev *Evaluator) evaluateStage(st *stage) {
	ev.setPowers(st)
	for _, c := range st.all {
		c.sum = ev.choose(c)
	}
	ev.setUnitCosts(st)
	for _, c := range st.all {
		switch {
		case c.E == 0:
			ev.paid[c.good] = c.sum
		case c.E < 0 && c.sum == 0: // no output is worth making, so proportions are fixed
			copy(c.mix, c.Weights)
			ev.paid[c.good], c.elasticity = ev.cost(c), 0
		default:
			c.elasticity = c.E
			c.scaleTo(ev.paid[c.good])
		}
		if c.slots != nil {
			ev.compose(c)
		}
		c.unlimited = ev.someFree() && ev.isUnlimited(c)
		if c.nested {
			ev.logs[c.good] = math.Log(ev.paid[c.good])
			ev.noteLogs(c.good, c.good+1)
		}
	}
}

// ChooseBundles finds what one unit of each consumer's spending buys, after EvaluateProducers.
func (ev *Evaluator) ChooseBundles() {
	ev.setPowers(&ev.budgets)
	for _, c := range ev.budgets.all {
		c.sum = ev.choose(c)
		c.scaleTo(1)
		if c.slots != nil {
			ev.compose(c)
		}
		c.unlimited = ev.someFree() && ev.isUnlimited(c)
	}
}

// setPowers fills the mixes of a stage's curved nodes with the powers p^(1-e).
func (ev *Evaluator) setPowers(st *stage) {
	if len(st.curved) == 0 {
		return
	}
	for _, c := range st.curved {
		ev.setExponents(c)
	}
	vec.Exp(st.powers, st.powers)
}

// setExponents fills the mix with the logs of the powers p^(1-e).
func (ev *Evaluator) setExponents(c *choice) {
	r, logs, mix := 1-c.E, ev.logs, c.mix[:len(c.Members)]
	if math.Abs(r)*ev.spread <= forms.MaxExponent {
		c.base = 0
		for k, i := range c.Members {
			mix[k] = r * logs[i]
		}
		return
	}
	c.base = c.Leading(logs)
	for k, i := range c.Members {
		mix[k] = math.Inf(-1)
		if ev.paid[i] > 0 {
			mix[k] = r * (logs[i] - c.base)
		}
	}
}

// choose fills the mix up to a factor, and returns what that mix would cost.
func (ev *Evaluator) choose(c *choice) (cost float64) {
	inverses := ev.inverses
	mix, weights := c.mix[:len(c.Members)], c.Weights[:len(c.Members)]
	switch c.E {
	case 0:
		if c.Budget {
			copy(mix, weights)
		}
		return ev.cost(c)
	case 1:
		for k, i := range c.Members {
			mix[k] = weights[k] * inverses[i]
		}
		return 1
	}
	for k, i := range c.Members {
		share := weights[k] * mix[k]
		cost += share
		mix[k] = share * inverses[i]
	}
	return cost
}

// cost is that of the node's weights, taken as amounts.
func (ev *Evaluator) cost(c *choice) float64 {
	weights := linear.Vector{Index: c.Members, Value: c.Weights}
	return weights.Dot(ev.paid)
}

// scaleTo scales the mix so that it costs the given amount.
func (c *choice) scaleTo(cost float64) {
	factor := 0.0
	if c.sum > 0 {
		factor = cost / c.sum
	}
	vec.Scale(c.mix, factor)
}

// setUnitCosts sets the prices of the stage's priced nodes to sum^(1/(1-e)).
func (ev *Evaluator) setUnitCosts(st *stage) {
	costs := st.costs
	if len(costs) == 0 {
		return
	}
	for k, c := range st.priced {
		costs[k] = c.sum
	}
	vec.Log(costs, costs)
	for k, c := range st.priced {
		if r := 1 - c.E; math.Abs(r) < forms.NearOne || ev.free(c) > 0 {
			costs[k] = c.LogScale + c.LogIndex(ev.logs)
		} else {
			costs[k] = c.LogScale + c.base + costs[k]/r
		}
	}
	vec.Exp(costs, costs)
	for k, c := range st.priced {
		ev.paid[c.good] = costs[k]
	}
}

// free counts the node's members whose price is 0 or less.
func (ev *Evaluator) free(c *choice) int {
	if !ev.someFree() {
		return 0
	}
	return c.Free(ev.logs)
}

func (ev *Evaluator) isUnlimited(c *choice) bool {
	if c.Shape().Unlimited(ev.free(c)) {
		return true
	}
	return c.slots != nil && slices.ContainsFunc(c.Members, func(good int) bool { return good >= len(ev.X) && ev.choice(good).unlimited })
}

// compose adds up a node's use and gradient from its members', and adds its levies.
func (ev *Evaluator) compose(c *choice) {
	use, gradient := c.use.Value, c.gradient.Value
	clear(use)
	clear(gradient)
	for k, good := range c.Members {
		if good < len(ev.X) {
			use[c.slots[k][0]] += c.mix[k]
			if c.taxed {
				gradient[c.slots[k][0]] += c.mix[k]
			}
			continue
		}
		member := ev.choice(good)
		scatter(use, c.slots[k], c.mix[k], member.use.Value)
		if c.taxed {
			scatter(gradient, c.slots[k], c.mix[k], member.gradient.Value)
		}
	}
	for k := range c.Levies {
		levy := &c.Levies[k]
		amount := ev.levied(levy)
		ev.paid[c.good] += amount
		use[c.slot(levy.Fund)] += amount
		ev.differentiateLevy(levy, func(i int, slope float64) { gradient[c.slot(i)] += slope })
	}
}

func (c *choice) slot(unknown int) int {
	k, _ := slices.BinarySearch(c.pattern, unknown)
	return k
}

// rate is a levy's coefficient times its tax factor.
func (ev *Evaluator) rate(levy *Levy) float64 {
	if levy.Factor == None {
		return levy.Coefficient
	}
	return levy.Coefficient * ev.X[levy.Factor]
}

// levied is what a levy takes on one unit of its node.
func (ev *Evaluator) levied(levy *Levy) float64 { return ev.rate(levy) * ev.paid[levy.Base] }

// differentiateLevy visits the derivatives of levied by the unknowns.
func (ev *Evaluator) differentiateLevy(levy *Levy, visit func(unknown int, slope float64)) {
	if levy.Base < len(ev.X) {
		visit(levy.Base, ev.rate(levy))
	} else {
		base := &ev.choice(levy.Base).gradient
		for k, i := range base.Index {
			visit(i, ev.rate(levy)*base.Value[k])
		}
	}
	if levy.Factor != None {
		visit(levy.Factor, levy.Coefficient*ev.paid[levy.Base])
	}
}

// FallAfterTax returns the largest relative fall in a price after tax, among those
// above 0, that a change dx in the tax factors would cause.
func (ev *Evaluator) FallAfterTax(dx []float64) (worst float64) {
	for k := range ev.nodes {
		c, change := &ev.nodes[k], 0.0
		for _, levy := range c.Levies {
			if levy.Factor != None {
				change += levy.Coefficient * ev.paid[levy.Base] * dx[levy.Factor]
			}
		}
		if price := ev.paid[c.good]; price > 0 {
			worst = max(worst, -change/price)
		}
	}
	return worst
}
