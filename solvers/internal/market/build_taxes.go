package market

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers/internal/linear"
)

// layOutFunds numbers the funds and tax factors, and returns each consumer's
// shares of the funds. Taxes that are shared out alike have one fund, and each
// price floor has its own, after those.
func (b *builder) layOutFunds() (shares [][]member) {
	shares = make([][]member, len(b.Consumers))
	if len(b.from.Taxes)+len(b.from.PriceFloors) == 0 {
		return shares
	}
	addFund := func(weights linear.Vector) (fund int) {
		fund, sum := len(b.Markets)+b.Funds, 0.0
		for _, weight := range weights.Value {
			sum += weight
		}
		for k, t := range weights.Index {
			shares[t] = append(shares[t], member{fund, weights.Value[k] / sum})
		}
		b.Funds++
		return fund
	}
	consumers := make(map[string]int, len(b.Consumers))
	for t, c := range b.from.Consumers {
		consumers[c.Name] = t
	}
	funds := map[string]int{}
	for k, tax := range b.from.Taxes {
		b.Taxes = append(b.Taxes, tax.Name)
		b.taxIndex[tax.On].Add(k, tax.PaidBy, tax.Goods)
		b.levies = append(b.levies, Levy{Tax: k, Fund: None, Factor: None})
		if tax.Rate == 0 && tax.Charge == 0 {
			continue
		}
		weights := b.recipients(tax.Revenue, consumers)
		key := fmt.Sprint(weights)
		if _, known := funds[key]; !known {
			funds[key] = addFund(weights)
		}
		b.levies[k].Fund = funds[key]
	}
	for _, owners := range b.floorOwners() {
		addFund(vectorOf(owners))
	}
	b.layOutYields(consumers)
	return shares
}

// recipients returns a tax's weights by consumer.
func (b *builder) recipients(revenue map[string]float64, consumers map[string]int) linear.Vector {
	var weights []member
	for name, weight := range revenue {
		if weight > 0 {
			weights = append(weights, member{consumers[name], weight})
		}
	}
	if weights == nil {
		weights = []member{{b.Government, 1}}
	}
	return vectorOf(weights)
}

// layOutYields gives each consumer that taxes adjust for a factor, which starts
// at the least-squares fit of factor * rate to the benchmark rates.
func (b *builder) layOutYields(consumers map[string]int) {
	factors, squares := map[string]int{}, []float64{}
	for k, tax := range b.from.Taxes {
		if tax.AdjustsFor == "" {
			continue
		}
		y, known := factors[tax.AdjustsFor]
		if !known {
			y, factors[tax.AdjustsFor] = len(b.Yields), len(b.Yields)
			b.Yields, squares = append(b.Yields, Yield{Consumer: consumers[tax.AdjustsFor]}), append(squares, 0)
		}
		b.levies[k].Factor = len(b.Markets) + b.Funds + y
		b.Yields[y].Start += tax.Rate * tax.BenchmarkRate
		squares[y] += tax.Rate * tax.Rate
	}
	for y, square := range squares {
		if square > 0 {
			b.Yields[y].Start /= square
		}
	}
}

// flooredGoods returns the markets that have a price floor, in order.
func (b *builder) flooredGoods() (markets []int) {
	for name := range b.from.PriceFloors {
		markets = append(markets, b.number(name))
	}
	slices.Sort(markets)
	return markets
}

// floorOwners returns, for each floored good, who holds how much of it after the income tax.
func (b *builder) floorOwners() [][]member {
	markets := b.flooredGoods()
	owners := make([][]member, len(markets))
	for t, c := range b.from.Consumers {
		for name, amount := range c.Endowment {
			if k, floored := slices.BinarySearch(markets, b.number(name)); floored && amount > 0 {
				owners[k] = append(owners[k], member{t, amount * (1 - c.TaxRate)}, member{b.Government, amount * c.TaxRate})
			}
		}
	}
	return owners
}

// addUnemployment adds the hidden producer of each price floor. It buys the good,
// and the owners' fund pays it the floor's value for each unit.
func (b *builder) addUnemployment() {
	markets := b.flooredGoods()
	if markets == nil {
		return
	}
	held := make([]float64, len(b.Markets))
	for t := range b.Consumers {
		b.Consumers[t].Endowment.AddTo(held, 1)
	}
	for k, i := range markets {
		var subsidy Node
		fund, floor := len(b.Markets)+b.Funds-len(markets)+k, b.sorted(b.from.PriceFloors[b.goods.Name(i)])
		for l, base := range floor.Index {
			subsidy.Levies = append(subsidy.Levies, Levy{Tax: None, Fund: fund, Factor: None, Base: base, Coefficient: -floor.Value[l]})
		}
		b.Producers = append(b.Producers, Producer{
			Name:  "unemployment of " + b.goods.Name(i),
			Fixed: linear.Vector{Index: []int{i}, Value: []float64{-1}},
			Flows: []Flow{{Node: b.addNode(subsidy), Amount: -1}},
			Role:  Unemployment, Market: i, Limit: held[i],
		})
	}
}

// allTaxesOn returns the taxes on the side's flow of good g. None falls on a bad.
func (s *side) allTaxesOn(g int) []int {
	if s.taxIndex[s.on].Empty() || s.isBad(g) {
		return nil
	}
	return s.taxIndex[s.on].On(s.agent, s.goods.Name(g))
}

// taxesOn leaves out the taxes of 0, and is nil if that leaves none.
func (s *side) taxesOn(g int) []int {
	taxes := slices.DeleteFunc(s.allTaxesOn(g), func(tax int) bool { return s.levies[tax].Fund == None })
	if len(taxes) == 0 {
		return nil
	}
	return taxes
}

// A wedge is some units of a good with taxes on it. All who face the same share one node.
type wedge struct {
	good  int
	units float64
	on    economy.TaxBase
	taxes string // their numbers, packed
}

// priced returns what stands for some units of good g, after the given taxes.
func (s *side) priced(g int, taxes []int, units float64) int {
	key := wedge{good: s.untaxed(g), units: units}
	if taxes == nil && units == 1 {
		return key.good
	}
	var packed []byte
	for _, tax := range taxes {
		packed, key.on = binary.AppendUvarint(packed, uint64(tax)), s.on
	}
	key.taxes = string(packed)
	if node, known := s.wedges[key]; known {
		return node
	}
	node := Node{CES: fixedProportions([]member{{key.good, units}})}
	for _, k := range taxes {
		tax, levy := &s.from.Taxes[k], s.levies[k]
		levy.Base, levy.Coefficient = key.good, s.sign()*units*tax.Rate
		if tax.ChargeIn != "" {
			levy.Base, levy.Coefficient = s.number(tax.ChargeIn), s.sign()*units*tax.Charge
		}
		node.Levies = append(node.Levies, levy)
	}
	if s.wedges == nil {
		s.wedges = map[wedge]int{}
	}
	s.wedges[key] = s.addNode(node)
	return s.wedges[key]
}
