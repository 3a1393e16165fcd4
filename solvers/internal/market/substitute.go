package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/forms"
	"github.com/walraslab/walraslab/solvers/internal/linear"
)

// A Substitution restates a system in other markets: a unit in market i becomes
// Units[i] in market Into[i]. Goods that go into one market keep fixed price ratios.
type Substitution struct {
	Markets []string
	Kinds   []Kind
	Into    []int
	Units   []float64
}

// Add adds to sums a vector over the markets and funds, restated.
func (u *Substitution) Add(sums *linear.Accumulator, v *linear.Vector) {
	for k, i := range v.Index {
		if good, units := u.good(i); v.Value[k] != 0 {
			sums.Add(good, v.Value[k]*units)
		}
	}
}

// good restates any good. Those after the markets only shift.
func (u *Substitution) good(i int) (good int, units float64) {
	switch {
	case i == None:
		return None, 1
	case i < len(u.Into):
		return u.Into[i], u.Units[i]
	}
	return i - len(u.Into) + len(u.Markets), 1
}

func (u *Substitution) index(i int) int {
	good, _ := u.good(i)
	return good
}

// Substitute returns a closed copy of s in other markets. Before it is linked,
// extend may add to its endowments and producers, with an empty accumulator.
func (s *System) Substitute(u *Substitution, extend func(*System, *linear.Accumulator)) *System {
	c := &System{Markets: u.Markets, Kinds: u.Kinds, Funds: s.Funds, Yields: s.Yields, Taxes: s.Taxes, Government: s.Government}
	sums := linear.NewAccumulator(c.Size() + len(s.Nodes))
	restate := func(v *linear.Vector) {
		if len(v.Index) > 0 {
			u.Add(sums, v)
			*v = sums.Take()
		}
	}
	for _, good := range s.Public {
		c.Public = append(c.Public, PublicGood{good.Name, u.Into[good.First]})
	}
	if s.Reference != nil {
		c.Reference = make([]float64, len(u.Markets))
		for i, price := range s.Reference {
			if price > 0 {
				c.Reference[u.Into[i]] = price / u.Units[i]
			}
		}
	}
	logUnits := make([]float64, s.Size()+len(s.Nodes))
	for i, units := range u.Units {
		if units != 1 { // most goods keep their unit
			logUnits[i] = math.Log(units)
		}
	}
	c.Nodes = make([]Node, len(s.Nodes))
	for k := range s.Nodes {
		u.setNode(&c.Nodes[k], &s.Nodes[k], logUnits, sums)
	}
	c.Producers = slices.Clone(s.Producers)
	for j := range c.Producers {
		p := &c.Producers[j]
		restate(&p.Fixed)
		p.Flows = slices.Clone(p.Flows)
		for k := range p.Flows {
			p.Flows[k].Node = u.index(p.Flows[k].Node)
		}
		p.Market = u.index(p.Market)
		if own := p.OwnUse; own != nil {
			p.OwnUse = &OwnUse{u.index(own.Market), own.Made, own.Used}
		}
	}
	c.Consumers = slices.Clone(s.Consumers)
	for t := range c.Consumers {
		to := &c.Consumers[t]
		restate(&to.Endowment)
		restate(&to.Untaxed)
		restate(&to.Tolerances)
		to.Tastes, to.FixedPurchases, to.Money = u.index(to.Tastes), u.index(to.FixedPurchases), 0
	}
	extend(c, sums)
	c.link(sums)
	return c
}

// setNode restates a node. The weights absorb the units, to the power 1-e, and
// still sum to 1 once the index of the units is moved into the scale.
func (u *Substitution) setNode(n, from *Node, logUnits []float64, sums *linear.Accumulator) {
	n.Budget, n.Levies = from.Budget, slices.Clone(from.Levies)
	for k := range n.Levies {
		levy := &n.Levies[k]
		base, units := u.good(levy.Base)
		levy.Fund, levy.Factor, levy.Base, levy.Coefficient = u.index(levy.Fund), u.index(levy.Factor), base, levy.Coefficient*units
	}
	level := 0.0
	if from.E != 0 || from.Budget { // any other node of elasticity 0 has amounts for weights, and no scale
		level = from.LogIndex(logUnits)
	}
	for k, i := range from.Members {
		weight := from.Weights[k]
		if exponent := (1 - from.E) * (logUnits[i] - level); exponent != 0 {
			weight *= math.Exp(exponent)
		}
		sums.Add(u.index(i), weight)
	}
	weights := sums.Take()
	n.CES = forms.CES{E: from.E, Members: weights.Index, Weights: weights.Value, LogScale: from.LogScale + level}
}
