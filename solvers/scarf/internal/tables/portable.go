package tables

import "math"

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
	own := good % group
	mate, far := own^1, own&2^2
	for b := range t.blocks {
		c := &t.cells[b*t.groups+good/group]
		terms := &c.terms[own][parity]
		for lane, weight := range &c.weights[own] {
			terms[lane] = weight * k
			if lane >= lanes && b < t.nonlinear {
				terms[lane] = weight * powers[(b-1)*lanes+lane]
			}
		}
		for others := range 8 {
			m, f0, f1 := others>>2, others&1, others>>1&1
			sums := &c.sums[parity<<own|m<<mate|others&3<<far]
			mates, far0, far1 := &c.terms[mate][m], &c.terms[far][f0], &c.terms[far+1][f1]
			for lane := range sums {
				sums[lane] = (terms[lane] + mates[lane]) + (far0[lane] + far1[lane])
			}
		}
	}
}

// sum writes a block's sums at the vertex whose odd prices are given into dst.
func (t *table) sum(dst *row, block int, odd []uint64) {
	*dst = row{}
	cells := t.cells[block*t.groups:][:t.groups]
	for g := range cells {
		for lane, s := range &cells[g].sums[odd[g*group/64]>>(g*group%64)%(1<<group)] {
			dst[lane] += s
		}
	}
}

// bestRankGo returns the rank of the most profitable producer at a vertex, and
// leaves each smooth producer's factor in its block.
func (l *Labels) bestRankGo(odd []uint64) (best float64) {
	var sums row
	for i := l.buyerBlocks; i < len(l.blocks); i++ {
		b, profits := &l.blocks[i], sums[:]
		l.sum(&sums, i, odd)
		if i < l.nonlinear {
			profits = sums[:lanes]
			for lane, s := range sums[lanes:] {
				if b.logarithmic[lane] == 0 && b.root[lane] == 0 {
					continue // no inputs
				}
				cost := exp2(math.FMA(b.root[lane], log2(s), math.FMA(b.logarithmic[lane], s, b.logScale[lane])))
				profits[lane] -= cost
				b.factor[lane] = cost * (1 / math.FMA(1-b.logarithmic[lane], s, b.logarithmic[lane]))
			}
		}
		for lane, profit := range profits {
			best = higher(best, rank(profit, b.producer[lane]))
		}
	}
	return best
}

// sumDemandGo sets demand to the buyers' at a vertex.
func (l *Labels) sumDemandGo(odd []uint64) {
	var sums row
	for t := range l.buyers {
		if t%lanes == 0 {
			l.sum(&sums, t/lanes, odd)
		}
		l.spend[t] = min(higher(0, sums[t%lanes]/sums[lanes+t%lanes]), l.blocks[t/lanes].most[t%lanes])
	}
	for i := range l.known {
		parity, demand := odd[i/64]>>(i%64)&1, 0.0
		mixes := l.mixes[i/lanes*l.buyers:][:l.buyers]
		for t := range mixes {
			demand = math.FMA(l.spend[t], mixes[t][parity][i%lanes], demand)
		}
		l.demand[i] = demand
	}
}
