package market

import (
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/linear"
)

// link derives what follows from a System's exported fields: the patterns of its
// nodes and producers, and the consumers' claims. It changes those lists in place.
func (s *System) link(sums *linear.Accumulator) {
	s.linkNodes(sums)
	for j := range s.Producers {
		s.linkProducer(&s.Producers[j], sums)
	}
	s.linkIncomes(sums)
}

func (s *System) linkNodes(sums *linear.Accumulator) {
	s.stages, s.budgets = nil, make([]int, 0, len(s.Consumers))
	size, stageOf := s.Size(), make([]int, len(s.Nodes))
	for k := range s.Nodes {
		n := &s.Nodes[k]
		n.taxed = len(n.Levies) > 0
		if flat := !n.taxed && (len(n.Members) == 0 || n.Members[len(n.Members)-1] < size); flat {
			n.pattern, n.slots = n.Members, nil
		} else {
			s.linkMembers(n, sums)
		}
		if n.Budget {
			s.budgets = append(s.budgets, k)
			continue
		}
		for _, good := range n.Members {
			if good >= size {
				stageOf[k] = max(stageOf[k], stageOf[good-size]+1)
			}
		}
		if stageOf[k] == len(s.stages) {
			s.stages = append(s.stages, make([]int, 0, len(s.Nodes)-k))
		}
		s.stages[stageOf[k]] = append(s.stages[stageOf[k]], k)
	}
}

// linkMembers finds the pattern of a node that is not flat. A levy's base is a
// market, or the node's own member.
func (s *System) linkMembers(n *Node, sums *linear.Accumulator) {
	patterns := make([][]int, len(n.Members))
	for k, good := range n.Members {
		patterns[k] = n.Members[k : k+1]
		if member := s.Node(good); member != nil {
			patterns[k], n.taxed = member.pattern, n.taxed || member.taxed
			member.nested, member.substitutable = true, member.substitutable || n.E != 0
		}
		for _, i := range patterns[k] {
			sums.Add(i, 0)
		}
	}
	for _, levy := range n.Levies {
		sums.Add(levy.Fund, 0)
		if levy.Factor != None {
			sums.Add(levy.Factor, 0)
		}
		if levy.Base < s.Size() {
			sums.Add(levy.Base, 0)
		}
	}
	n.pattern, n.slots = sums.Take().Index, patterns
	for k, pattern := range patterns {
		n.slots[k] = slotsIn(n.pattern, pattern)
	}
}

// slotsIn returns the position in whole of each element of part. Both are sorted.
func slotsIn(whole, part []int) []int {
	slots, at := make([]int, len(part)), 0
	for k, i := range part {
		if whole[at] != i {
			skip, _ := slices.BinarySearch(whole[at:], i)
			at += skip
		}
		slots[k] = at
		at++
	}
	return slots
}

func (s *System) linkProducer(p *Producer, sums *linear.Accumulator) {
	if !p.Smooth() {
		return
	}
	sums.AddVector(p.Fixed, 1)
	for _, f := range p.Flows {
		n := s.Node(f.Node)
		p.taxed = p.taxed || n.taxed
		for _, i := range n.pattern {
			sums.Add(i, 0)
		}
	}
	p.Fixed = sums.Take()
	for k := range p.Flows {
		p.Flows[k].slots = slotsIn(p.Fixed.Index, s.Node(p.Flows[k].Node).pattern)
	}
}

// WithConsumers returns a copy of a linked system with other consumers, who
// have the same tastes. It keeps the slice, and needs an empty accumulator.
func (s *System) WithConsumers(consumers []Consumer, sums *linear.Accumulator) *System {
	other := *s
	other.Consumers = consumers
	other.linkIncomes(sums)
	return &other
}

// linkIncomes works out the total endowment and each consumer's claims.
func (s *System) linkIncomes(sums *linear.Accumulator) {
	s.Endowment = make([]float64, len(s.Markets))
	for t := range s.Consumers {
		c := &s.Consumers[t]
		c.Claims = c.Endowment
		c.Endowment.AddTo(s.Endowment, 1)
		rooms := c.Untaxed.Below(len(s.Markets))
		rooms.AddTo(s.Endowment, 1)
	}
	s.ApplyIncomeTax(sums, func(c *Consumer) *linear.Vector { return &c.Claims })
	money, taxed := s.Money(), 0.0
	for t := range s.Consumers {
		c := &s.Consumers[t]
		share := s.MoneyShare(t, money)
		c.tradeShare = share * (1 - c.TaxRate)
		taxed += share * c.TaxRate
		if len(c.Untaxed.Index) > 0 {
			sums.AddVector(c.Claims, 1)
			sums.AddVector(c.Untaxed, 1)
			c.Claims = sums.Take()
		}
	}
	s.Consumers[s.Government].tradeShare += taxed
}

// ApplyIncomeTax moves each consumer's tax rate of one of their bundles to the government's.
// A tax on income is the same tax on whatever yields the income.
func (s *System) ApplyIncomeTax(sums *linear.Accumulator, bundle func(*Consumer) *linear.Vector) {
	taxed := false
	for t := range s.Consumers {
		taxed = taxed || s.Consumers[t].TaxRate > 0
	}
	if !taxed {
		return
	}
	for t := range s.Consumers {
		if c := &s.Consumers[t]; t == s.Government {
			sums.AddVector(*bundle(c), 1)
		} else if c.TaxRate > 0 {
			sums.AddVector(*bundle(c), c.TaxRate)
		}
	}
	*bundle(&s.Consumers[s.Government]) = sums.Take()
	for t := range s.Consumers {
		if c := &s.Consumers[t]; c.TaxRate > 0 && t != s.Government {
			sums.AddVector(*bundle(c), 1-c.TaxRate)
			*bundle(c) = sums.Take()
		}
	}
}

// MoneyShare returns consumer t's part of the total money: equal if there is none.
func (s *System) MoneyShare(t int, total float64) float64 {
	if total > 0 {
		return s.Consumers[t].Money / total
	}
	return 1 / float64(len(s.Consumers))
}
