// Package tables labels the price grid from tables, which is many times faster
// than evaluating the economy at each vertex.
//
// Profits, incomes and price indices are all sums with one term for each good,
// and a good's price takes only two values in a primitive set. So the terms are
// tabulated when a price takes a new value, which is seldom, and a label needs
// only a few vector additions, for eight agents at a time. Nothing is carried
// from vertex to vertex: there is no drift, and a point's label does not depend
// on the path to it.
//
// labels.go lays out the agents and applies the labelling rule, table.go holds
// the sums, rank.go breaks ties between producers, and series.go has the
// logarithm and the exponential.
//
// The kernels are written in Go (portable.go), and again in assembly with the
// same operations in the same order. Package walk says how far they round alike.
package tables

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// A Vector lists some markets, and an amount in each.
type Vector struct {
	Index []int
	Value []float64
}

// A Producer's profit is the value of its fixed vector, less the cost of its
// inputs if it has any: Scale (sum_i Inputs_i p_i^Power)^(1/Power). The weights
// sum to 1, and at Power 0 the cost is the limit, Cobb-Douglas.
type Producer struct {
	Fixed, Inputs   Vector
	Power, LogScale float64
}

// A Buyer demands Tastes_i p_i^(Power-1) of each good, times a factor that
// spends the value of Income, but is at least 0 and at most Most.
type Buyer struct {
	Income, Tastes Vector
	Power, Most    float64
}

// Labels is a [walk.Labelling] of prices. A label's source is the number of the
// most profitable producer, or else the number of producers, for demand.
type Labels struct {
	table
	set   *walk.Set
	least float64 // the least profit that counts, in steps of the grid

	// The blocks hold first the buyers, then the smooth producers, then the
	// fixed activities that found no room beside those.
	buyers, buyerBlocks int
	producers           []producer

	// mixes has the amounts that an agent takes before its factor is applied.
	// The buyers' come first: for each eight goods, for each buyer, by parity.
	mixes  [][2][lanes]float64
	uses   [][]use  // by good
	known  [][2]int // by good and parity: the price that is tabulated
	spend  []float64
	demand []float64
}

// A use is a place in mixes that holds weight times a price's power, over the price.
type use struct {
	mix, lane int32
	power     int32 // which of the price's powers
	weight    float64
}

type producer struct {
	label  []float64
	inputs []input
	factor *float64 // what turns the mix into the inputs for a unit of output
}

type input struct {
	good  int
	mix   int
	fixed float64 // the label's entry before the input is added
}

// New lays out the tables for n markets.
func New(n int, producers []Producer, buyers []Buyer) *Labels {
	var smooth, fixed []int
	for j, p := range producers {
		if p.Inputs.Index != nil {
			smooth = append(smooth, j)
		} else {
			fixed = append(fixed, j)
		}
	}
	buyerBlocks, smoothBlocks := blocksFor(len(buyers), lanes), blocksFor(len(smooth), lanes)
	// In a smooth block, each lane without inputs can hold a fixed activity.
	beside := smoothBlocks * lanes
	nonlinear := buyerBlocks + smoothBlocks
	l := &Labels{
		table:  newTable(n, nonlinear, nonlinear+blocksFor(max(len(producers)-beside, 0), 2*lanes)),
		buyers: len(buyers), buyerBlocks: buyerBlocks, producers: make([]producer, len(producers)),
		mixes: make([][2][lanes]float64, blocksFor(n, lanes)*len(buyers)), uses: make([][]use, n), known: make([][2]int, n),
		spend: walk.Aligned(buyerBlocks * lanes), demand: walk.Aligned(walk.Padded(n)),
	}
	for t, b := range buyers {
		l.addBuyer(t, b)
	}
	labels := walk.Aligned(len(producers) * len(l.demand))
	for place, j := range append(smooth, fixed...) {
		l.producers[j].label = labels[j*len(l.demand):][:len(l.demand)]
		if place < beside {
			l.addProducer(j, producers[j], buyerBlocks+place/lanes, place%lanes)
		} else {
			l.addProducer(j, producers[j], nonlinear+(place-beside)/(2*lanes), (place-beside)%(2*lanes))
		}
	}
	return l
}

func (l *Labels) addBuyer(t int, b Buyer) {
	block, lane := t/lanes, t%lanes
	l.weigh(block, lane, b.Income)
	l.weigh(block, lanes+lane, b.Tastes)
	l.blocks[block].power[lane], l.blocks[block].most[lane] = b.Power, b.Most
	for k, i := range b.Tastes.Index {
		l.uses[i] = append(l.uses[i], use{int32(i/lanes*l.buyers + t), int32(i % lanes), int32(t), b.Tastes.Value[k]})
	}
}

func (l *Labels) addProducer(j int, from Producer, block, lane int) {
	p, b := &l.producers[j], &l.blocks[block]
	b.producer[lane] = uint64(j)
	l.weigh(block, lane, from.Fixed)
	for k, i := range from.Fixed.Index {
		p.label[i] = -from.Fixed.Value[k]
	}
	if from.Inputs.Index == nil {
		return
	}
	l.weigh(block, lanes+lane, from.Inputs)
	p.factor, b.power[lane], b.logScale[lane] = &b.factor[lane], from.Power, from.LogScale*math.Log2E
	power := block*lanes + lane
	if from.Power == 0 {
		b.logarithmic[lane], power = 1, l.nonlinear*lanes // the power that is always 1
	} else {
		b.logarithmic[lane], b.root[lane] = 0, 1/from.Power
	}
	for k, i := range from.Inputs.Index {
		if k%lanes == 0 {
			l.mixes = append(l.mixes, [2][lanes]float64{})
		}
		mix := len(l.mixes) - 1
		p.inputs = append(p.inputs, input{i, mix, p.label[i]})
		l.uses[i] = append(l.uses[i], use{int32(mix), int32(k % lanes), int32(power), from.Inputs.Value[k]})
	}
}

// Start tabulates the prices of a walk's first set.
func (l *Labels) Start(set *walk.Set, size int) {
	l.set, l.least = set, LeastProfit*float64(size)
	l.reserve(size)
	for i := range l.known {
		l.Moved(i)
	}
}

// Moved tabulates good i's new price.
func (l *Labels) Moved(i int) {
	k := l.set.Low(i)
	if k == 0 || l.known[i][k&1] == k { // a vertex with a price of 0 has a unit label
		k++
	} else if l.known[i][(k+1)&1] != k+1 {
		l.setPrice(i, k+1)
	}
	l.setPrice(i, k)
}

func (l *Labels) setPrice(i, k int) {
	l.known[i][k&1] = k
	powers, inverse := l.powersOf(k), 1/float64(k)
	l.tabulate(i, k&1, float64(k), powers)
	for _, u := range l.uses[i] {
		l.mixes[u.mix][k&1][u.lane&(lanes-1)] = u.weight * powers[u.power] * inverse
	}
}

// Label labels vertex j.
func (l *Labels) Label(j int) (walk.Source, []float64) {
	odd := l.set.Odd(j)
	if len(l.producers) > 0 {
		if best, ok := winner(l.bestRank(odd), l.least); ok {
			p := &l.producers[best]
			for k, in := range p.inputs {
				parity := odd[in.good>>6] >> (in.good & 63) & 1
				p.label[in.good] = float64(*p.factor*l.mixes[in.mix][parity][k&(lanes-1)]) + in.fixed
			}
			return walk.Source(best), p.label
		}
	}
	l.sumDemand(odd)
	return walk.Source(len(l.producers)), l.demand
}
