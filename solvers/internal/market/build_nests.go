package market

import (
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/forms"
	"github.com/walraslab/walraslab/solvers/internal/linear"
)

// A side builds the nodes for one agent's inputs, outputs or purchases.
type side struct {
	*builder
	on       economy.TaxBase
	agent    string
	consumer int // None for a producer

	reference economy.Bundle
	children  map[string][]nest // by their parent's name
}

// A nest is one of a calibrated side's tables. The top level has no name, and
// an elasticity of transformation is negated.
type nest struct {
	name       string
	goods      economy.Bundle
	elasticity float64
}

// A member is an amount or a weight of a good.
type member struct {
	good   int
	amount float64
}

// vectorOf sorts members by good, and adds up those of one good.
func vectorOf(members []member) (v linear.Vector) {
	if len(members) == 0 {
		return v
	}
	slices.SortStableFunc(members, func(a, b member) int { return a.good - b.good })
	v = linear.Vector{Index: make([]int, 0, len(members)), Value: make([]float64, 0, len(members))}
	for _, m := range members {
		if last := len(v.Index) - 1; last >= 0 && v.Index[last] == m.good {
			v.Value[last] += m.amount
		} else {
			v.Index, v.Value = append(v.Index, m.good), append(v.Value, m.amount)
		}
	}
	return v
}

func fixedProportions(members []member) forms.CES {
	v := vectorOf(members)
	return forms.CES{Members: v.Index, Weights: v.Value}
}

// sign is 1 for a buyer, whose price a tax raises, and -1 for a seller.
func (s *side) sign() float64 {
	if s.on == economy.OnOutputs {
		return -1
	}
	return 1
}

// untaxed returns what stands for good g before tax: a market, or for a producer
// the sum of a public good's markets.
func (s *side) untaxed(g int) int {
	if s.consumer != None {
		if i, ok := s.rooms[room{g, s.consumer}]; ok && s.isBad(g) {
			return i
		}
		return s.market(g, s.consumer)
	}
	if g < s.private {
		return g
	}
	sum := &s.publicSums[g-s.private]
	if *sum == 0 {
		markets := make([]member, len(s.Consumers))
		for t := range markets {
			markets[t] = member{s.market(g, t), 1}
		}
		*sum = s.addNode(Node{CES: fixedProportions(markets)})
	}
	return *sum
}

// weighted returns the one nest of an agent that is stated by its weights.
func (s *side) weighted(form economy.Form, elasticity float64, weights economy.Bundle) forms.CES {
	v := s.sorted(weights)
	for k, g := range v.Index {
		if g >= len(s.from.Goods) || len(s.Taxes) > 0 { // an untaxed private good's number is its market
			v.Index[k] = s.priced(g, s.taxesOn(g), 1)
		}
	}
	if !slices.IsSorted(v.Index) {
		members := make([]member, len(v.Index))
		for k, good := range v.Index {
			members[k] = member{good, v.Value[k]}
		}
		v = vectorOf(members)
	}
	if form == economy.CobbDouglas {
		return forms.NewCobbDouglas(v.Index, v.Value)
	}
	return forms.NewCES(elasticity, v.Index, v.Value)
}

// calibrate gives the side a calibrated agent's reference prices and nests.
// Nests of the other side come out empty, and are left out.
func (s *side) calibrate(reference economy.Bundle, nests []economy.Nest) {
	s.reference = reference
	if s.Reference == nil {
		s.Reference = make([]float64, len(s.Markets))
	}
	if len(nests) > 0 {
		s.children = map[string][]nest{}
	}
	for _, n := range nests {
		child := nest{n.Name, n.Purchases, n.Elasticity}
		switch s.on {
		case economy.OnInputs:
			child.goods = n.Inputs
		case economy.OnOutputs:
			child.goods, child.elasticity = n.Outputs, -n.Transformation
		}
		s.children[n.Parent] = append(s.children[n.Parent], child)
	}
}

// benchmarkPrice returns good g's reference price after the benchmark's taxes.
// It notes the reference price as the markets' own, if they have none yet.
func (s *side) benchmarkPrice(g int) float64 {
	price, given := s.reference[s.goods.Name(g)]
	if !given {
		price = 1
	}
	first, count := s.market(g, 0), len(s.Consumers)
	if g < s.private || s.consumer != None {
		first, count = s.untaxed(g), 1
	}
	for i := first; i < first+count; i++ {
		if s.Reference[i] == 0 || given && count == 1 {
			s.Reference[i] = price / float64(count)
		}
	}
	rate := 0.0
	for _, tax := range s.allTaxesOn(g) {
		rate += s.from.Taxes[tax].BenchmarkRate
	}
	return price * (1 + s.sign()*rate)
}

// visitFixed visits what a nest of elasticity 0 holds in the benchmark, and
// returns its value. Nests of elasticity 0 within it dissolve into it. Any
// other is a node, whose unit is worth 1 in the benchmark.
func (s *side) visitFixed(n nest, good func(g int, amount float64), node func(good int, amount float64)) (value float64) {
	v := s.sorted(n.goods)
	for k, g := range v.Index {
		value += v.Value[k] * s.benchmarkPrice(g)
		good(g, v.Value[k])
	}
	for _, child := range s.children[n.name] {
		if child.elasticity == 0 {
			value += s.visitFixed(child, good, node)
		} else if f, worth := s.index(child); worth > 0 {
			value += worth
			node(s.addNode(Node{CES: f}), worth)
		}
	}
	return value
}

// index returns a nest's price index, which is 1 in the benchmark, and its
// benchmark value, which is 0 if it is empty. This is the calibrated share form:
// the weights are shares of the value, and each member's price is over its benchmark.
func (s *side) index(n nest) (f forms.CES, value float64) {
	var members []member
	add := func(good int, amount float64) { members = append(members, member{good, amount}) }
	if n.elasticity == 0 {
		value = s.visitFixed(n, func(g int, amount float64) { add(s.priced(g, s.taxesOn(g), 1), amount) }, add)
	} else {
		v := s.sorted(n.goods)
		for k, g := range v.Index {
			price := s.benchmarkPrice(g)
			add(s.priced(g, s.taxesOn(g), 1/price), v.Value[k]*price)
		}
		for _, child := range s.children[n.name] {
			if f, worth := s.index(child); worth > 0 {
				add(s.addNode(Node{CES: f}), worth)
			}
		}
		for _, m := range members {
			value += m.amount
		}
	}
	f = fixedProportions(members)
	f.E = n.elasticity
	for k := range f.Weights {
		f.Weights[k] /= value
	}
	return f, value
}

// addTopLevel adds one side of a calibrated producer. What it trades in fixed
// amounts goes to trade, as net output.
func (s *side) addTopLevel(p *Producer, top nest, trade func(g int, amount float64)) {
	flow := func(node int, amount float64) {
		p.Flows = append(p.Flows, Flow{Node: node, Amount: -s.sign() * amount})
	}
	if top.elasticity == 0 {
		s.visitFixed(top, func(g int, amount float64) { trade(g, -s.sign()*amount) }, flow)
	} else if f, value := s.index(top); value > 0 {
		flow(s.addNode(Node{CES: f}), value)
	}
}
