package market

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A Point is what the agents of a System choose at some prices. It is a
// workspace: [Point.At] overwrites it, and allocates nothing.
//
// Where an agent would take an unlimited amount of a free good, the Point
// shows none taken, as the report does, and its residual is infinite.
type Point struct {
	Prices []float64
	// Demand is the consumers' and the outside demand, times DemandScale.
	Demand []float64
	// DemandScale is 1 unless outside demand is unfunded.
	DemandScale float64
	// Incomes are what the consumers have left to spend on themselves.
	Incomes []float64
	// Profits are the producers', at unit level.
	Profits []float64

	system *System
	// paid extends Prices with each public good's sum; logs and inverses are its.
	paid, logs, inverses []float64
	// spread is the largest size of a log price: infinite if a good is free.
	spread float64

	buyers []buyer // the consumers, then the producers
	nets   []Sparse
	powers []float64 // backs the mixes of the curved buyers, for one call of Exp
	smooth []int     // the producers that have a choice
	costs  []float64 // theirs, while they are worked out

	sold, bought []float64
	slopes       outerSum
}

// A buyer is an agent's choice among the goods of a ces form.
type buyer struct {
	form *CES // nil for a fixed activity
	// mix is the amount of each good bought with one unit of spending.
	mix []float64
	// base is the log price that powers were taken relative to.
	base float64
	// cost is a producer's unit cost.
	cost float64
	// repaid is the part of a consumer's debts that they can pay.
	repaid float64
	// unlimited says that a free good leaves the agent with no best choice.
	unlimited bool
}

// MaxExponent keeps a power, times any sensible weight, within float64's range.
const MaxExponent = 200

// NewPoint returns a workspace for evaluating s.
func (s *System) NewPoint() *Point {
	n, goods := len(s.Markets), len(s.Markets)+len(s.Public)
	pt := &Point{system: s, buyers: make([]buyer, len(s.Consumers)+len(s.Producers)), nets: make([]Sparse, len(s.Producers))}
	size, curved, smooth := 3*goods+3*n+len(pt.buyers), 0, 0
	for t := range s.Consumers {
		pt.buyers[t].form = &s.Consumers[t].Tastes
	}
	for j := range s.Producers {
		if p := &s.Producers[j]; p.Smooth() {
			pt.producer(j).form = p.Inputs
			size, smooth = size+len(p.Fixed.Index)+1, smooth+1
		}
	}
	for i := range pt.buyers {
		if f := pt.buyers[i].form; f != nil {
			size += len(f.Goods)
			if f.curved() {
				curved += len(f.Goods)
			}
		}
	}
	pt.slopes.terms = len(pt.buyers)
	pool := vec.NewPool(size)
	pt.paid, pt.logs, pt.inverses = pool.Take(goods), pool.Take(goods), pool.Take(goods)
	pt.Prices, pt.Demand, pt.sold, pt.bought = pt.paid[:n:n], pool.Take(n), pool.Take(n), pool.Take(n)
	pt.Incomes, pt.Profits, pt.powers = pool.Take(len(s.Consumers)), pool.Take(len(s.Producers)), pool.Take(curved)
	powers := vec.Pool(pt.powers)
	for i := range pt.buyers {
		if b := &pt.buyers[i]; b.form != nil && b.form.curved() {
			b.mix = powers.Take(len(b.form.Goods))
		} else if b.form != nil {
			b.mix = pool.Take(len(b.form.Goods))
		}
	}
	pt.smooth, pt.costs = make([]int, 0, smooth), pool.Take(smooth)
	for j := range s.Producers {
		pt.nets[j] = s.Producers[j].Fixed
		if s.Producers[j].Smooth() {
			pt.smooth, pt.nets[j].Value = append(pt.smooth, j), pool.Take(len(pt.nets[j].Index))
		}
	}
	return pt
}

func (pt *Point) producer(j int) *buyer { return &pt.buyers[len(pt.system.Consumers)+j] }

// Net returns producer j's net output at unit level.
func (pt *Point) Net(j int) *Sparse { return &pt.nets[j] }

// At evaluates the closed economy at the given prices, which need not sum to 1.
func (pt *Point) At(prices []float64) { pt.at(prices, 0) }

// at is At for consumers who also share a gain from trade.
func (pt *Point) at(prices []float64, gain float64) {
	pt.setPrices(prices)
	for i := range pt.buyers {
		if b := &pt.buyers[i]; b.form != nil && b.form.curved() {
			pt.setExponents(b)
		}
	}
	vec.Exp(pt.powers, pt.powers)
	pt.consume(gain)
	if len(pt.smooth) > 0 {
		pt.produce()
	}
	pt.ValueNets(pt.Profits, pt.Prices)
}

func (pt *Point) setPrices(prices []float64) {
	copy(pt.Prices, prices)
	for g := len(pt.Prices); g < len(pt.paid); g++ {
		first, count := pt.system.span(g)
		pt.paid[g] = 0
		for _, p := range pt.Prices[first : first+count] {
			pt.paid[g] += p
		}
	}
	vec.Log(pt.logs, pt.paid)
	pt.spread = 0
	for i, p := range pt.paid {
		if size := math.Abs(pt.logs[i]); size > pt.spread {
			pt.spread = size
		}
		pt.inverses[i] = 0
		if p > 0 {
			pt.inverses[i] = 1 / p
		}
	}
}

