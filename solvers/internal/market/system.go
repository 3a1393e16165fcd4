// Package market is an economy as numbers: demand, supply, their derivatives
// and the residual, by market index. It alone knows the agents' functional
// forms, so a new form changes no solver.
//
// A [System] is fixed once built. A [Point] evaluates it at given prices. The
// regional models turn an open System into closed ones, with [System.Open] and
// [System.Allocate], which any solver can take.
package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// A System is an economy whose names have been resolved to indices.
type System struct {
	Markets   []string
	Public    []PublicGood
	Producers []Producer
	Consumers []Consumer
	// Endowment is the total held of each good.
	Endowment []float64
	// World is nil in a closed economy. Points and closed-model solvers ignore it.
	World *World

	government int
	// unfunded is outside demand that nobody pays for, or nil.
	Outside []float64
	// aliases gives the market of each good that was merged into another.
	aliases map[string]int
	// licences counts the last markets, which are for export licences.
	licences int
}

// A PublicGood has one market for each consumer, in order from First.
type PublicGood struct {
	Name  string
	First int
}

// A Producer's net output at unit level is its fixed vector, less the cheapest
// mix of its inputs if it has a choice.
type Producer struct {
	Name string

	// fixed has an entry, if only a zero, for every market that the producer touches.
	Fixed  Sparse
	Inputs *CES  // nil for a fixed activity
	slots  []int // where in fixed each input's markets begin
}

// Smooth reports whether the producer's input mix depends on prices.
func (p *Producer) Smooth() bool { return p.Inputs != nil }

// A Consumer spends an income that is linear in prices.
type Consumer struct {
	Name      string
	Endowment Sparse
	Money     float64

	Tastes  CES
	taxRate float64
	// claims and debts are what the consumer holds and owes once the income
	// tax has moved its share of each to the government.
	Claims, Debts Sparse
	// tradeShare is the consumer's part of the value of net imports, after tax.
	tradeShare float64
}

// An Answer is a proposed equilibrium.
type Answer struct {
	Prices []float64 // by market
	Levels []float64 // by producer
	// NetImports are by traded good, and nil in an answer for the closed economy.
	NetImports []float64
}

// New indexes an economy that has passed its Check.
func New(e *economy.Economy) *System {
	s := &System{Markets: e.Markets(), government: len(e.Consumers) - 1}
	s.Producers = make([]Producer, len(e.Producers))
	s.Consumers = make([]Consumer, len(e.Consumers))
	x := indexer{s, make(map[string]int, len(e.Goods)+len(e.PublicGoods)), NewTally(len(s.Markets) + len(e.PublicGoods))}
	for i, good := range e.Goods {
		x.goods[good] = i
	}
	for g, good := range e.PublicGoods {
		x.goods[good] = len(s.Markets) + g
		s.Public = append(s.Public, PublicGood{good, len(e.Goods) + g*len(e.Consumers)})
	}
	for j := range e.Producers {
		s.Producers[j] = x.producer(&e.Producers[j])
	}
	for t := range e.Consumers {
		s.Consumers[t] = x.consumer(t, &e.Consumers[t])
		if e.Consumers[t].Name == e.Government {
			s.government = t
		}
	}
	s.settleIncomes(x.tally)
	if e.World != nil && len(e.World.Prices) > 0 {
		s.World = x.world(e.World)
	}
	return s
}

// Find returns the index of the market in which the named good is priced.
// Goods that [System.Open] merged share one.
func (s *System) Find(name string) (int, bool) {
	if i, ok := s.aliases[name]; ok {
		return i, true
	}
	i := slices.Index(s.Markets, name)
	return i, i >= 0
}

// span gives the markets of a good as a producer buys it. Indices past the
// markets stand for whole public goods.
func (s *System) span(good int) (first, count int) {
	if g := good - len(s.Markets); g >= 0 {
		return s.Public[g].First, len(s.Consumers)
	}
	return good, 1
}

// newProducer lays out a producer whose fixed vector is waiting in t.
func (s *System) newProducer(name string, t *Tally, inputs *CES) Producer {
	if inputs == nil {
		return Producer{Name: name, Fixed: t.Take()}
	}
	for _, good := range inputs.Goods {
		t.addSpan(s, good, 0)
	}
	p := Producer{Name: name, Fixed: t.Take(), Inputs: inputs, slots: make([]int, len(inputs.Goods))}
	for k, good := range inputs.Goods {
		first, _ := s.span(good)
		p.slots[k], _ = slices.BinarySearch(p.Fixed.Index, first)
	}
	return p
}

// An indexer resolves the names of one economy.
type indexer struct {
	*System
	goods map[string]int
	tally *Tally
}

// bought adds a bundle to the tally as a producer trades it.
func (x indexer) bought(b economy.Bundle, factor float64) {
	for good, amount := range b {
		if amount != 0 {
			x.tally.addSpan(x.System, x.goods[good], factor*amount)
		}
	}
}

// owned gives a bundle in consumer t's own markets.
func (x indexer) owned(t int, b economy.Bundle) Sparse {
	for good, amount := range b {
		if amount == 0 {
			continue
		}
		i := x.goods[good]
		if g := i - len(x.Markets); g >= 0 {
			i = x.Public[g].First + t
		}
		x.tally.Add(i, amount)
	}
	return x.tally.Take()
}

func (x indexer) producer(p *economy.Producer) Producer {
	if p.Form == economy.Activity {
		x.bought(p.Net, 1)
		return x.newProducer(p.Name, x.tally, nil)
	}
	scale := p.Scale
	if scale == 0 {
		scale = 1
	}
	var inputs *CES
	if p.Form == economy.CES && p.Elasticity == 0 {
		x.bought(p.Inputs, -1/scale)
	} else {
		for good, weight := range p.Inputs {
			if weight != 0 {
				x.tally.Add(x.goods[good], weight)
			}
		}
		f := newCES(p.Form, p.Elasticity, x.tally.Take())
		f.LogScale -= math.Log(scale)
		inputs = &f
	}
	x.tally.addSpan(x.System, x.goods[p.Output], 1)
	return x.newProducer(p.Name, x.tally, inputs)
}

func (x indexer) consumer(t int, c *economy.Consumer) Consumer {
	return Consumer{
		Name:      c.Name,
		Endowment: x.owned(t, c.Endowment),
		Money:     c.Money,
		Tastes:    newCES(c.Form, c.Elasticity, x.owned(t, c.Weights)),
		taxRate:   c.TaxRate,
	}
}
