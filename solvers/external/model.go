package external

import (
	"math"
	"strconv"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/scaled"
)

// A model is a scaled problem's F as formulas. Each nest's price index and amount,
// and each consumer's spending, is a defined variable, so it is written once.
type model struct {
	*scaled.Problem
	// firstDefined is the number of the first defined variable.
	firstDefined int
	defined      []expression
	rows         []expression

	// prices are by good, and indices by node: its unit cost before scale and levies.
	prices, indices []expression
	// bought are by good: the terms of the amount that is bought, or for a fund paid in.
	bought [][]expression
}

// unitElasticity is how near 1 an elasticity is written as 1. The error is about
// that size either way, since the CES formula loses as many digits.
const unitElasticity = 1e-8

func newModel(p *scaled.Problem, firstDefined int) *model {
	s := p.System
	m := &model{Problem: p, firstDefined: firstDefined, rows: make([]expression, len(p.Start)), bought: make([][]expression, s.Size()+len(s.Nodes))}
	for i := range s.Size() {
		m.prices = append(m.prices, m.unscaled(p.Variable(i)))
	}
	for k := range s.Nodes {
		m.addPrice(&s.Nodes[k])
	}
	m.addProducers()
	m.addConsumers()
	for k := len(s.Nodes) - 1; k >= 0; k-- { // parents first
		m.addAmounts(k)
	}
	m.addMarkets()
	return m
}

// unscaled is variable v in the economy's own units.
func (m *model) unscaled(v int) expression { return variable(v).scaled(m.Units[v]) }

func (m *model) setRow(v int, terms ...expression) { m.rows[v] = sum(terms...).scaled(m.RowScales[v]) }

// define makes a formula a defined variable, and returns a reference to it.
func (m *model) define(e expression) expression {
	m.defined = append(m.defined, e)
	return expression{"v" + strconv.Itoa(m.firstDefined+len(m.defined)-1) + "\n", e.variables}
}

// addPrice defines a node's index, (sum of weight price^(1-e))^(1/(1-e)), and its price after levies.
func (m *model) addPrice(n *market.Node) {
	r := 1 - n.E
	cobbDouglas := math.Abs(r) < unitElasticity
	terms := make([]expression, len(n.Members))
	for k, good := range n.Members {
		if cobbDouglas {
			terms[k] = apply(opLog, m.prices[good]).scaled(n.Weights[k])
		} else {
			terms[k] = m.prices[good].power(r).scaled(n.Weights[k])
		}
	}
	index := apply(opExp, sum(terms...))
	if !cobbDouglas {
		index = sum(terms...).power(1 / r)
	}
	index = m.define(index)
	terms = []expression{index.scaled(math.Exp(n.LogScale))}
	for _, levy := range n.Levies {
		terms = append(terms, m.levied(levy))
	}
	m.indices, m.prices = append(m.indices, index), append(m.prices, sum(terms...))
}

func (m *model) levied(levy market.Levy) expression {
	amount := m.prices[levy.Base].scaled(levy.Coefficient)
	if levy.Factor != market.None {
		return amount.times(m.prices[levy.Factor])
	}
	return amount
}

// value lists the terms of a vector's value, times a factor.
func (m *model) value(v linear.Vector, factor float64) (terms []expression) {
	for k, i := range v.Index {
		if v.Value[k] != 0 {
			terms = append(terms, m.prices[i].scaled(factor*v.Value[k]))
		}
	}
	return terms
}

func (m *model) buy(good int, amount expression) { m.bought[good] = append(m.bought[good], amount) }

// addProducers makes each one's loss its row, and notes what it buys. A sale is a negative purchase.
func (m *model) addProducers() {
	for j, p := range m.System.Producers {
		level, losses := m.unscaled(m.Level(j)), m.value(p.Fixed, -1)
		for k, i := range p.Fixed.Index {
			if p.Fixed.Value[k] != 0 {
				m.buy(i, level.scaled(-p.Fixed.Value[k]))
			}
		}
		for _, f := range p.Flows {
			m.buy(f.Node, level.scaled(-f.Amount))
			losses = append(losses, m.prices[f.Node].scaled(-f.Amount))
		}
		m.setRow(m.Level(j), losses...)
	}
}

// addConsumers notes what each one buys. An equal yield's row is spending less the cost of utility 1.
func (m *model) addConsumers() {
	s := m.System
	spending := make([]expression, len(s.Consumers))
	for t, c := range s.Consumers {
		terms := m.value(c.Claims, 1)
		if c.FixedPurchases != market.None {
			m.buy(c.FixedPurchases, constant(1))
			terms = append(terms, m.prices[c.FixedPurchases].scaled(-1))
		}
		spending[t] = m.define(sum(terms...))
		m.buy(c.Tastes, spending[t].over(m.indices[c.Tastes-s.Size()]))
	}
	for k, y := range s.Yields {
		m.setRow(m.Variable(len(s.Markets)+s.Funds+k), spending[y.Consumer], m.prices[s.Consumers[y.Consumer].Tastes].scaled(-1))
	}
}

// addAmounts passes node k's amount on to its members: weight (index/price)^e of each.
func (m *model) addAmounts(k int) {
	n, scale := &m.System.Nodes[k], 1.0
	amount := m.define(sum(m.bought[m.System.Size()+k]...))
	if !n.Budget { // whose amount is spending over the index, without the scale
		scale = math.Exp(n.LogScale)
	}
	for l, good := range n.Members {
		part := amount
		if n.E != 0 {
			part = amount.times(m.indices[k].over(m.prices[good]).power(n.E))
		}
		m.buy(good, part.scaled(scale*n.Weights[l]))
	}
	for _, levy := range n.Levies {
		m.buy(levy.Fund, amount.times(m.levied(levy)))
	}
}

// addMarkets makes each surplus a row. The last row fixes the sum of prices, and its
// variable, a slack in every market with a bound, is 0 by Walras' law.
func (m *model) addMarkets() {
	s, slack := m.System, len(m.rows)-1
	total := []expression{constant(-m.PriceSum)}
	for i := range len(s.Markets) + s.Funds {
		supply := m.prices[i] // a fund's revenue
		if i < len(s.Markets) {
			supply = constant(s.Endowment[i])
		}
		v := m.Variable(i)
		m.setRow(v, supply, sum(m.bought[i]...).scaled(-1))
		if !m.Signed[v] {
			m.rows[v], total = sum(m.rows[v], variable(slack)), append(total, variable(v))
		}
	}
	m.rows[slack] = sum(total...)
}
