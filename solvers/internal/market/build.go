package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/forms"
	"github.com/walraslab/walraslab/internal/names"
	"github.com/walraslab/walraslab/internal/taxbase"
	"github.com/walraslab/walraslab/solvers/internal/linear"
)

// A builder resolves the names of one economy.
type builder struct {
	*System
	from *economy.Economy
	// goods numbers each private good or bad as its market. The public ones follow on.
	goods   names.Index
	private int // how many are private
	// sums gathers amounts by number, and fixed a producer's by market.
	sums, fixed *linear.Accumulator

	rooms map[room]int // their markets
	// publicSums has the node for all of a public good's markets, or 0 until it is needed.
	publicSums []int

	taxIndex [economy.OnPurchases + 1]taxbase.Index
	levies   []Levy // by tax, without base and coefficient; Fund is None for a tax of 0
	wedges   map[wedge]int
}

// A room is a consumer's tolerance of a private bad.
type room struct{ bad, consumer int }

// New indexes an economy that has passed its Check.
func New(e *economy.Economy) *System {
	b := newBuilder(e)
	b.addRooms()
	shares := b.layOutFunds()
	b.Producers = make([]Producer, len(e.Producers))
	b.fixed = linear.NewAccumulator(b.Size())
	for j := range e.Producers {
		b.setProducer(&b.Producers[j], &e.Producers[j])
	}
	for t := range e.Consumers {
		b.setConsumer(t, shares[t])
	}
	b.addBearing()
	b.addUnemployment()
	if e.World != nil && len(e.World.Prices) > 0 {
		b.World = b.world(e.World)
	}
	b.link(b.fixed)
	return b.System
}

func newBuilder(e *economy.Economy) *builder {
	s := &System{Markets: e.Markets(), Consumers: make([]Consumer, len(e.Consumers)), Government: len(e.Consumers) - 1}
	s.Kinds = make([]Kind, len(s.Markets))
	nodes := len(e.Consumers) // unless there are nests or taxes
	for j := range e.Producers {
		if e.Producers[j].Form != economy.Activity {
			nodes++
		}
	}
	s.Nodes = make([]Node, 0, nodes)
	b := &builder{System: s, from: e, private: len(e.Goods) + len(e.Bads)}
	b.goods = names.IndexOf(e.Goods, e.Bads, e.PublicGoods, e.PublicBads)
	b.sums = linear.NewAccumulator(b.goods.Len())
	for i := len(e.Goods); i < b.private; i++ {
		s.Kinds[i] = Bad
	}
	for g := range b.goods.Len() - b.private {
		s.Public = append(s.Public, PublicGood{b.goods.Name(b.private + g), b.private + g*len(e.Consumers)})
	}
	for i := b.private + len(e.PublicGoods)*len(e.Consumers); i < len(s.Markets); i++ {
		s.Kinds[i] = PublicBad
	}
	b.publicSums = make([]int, len(s.Public))
	for t := range e.Consumers {
		if e.Consumers[t].Name == e.Government {
			s.Government = t
		}
	}
	return b
}

// number returns that of one of the economy's goods.
func (b *builder) number(name string) int {
	g, _ := b.goods.Find(name)
	return g
}

// sorted returns a bundle by its goods' numbers, without its zeros.
func (b *builder) sorted(bundle economy.Bundle) linear.Vector {
	if len(bundle) == 0 {
		return linear.Vector{}
	}
	for name, amount := range bundle {
		if amount != 0 {
			b.sums.Add(b.number(name), amount)
		}
	}
	return b.sums.Take()
}

// market returns consumer t's own market in good g.
func (b *builder) market(g, t int) int {
	if g < b.private {
		return g
	}
	return b.Public[g-b.private].First + t
}

func (b *builder) isBad(g int) bool { return b.Kinds[b.market(g, 0)] != Good }

// addFixed adds an untaxed amount of good g to the fixed vector. A producer
// trades in all of a public good's markets, and a public bad uses up room.
func (b *builder) addFixed(g int, amount float64) {
	if g < b.private {
		b.fixed.Add(g, amount)
		return
	}
	if b.isBad(g) {
		amount = -amount
	}
	for t := range b.Consumers {
		b.fixed.Add(b.market(g, t), amount)
	}
}

func (b *builder) setProducer(p *Producer, from *economy.Producer) {
	p.Name, p.Calibrated = from.Name, from.Form == economy.Calibrated
	inputs := side{builder: b, on: economy.OnInputs, agent: from.Name, consumer: None}
	outputs := side{builder: b, on: economy.OnOutputs, agent: from.Name, consumer: None}
	// trade adds a fixed amount of a good: to the fixed vector, unless it is taxed.
	trade := func(g int, amount float64) {
		s := &outputs
		if amount < 0 {
			s = &inputs
		}
		if taxes := s.taxesOn(g); taxes != nil {
			p.Flows = append(p.Flows, Flow{Node: s.priced(g, taxes, 1), Amount: amount})
		} else {
			b.addFixed(g, amount)
		}
	}
	tradeAll := func(bundle economy.Bundle, factor float64) {
		if len(b.Taxes) == 0 { // with no nodes to number, the order is of no account
			for name, amount := range bundle {
				if amount != 0 {
					b.addFixed(b.number(name), factor*amount)
				}
			}
			return
		}
		v := b.sorted(bundle)
		for k, g := range v.Index {
			trade(g, factor*v.Value[k])
		}
	}

	scale := from.Scale
	if scale == 0 {
		scale = 1
	}
	switch {
	case from.Form == economy.Calibrated:
		inputs.calibrate(from.ReferencePrices, from.Nests)
		outputs.calibrate(from.ReferencePrices, from.Nests)
		inputs.addTopLevel(p, nest{"", from.Inputs, from.Elasticity}, trade)
		outputs.addTopLevel(p, nest{"", from.Outputs, -from.Transformation}, trade)
	case from.Form == economy.Activity:
		tradeAll(from.Net, 1)
	case from.Form == economy.CES && from.Elasticity == 0:
		tradeAll(from.Inputs, -1/scale)
	default:
		f := inputs.weighted(from.Form, from.Elasticity, from.Inputs)
		f.LogScale -= math.Log(scale)
		p.Flows = append(p.Flows, Flow{Node: b.addNode(Node{CES: f}), Amount: -1})
	}
	if from.Output != "" {
		trade(b.number(from.Output), 1)
	}
	if len(from.Emits) > 0 {
		tradeAll(from.Emits, 1)
	}
	p.Fixed = b.fixed.Take()
	p.OwnUse = b.ownUse(from, p)
}