// setExponents fills b.mix with the logs of the powers p^(1-e).
func (pt *Point) setExponents(b *buyer) {
	r, logs, mix := 1-b.form.E, pt.logs, b.mix[:len(b.form.Goods)]
	if math.Abs(r)*pt.spread <= MaxExponent {
		b.base = 0
		for k, i := range b.form.Goods {
			mix[k] = r * logs[i]
		}
		return
	}
	b.base = b.form.dominant(logs)
	for k, i := range b.form.Goods {
		mix[k] = math.Inf(-1)
		if pt.paid[i] > 0 {
			mix[k] = r * (logs[i] - b.base)
		}
	}
}

// choose fills b.mix up to a factor, and returns what that mix would cost.
func (pt *Point) choose(b *buyer) (cost float64) {
	f, inverses := b.form, pt.inverses
	mix, weights := b.mix[:len(f.Goods)], f.Weights[:len(f.Goods)]
	switch f.E {
	case 0:
		copy(mix, weights)
		return Sparse{f.Goods, weights}.Dot(pt.paid)
	case 1:
		for k, i := range f.Goods {
			mix[k] = weights[k] * inverses[i]
		}
		return 1
	}
	for k, i := range f.Goods {
		share := weights[k] * mix[k]
		cost += share
		mix[k] = share * inverses[i]
	}
	return cost
}

// spend scales a mix that costs the given amount to cost 1.
func (b *buyer) spend(cost float64) {
	factor := 0.0
	if cost > 0 {
		factor = 1 / cost
	}
	vec.Scale(b.mix, factor)
}

func (pt *Point) freeGoods(f *CES) int {
	if !math.IsInf(pt.spread, 1) {
		return 0
	}
	return f.freeGoods(pt.logs)
}

func (pt *Point) consume(gain float64) {
	s := pt.system
	clear(pt.Demand)
	for t := range s.Consumers {
		c, b := &s.Consumers[t], &pt.buyers[t]
		income := dot(c.Claims.Index, c.Claims.Value, pt.Prices) + c.tradeShare*gain
		b.repaid = 1
		if owed := dot(c.Debts.Index, c.Debts.Value, pt.Prices); owed > 0 && owed > income {
			b.repaid, income = income/owed, 0
		} else {
			income -= owed
		}
		pt.Incomes[t] = income
		b.spend(pt.choose(b))
		addTo(pt.Demand, income, b.form.Goods, b.mix)
		addTo(pt.Demand, b.repaid, c.Debts.Index, c.Debts.Value)
		b.unlimited = b.form.insatiable(pt.freeGoods(b.form), income > 0)
	}
	pt.DemandScale = 1
	if s.Unfunded() {
		if wealth := vec.Dot(s.Endowment, pt.Prices); wealth > 0 {
			pt.DemandScale = wealth / (wealth + vec.Dot(s.Outside, pt.Prices))
		}
		for i, outside := range s.Outside {
			pt.Demand[i] = (pt.Demand[i] + outside) * pt.DemandScale
		}
	}
}

// produce finds the smooth producers' cheapest inputs. It goes in stages, so
// that all their unit costs share one call of Log and one of Exp.
func (pt *Point) produce() {
	costs := pt.costs
	for k, j := range pt.smooth {
		b := pt.producer(j)
		costs[k], b.unlimited = pt.choose(b), pt.freeGoods(b.form) > 0
		b.spend(costs[k])
	}
	vec.Log(costs, costs)
	for k, j := range pt.smooth {
		b := pt.producer(j)
		if f, r := b.form, 1-b.form.E; b.unlimited || math.Abs(r) < NearOne {
			costs[k] = f.LogScale + f.logIndex(pt.logs)
		} else {
			costs[k] = f.LogScale + b.base + costs[k]/r
		}
	}
	vec.Exp(costs, costs)
	for k, j := range pt.smooth {
		pt.producer(j).cost = costs[k]
		pt.setNet(j)
	}
}

func (pt *Point) setNet(j int) {
	p, b, net := &pt.system.Producers[j], pt.producer(j), pt.nets[j].Value
	copy(net, p.Fixed.Value)
	for k, good := range b.form.Goods {
		_, count := pt.system.span(good)
		for slot := p.slots[k]; slot < p.slots[k]+count; slot++ {
			net[slot] -= b.cost * b.mix[k]
		}
	}
}

// Supply sets dst to the endowment plus the producers' net output at the given levels.
func (pt *Point) Supply(dst, levels []float64) {
	copy(dst, pt.system.Endowment)
	pt.AddNets(dst, 1, levels)
}

// AddNets adds to dst factor times the producers' net output at the given levels.
func (pt *Point) AddNets(dst []float64, factor float64, levels []float64) {
	for j, level := range levels {
		if level != 0 {
			index, values := pt.nets[j].Index, pt.nets[j].Value
			for k, i := range index {
				dst[i] += factor * level * values[k]
			}
		}
	}
}

// ValueNets sets dst to the value of each producer's net output at prices p.
func (pt *Point) ValueNets(dst, p []float64) {
	for j := range pt.nets {
		index, values, sum := pt.nets[j].Index, pt.nets[j].Value, 0.0
		for k, i := range index {
			sum += values[k] * p[i]
		}
		dst[j] = sum
	}
}
