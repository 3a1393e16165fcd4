package market

import (
	"math"
	"slices"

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

// Vector restates a vector over the markets and funds.
func (u *Substitution) Vector(v linear.Vector) linear.Vector {
	var few [16]member // which saves an allocation for most vectors
	members := few[:0]
	for k, i := range v.Index {
		if good, units := u.good(i); v.Value[k] != 0 {
			members = append(members, member{good, v.Value[k] * units})
		}
	}
	return vectorOf(members)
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

// Substitute returns a closed copy of s in other markets. The caller may add to
// its endowments and producers, and must then link it.
func (s *System) Substitute(u *Substitution) *System {
	c := &System{Markets: u.Markets, Kinds: u.Kinds, Funds: s.Funds, Yields: s.Yields, Taxes: s.Taxes, Government: s.Government}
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
		logUnits[i] = math.Log(units)
	}
	c.Nodes = make([]Node, len(s.Nodes))
	for k := range s.Nodes {
		c.Nodes[k] = u.node(&s.Nodes[k], logUnits)
	}
	c.Producers = slices.Clone(s.Producers)
	for j := range c.Producers {
		p := &c.Producers[j]
		p.Fixed, p.Flows = u.Vector(p.Fixed), slices.Clone(p.Flows)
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
		to.Endowment, to.Untaxed, to.Tolerances = u.Vector(to.Endowment), u.Vector(to.Untaxed), u.Vector(to.Tolerances)
		to.Tastes, to.FixedPurchases, to.Money = u.index(to.Tastes), u.index(to.FixedPurchases), 0
	}
	return c
}

// node restates a node. The weights absorb the units, to the power 1-e, and
// still sum to 1 once the index of the units is moved into the scale.
func (u *Substitution) node(from *Node, logUnits []float64) Node {
	n := Node{Budget: from.Budget, Levies: slices.Clone(from.Levies)}
	for k := range n.Levies {
		levy := &n.Levies[k]
		base, units := u.good(levy.Base)
		levy.Fund, levy.Factor, levy.Base, levy.Coefficient = u.index(levy.Fund), u.index(levy.Factor), base, levy.Coefficient*units
	}
	level := 0.0
	if from.E != 0 || from.Budget { // any other node of elasticity 0 has amounts for weights, and no scale
		level = from.LogIndex(logUnits)
	}
	members := make([]member, len(from.Members))
	for k, i := range from.Members {
		members[k] = member{u.index(i), from.Weights[k] * math.Exp((1-from.E)*(logUnits[i]-level))}
	}
	n.CES = fixedProportions(members)
	n.E, n.LogScale = from.E, from.LogScale+level
	return n
}