// ownUse finds an output of the top level that the producer's own fixed inputs swallow.
func (b *builder) ownUse(from *economy.Producer, p *Producer) (own *OwnUse) {
	if p.Smooth() {
		return nil
	}
	check := func(name string, made float64) {
		i := b.market(b.number(name), 0)
		k, fixed := slices.BinarySearch(p.Fixed.Index, i)
		if made > 0 && fixed && p.Fixed.Value[k] <= 0 && (own == nil || i < own.Market) {
			own = &OwnUse{i, made, made - p.Fixed.Value[k]}
		}
	}
	if from.Output != "" {
		check(from.Output, 1)
	}
	for name, made := range from.Outputs {
		check(name, made)
	}
	return own
}

// setConsumer builds consumer t, who has the given shares of funds.
func (b *builder) setConsumer(t int, shares []member) {
	from, c := &b.from.Consumers[t], &b.Consumers[t]
	c.Name, c.Money, c.TaxRate = from.Name, from.Money, from.TaxRate
	c.FixedPurchases, c.Calibrated = None, from.Form == economy.Calibrated
	purchases := side{builder: b, on: economy.OnPurchases, agent: from.Name, consumer: t}
	if fixed := b.sorted(from.FixedPurchases); len(fixed.Index) > 0 {
		members := make([]member, len(fixed.Index))
		for k, g := range fixed.Index {
			members[k] = member{purchases.priced(g, purchases.taxesOn(g), 1), fixed.Value[k]}
		}
		c.FixedPurchases = b.addNode(Node{CES: fixedProportions(members)})
	}
	var tastes forms.CES
	if c.Calibrated {
		purchases.calibrate(from.ReferencePrices, from.Nests)
		var value float64
		tastes, value = purchases.index(nest{"", from.Purchases, from.Elasticity})
		tastes.LogScale += math.Log(value) // so that utility is 1 at the benchmark
	} else {
		tastes = purchases.weighted(from.Form, from.Elasticity, from.Weights)
	}
	c.Tastes = b.addNode(Node{CES: tastes, Budget: true})

	for name, amount := range from.Endowment {
		if i := b.market(b.number(name), t); amount != 0 && b.Kinds[i] != PublicBad {
			b.fixed.Add(i, amount)
		}
	}
	shares, tolerances := b.addTolerances(t, shares)
	c.Endowment, c.Untaxed, c.Tolerances = b.fixed.Take(), vectorOf(shares), vectorOf(tolerances)
}

// addTolerances gives consumer t their room for bads. That for a private bad joins their
// untaxed holdings. That for a public one joins the fixed vector, and is also returned.
func (b *builder) addTolerances(t int, untaxed []member) (all, public []member) {
	from := &b.from.Consumers[t]
	if len(from.Tolerance) == 0 { // ranging over an empty map is not free
		return untaxed, nil
	}
	for name, limit := range from.Tolerance {
		if g := b.number(name); g < b.private {
			untaxed = append(untaxed, member{b.rooms[room{g, t}], limit})
		} else {
			b.fixed.Add(b.market(g, t), limit-from.Endowment[name])
			public = append(public, member{b.market(g, t), limit})
		}
	}
	return untaxed, public
}

func (b *builder) addNode(n Node) (good int) {
	b.Nodes = append(b.Nodes, n)
	return b.Size() + len(b.Nodes) - 1
}

// addRooms adds a hidden market for each tolerance of a private bad.
func (b *builder) addRooms() {
	if len(b.from.Bads) == 0 {
		return
	}
	b.rooms = map[room]int{}
	for t, c := range b.from.Consumers {
		for _, g := range b.sorted(c.Tolerance).Index {
			if g < b.private {
				b.rooms[room{g, t}] = len(b.Markets)
				b.Markets, b.Kinds = append(b.Markets, c.Name+"'s room for "+b.goods.Name(g)), append(b.Kinds, Room)
			}
		}
	}
}

// addBearing adds the hidden activity that goes with each room.
func (b *builder) addBearing() {
	first, firstRoom := len(b.Producers), len(b.Markets)-len(b.rooms)
	b.Producers = append(b.Producers, make([]Producer, len(b.rooms))...)
	for r, i := range b.rooms {
		b.Producers[first+i-firstRoom] = Producer{
			Name:  b.Consumers[r.consumer].Name + " bearing " + b.goods.Name(r.bad),
			Fixed: linear.Vector{Index: []int{r.bad, i}, Value: []float64{-1, -1}},
			Role:  Bearing, Market: r.bad, Owner: r.consumer,
		}
	}
}
