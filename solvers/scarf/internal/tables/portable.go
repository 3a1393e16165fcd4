package tables

import (
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// raiseGo writes the functions of price k in the nonlinear sums into powers.
func (t *table) raiseGo(powers []float64, k float64) {
	log := log2(k)
	for i := range t.nonlinear * lanes {
		b, lane := &t.blocks[i/lanes], i%lanes
		switch {
		case b.logarithmic[lane] == 1:
			powers[i] = log
		case b.power[lane] == 0:
			powers[i] = 1
		default:
			powers[i] = exp2(b.power[lane] * log)
		}
	}
}

// tabulateGo sets a good's terms at its price k, which has the given parity,
// and the sums that they are part of. Each is that of two pairs of goods.
func (t *table) tabulateGo(good, parity int, k float64, powers []float64) {
	own := good & (group - 1)
	mate, far := own^1, own&2^2
	for b := range t.blocks {
		c := &t.cells[b*t.groups+good/group]
		terms, weights := &c.terms[own][parity], &c.weights[own]
		for lane, weight := range weights {
			terms[lane] = weight * k
		}
		if b < t.nonlinear {
			for lane, power := range (*[lanes]float64)(powers[b*lanes:]) {
				terms[lanes+lane] = weights[lanes+lane] * power
			}
		}
		for m := range 2 {
			c.addPairs(parity<<own|m<<mate, far, terms, &c.terms[mate][m])
		}
	}
}

// addPairs sets the four sums in which one pair of goods has the given parities
// and terms. The other pair are goods far and far+1.
func (c *cell) addPairs(parities, far int, x, y *row) {
	u, v := &c.terms[far], &c.terms[far+1]
	s0, s1, s2, s3 := &c.sums[parities], &c.sums[parities|1<<far], &c.sums[parities|2<<far], &c.sums[parities|3<<far]
	for lane := range x {
		near, u0, u1, v0, v1 := x[lane]+y[lane], u[0][lane], u[1][lane], v[0][lane], v[1][lane]
		s0[lane], s1[lane], s2[lane], s3[lane] = near+(u0+v0), near+(u1+v0), near+(u0+v1), near+(u1+v1)
	}
}

// sumGo writes the sums of a block's cells, at the vertex whose odd prices are
// given, into dst. It takes half a row at a time, which fits in registers.
func sumGo(dst *row, cells []cell, odd []uint64) {
	for first := 0; first < len(dst); first += lanes {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		var parities uint64
		for g := range cells {
			if g%(64/group) == 0 {
				parities = odd[g/(64/group)]
			}
			r := (*[lanes]float64)(cells[g].sums[parities%(1<<group)][first:])
			parities >>= group
			s0, s1, s2, s3 = s0+r[0], s1+r[1], s2+r[2], s3+r[3]
			s4, s5, s6, s7 = s4+r[4], s5+r[5], s6+r[6], s7+r[7]
		}
		d := (*[lanes]float64)(dst[first:])
		d[0], d[1], d[2], d[3], d[4], d[5], d[6], d[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

func (t *table) cellsOf(block int) []cell { return t.cells[block*t.groups:][:t.groups] }

// bestRankGo returns the rank of the most profitable producer at a vertex, and
// leaves each smooth producer's factor in its block.
func (l *Labels) bestRankGo(odd []uint64) (best float64) {
	var sums row
	for i := l.buyerBlocks; i < len(l.blocks); i++ {
		b, profits := &l.blocks[i], sums[:]
		sum(&sums, l.cellsOf(i), odd)
		if i < l.nonlinear {
			profits = sums[:lanes]
			for lane, s := range sums[lanes:] {
				if b.logarithmic[lane] == 0 && b.root[lane] == 0 {
					continue // no inputs
				}
				cost := exp2(vec.MulAdd(b.root[lane], log2(s), vec.MulAdd(b.logarithmic[lane], s, b.logScale[lane])))
				profits[lane] -= cost
				b.factor[lane] = cost * (1 / vec.MulAdd(1-b.logarithmic[lane], s, b.logarithmic[lane]))
			}
		}
		for lane, profit := range profits {
			if profit > 0 {
				best = higher(best, rank(profit, b.producer[lane]))
			}
		}
	}
	return best
}

// sumDemandGo sets demand to the buyers' at a vertex.
func (l *Labels) sumDemandGo(odd []uint64) {
	var sums row
	for t := range l.buyers {
		if t%lanes == 0 {
			sum(&sums, l.cellsOf(t/lanes), odd)
		}
		l.spend[t] = min(higher(0, sums[t%lanes]/sums[lanes+t%lanes]), l.blocks[t/lanes].most[t%lanes])
	}
	for first := 0; first < len(l.known); first += lanes / 2 {
		l.mixGoods(first, odd[first/64]>>(first%64))
	}
}

// mixGoods sets the demand for four goods, whose parities are the lowest bits.
func (l *Labels) mixGoods(first int, parities uint64) {
	mixes := l.mixes[first/lanes*l.buyers:][:l.buyers]
	spend, lane := l.spend[:len(mixes)], first&(lanes/2)
	p0, p1, p2, p3 := parities&1, parities>>1&1, parities>>2&1, parities>>3&1
	var d0, d1, d2, d3 float64
	for t, amount := range spend {
		m := &mixes[t]
		d0, d1 = vec.MulAdd(amount, m[p0][lane], d0), vec.MulAdd(amount, m[p1][lane+1], d1)
		d2, d3 = vec.MulAdd(amount, m[p2][lane+2], d2), vec.MulAdd(amount, m[p3][lane+3], d3)
	}
	d := (*[4]float64)(l.demand[first:])
	d[0], d[1], d[2], d[3] = d0, d1, d2, d3
}
