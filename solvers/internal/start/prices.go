// Package start finds prices and levels to start a search from, using only the
// economy's data, so that they do not depend on the goods' units.
package start

import (
	"cmp"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

const (
	// settled is the fall in a price too small to pass on to the goods made from it.
	settled = 0.98
	// maxVisits stops prices from falling for ever where production is circular.
	maxVisits = 13
	// long is the number of markets from which joint products are priced last, and
	// only if nothing else prices them. Charging each the whole cost overstates it,
	// and over a long horizon that would compound beyond the range of float64.
	long = 200
)

// Prices returns a positive price for each market. For a bad it is only a typical size.
//
// A good with a reference price has that. Any other that is owned is priced so
// that all endowments are worth the same. Then each good that can be made is
// lowered to its cheapest unit cost. Joint products each bear the whole cost: an
// even split would halve the price of durable capital in every period.
// The markets of one public good do share it, as their Lindahl prices must.
func Prices(s *market.System) []float64 { return find(s, (*pricer).lowerToCosts) }

func find(s *market.System, lower func(*pricer)) []float64 {
	n := len(s.Markets)
	buffer := make([]float64, n+s.Size()+len(s.Nodes))
	p := pricer{System: s, prices: buffer[:n:n], logs: buffer[n:]}
	worth := p.typicalEndowment()
	for i, held := range s.Endowment {
		switch {
		case s.Kinds[i] == market.Bad: // for now
		case p.given(i):
			p.prices[i] = s.Reference[i]
		default:
			p.prices[i] = worth / held
		}
	}
	if len(s.Producers) > 0 {
		lower(&p)
	}
	p.priceTheRest()
	p.sizeBads(worth)
	return p.prices
}

// A pricer holds prices that are infinite until something gives them a value.
type pricer struct {
	*market.System
	prices, logs []float64
	// split shares a cost evenly among joint products.
	split bool
	// priced and lowered note a first price, and a fall that is not yet settled.
	priced, lowered bool

	// firstUser and users list the producers that buy in each market.
	firstUser, users []int32
	visitors         []visitor // by producer
	// ready are producers to visit whose inputs all have prices. partial lack some.
	// joint are those with joint products, in an economy so large that they must wait.
	ready, partial, joint []int32
}

type visitor struct {
	unpriced, visits, outputs int32
	queued, waiting           bool // in ready, in partial
	deferred                  bool // it goes to joint, not ready
}

func (p *pricer) given(i int) bool { return p.Reference != nil && p.Reference[i] > 0 }

// typicalEndowment is the mean value of those that have reference prices, or else 1.
func (p *pricer) typicalEndowment() float64 {
	sum, count := 0.0, 0.0
	for i, price := range p.Reference {
		if value := price * p.Endowment[i]; value > 0 {
			sum, count = sum+value, count+1
		}
	}
	if count == 0 {
		return 1
	}
	return sum / count
}

// lowerToCosts visits each producer whenever one of its inputs has become
// cheaper. Goods that need one another have no first price, so when no producer
// is ready, one is priced by the inputs that it has prices for.
func (p *pricer) lowerToCosts() {
	p.listUsers()
	for {
		switch {
		case len(p.ready) > 0:
			j := p.ready[0]
			p.ready, p.visitors[j].queued = p.ready[1:], false
			p.visit(int(j), false)
		case len(p.partial) > 0:
			j := p.partial[0]
			p.partial, p.visitors[j].waiting = p.partial[1:], false
			if p.visitors[j].unpriced > 0 {
				p.visit(int(j), true)
			}
		case len(p.joint) > 0:
			j := p.joint[0]
			p.joint = p.joint[1:]
			p.visit(int(j), true)
		default:
			return
		}
	}
}

func (p *pricer) listUsers() {
	p.firstUser, p.visitors = make([]int32, len(p.prices)+2), make([]visitor, len(p.Producers))
	type use struct{ market, producer int32 }
	uses := make([]use, 0, 4*len(p.Producers))
	p.ready = make([]int32, 0, 2*len(p.Producers))
	for j := range p.Producers {
		v, outputs := &p.visitors[j], 0
		before := len(uses)
		p.Trades(&p.Producers[j], func(i int, amount float64) {
			switch {
			case p.given(i): // it will not change
			case amount > 0:
				outputs++
			default:
				uses = append(uses, use{int32(i), int32(j)})
			}
		})
		v.outputs, v.deferred = int32(outputs), outputs > 1 && len(p.prices) > long
		if outputs == 0 {
			uses = uses[:before]
			continue
		}
		for _, u := range uses[before:] {
			p.firstUser[u.market+2]++
			if math.IsInf(p.prices[u.market], 1) {
				v.unpriced++
			}
		}
		p.enqueue(int32(j))
	}
	for i := 2; i < len(p.firstUser); i++ {
		p.firstUser[i] += p.firstUser[i-1]
	}
	p.users = make([]int32, len(uses))
	for _, u := range uses { // moves each start down a place
		p.users[p.firstUser[u.market+1]] = u.producer
		p.firstUser[u.market+1]++
	}
}

func (p *pricer) enqueue(j int32) {
	switch v := &p.visitors[j]; {
	case v.deferred:
		if v.unpriced == 0 && !v.queued {
			v.queued, p.joint = true, append(p.joint, j)
		}
	case v.unpriced > 0 && !v.waiting:
		v.waiting, p.partial = true, append(p.partial, j)
	case v.unpriced == 0 && !v.queued && v.visits < maxVisits:
		v.queued, p.ready = true, append(p.ready, j)
		v.visits++
	}
}

// visit lowers the prices of producer j's outputs to its cost. If partial, it
// prices only those that have none yet.
func (p *pricer) visit(j int, partial bool) {
	producer := &p.Producers[j]
	cost := p.unitCost(producer)
	if !(cost > 0) || math.IsInf(cost, 1) {
		return
	}
	if p.split {
		cost /= float64(p.visitors[j].outputs)
	}
	lower := func(i int, amount float64) {
		price, old := cost/amount, p.prices[i]
		if !p.split && p.IsPublic(i) {
			price /= float64(len(p.Consumers))
		}
		first := math.IsInf(old, 1)
		if amount <= 0 || p.given(i) || !first && (partial || price >= old) {
			return
		}
		p.prices[i] = price
		if price >= settled*old {
			return
		}
		p.priced, p.lowered = p.priced || first, true
		for _, user := range p.users[p.firstUser[i]:p.firstUser[i+1]] {
			if first {
				p.visitors[user].unpriced--
			}
			p.enqueue(user)
		}
	}
	for k, i := range producer.Fixed.Index {
		if amount := producer.Fixed.Value[k]; amount > 0 {
			lower(i, amount)
		}
	}
	for _, f := range producer.Flows {
		if f.Amount > 0 {
			p.Leaves(f.Node, f.Amount, lower)
		}
	}
}

// unitCost is before tax, and leaves out inputs that have no price.
func (p *pricer) unitCost(producer *market.Producer) (cost float64) {
	for k, i := range producer.Fixed.Index {
		if amount := producer.Fixed.Value[k]; amount < 0 && !math.IsInf(p.prices[i], 1) {
			cost -= amount * p.prices[i]
		}
	}
	for _, f := range producer.Flows {
		if f.Amount < 0 && !math.IsInf(p.logPrice(f.Node), 1) {
			cost -= f.Amount * math.Exp(p.logs[f.Node])
		}
	}
	return cost
}

// logPrice sets and returns a good's log price. In a nest, a member without one
// takes that of the cheapest.
func (p *pricer) logPrice(good int) float64 {
	node := p.Node(good)
	if node == nil {
		p.logs[good] = math.Log(p.prices[good])
		return p.logs[good]
	}
	cheapest := math.Inf(1)
	for _, member := range node.Members {
		cheapest = min(cheapest, p.logPrice(member))
	}
	p.logs[good] = cheapest
	if !math.IsInf(cheapest, 1) {
		for _, member := range node.Members {
			if math.IsInf(p.logs[member], 1) {
				p.logs[member] = cheapest
			}
		}
		p.logs[good] = node.LogScale + node.LogIndex(p.logs)
	}
	return p.logs[good]
}

// priceTheRest gives each good that nobody owns or makes at a cost a price at
// which using it does not pay, or failing that the geometric mean of the others.
func (p *pricer) priceTheRest() {
	var missing []int
	for i, price := range p.prices {
		if math.IsInf(price, 1) {
			missing, p.prices[i] = append(missing, i), 0
		}
	}
	if missing == nil {
		return
	}
	logSum, count := 0.0, 0.0
	for _, price := range p.prices {
		if price > 0 {
			logSum, count = logSum+math.Log(price), count+1
		}
	}
	for _, i := range missing {
		for k := 0; p.firstUser != nil && k < int(p.firstUser[i+1]-p.firstUser[i]); k++ {
			net := p.Producers[p.users[int(p.firstUser[i])+k]].Fixed.Below(len(p.prices))
			if used := -net.At(i); used > 0 {
				p.prices[i] += max(0, net.Dot(p.prices)) / used
			}
		}
		if p.prices[i] == 0 {
			p.prices[i] = math.Exp(logSum / max(1, count))
		}
	}
}

// sizeBads gives each bad the value of the cheapest absorber's other flows, for
// each unit that it takes in; failing that an emitter's.
func (p *pricer) sizeBads(worth float64) {
	if !p.HasBads() {
		return
	}
	absorbing, emitting := make([]float64, len(p.prices)), make([]float64, len(p.prices))
	for j := range p.Producers {
		producer := &p.Producers[j]
		fixed := producer.Fixed.Below(len(p.prices))
		gross := p.unitCost(producer)
		for k, i := range fixed.Index {
			gross += max(0, fixed.Value[k]) * p.prices[i]
		}
		for k, i := range fixed.Index {
			least := &emitting[i]
			if fixed.Value[k] < 0 {
				least = &absorbing[i]
			}
			if size := gross / math.Abs(fixed.Value[k]); size > 0 && !math.IsInf(size, 1) && (*least == 0 || size < *least) {
				*least = size
			}
		}
	}
	for i, kind := range p.Kinds {
		if kind == market.Bad {
			p.prices[i] = cmp.Or(absorbing[i], emitting[i], worth/cmp.Or(p.Endowment[i], 1))
		}
	}
}
