package market

import (
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// AddSlopes adds to the top left of dst the derivative, by prices, of
//
//	Supply(levels) - scale * Demand.
//
// Row i holds market i's. Each agent contributes a diagonal and one rank-one
// term, so the cost follows the goods that they use.
func (pt *Point) AddSlopes(dst *vec.Matrix, levels []float64, scale float64) {
	s := pt.system
	pt.slopes.begin(dst, len(s.Markets))
	for t := range s.Consumers {
		pt.addConsumerSlopes(t, -scale*pt.DemandScale)
	}
	if s.Unfunded() {
		pt.addScaleSlopes(-scale)
	}
	for j, level := range levels {
		if level != 0 && s.Producers[j].Smooth() {
			pt.addProducerSlopes(j, level)
		}
	}
	pt.slopes.flush()
}

// addConsumerSlopes uses dx/dp = mix (claims - debts - (1-e) x)' - e diag(x/p).
func (pt *Point) addConsumerSlopes(t int, factor float64) {
	c, b, income := &pt.system.Consumers[t], &pt.buyers[t], pt.Incomes[t]
	if b.repaid < 1 {
		pt.slopes.add(factor/c.Debts.Dot(pt.Prices), &c.Debts, scaled{1, &c.Claims}, scaled{-b.repaid, &c.Debts})
		return
	}
	mix, dst := &Sparse{b.form.Goods, b.mix}, pt.slopes.dst
	pt.slopes.add(factor, mix, scaled{1, &c.Claims}, scaled{-1, &c.Debts}, scaled{(b.form.E - 1) * income, mix})
	pt.addOwnSlopes(dst.Data, dst.Stride+1, t, factor)
}

// addOwnSlopes adds consumer t's diagonal to every step-th element of dst.
func (pt *Point) addOwnSlopes(dst []float64, step, t int, factor float64) {
	b := &pt.buyers[t]
	if pull := factor * b.form.E * pt.Incomes[t]; pull != 0 {
		mix, inverses := b.mix, pt.inverses
		for k, i := range b.form.Goods {
			dst[i*step] -= pull * mix[k] * inverses[i]
		}
	}
}

// PureExchange reports whether there are only consumers, and they owe nothing.
func (pt *Point) PureExchange() bool {
	s := pt.system
	return len(s.Producers) == 0 && !s.Unfunded() && !slices.ContainsFunc(s.Consumers, func(c Consumer) bool { return len(c.Debts.Index) > 0 })
}

// AddSplitSlopes is AddSlopes for pure exchange, with the slopes left in the
// form diag(diagonal) + u'v. Each consumer adds to one row of u and of v.
func (pt *Point) AddSplitSlopes(diagonal []float64, u, v *vec.Matrix, scale float64) {
	for t, income := range pt.Incomes {
		c, b := &pt.system.Consumers[t], &pt.buyers[t]
		addTo(u.Row(t), -scale, b.form.Goods, b.mix)
		addTo(v.Row(t), 1, c.Claims.Index, c.Claims.Value)
		addTo(v.Row(t), (b.form.E-1)*income, b.form.Goods, b.mix)
		pt.addOwnSlopes(diagonal, 1, t, -scale)
	}
}

// addScaleSlopes adds the effect of prices through DemandScale.
func (pt *Point) addScaleSlopes(factor float64) {
	s, scale := pt.system, pt.DemandScale
	wealth := vec.Dot(s.Endowment, pt.Prices)
	for i, demand := range pt.Demand {
		row := pt.slopes.dst.Row(i)[:len(pt.Demand)]
		vec.Axpy(row, factor*demand*(1-scale)/wealth, s.Endowment)
		vec.Axpy(row, -factor*demand*scale/wealth, s.Outside)
	}
}

// addProducerSlopes uses d(net)/dp = e (diag(v/p) - v v'/cost) for input use v,
// where a public good's entry on the diagonal is a block over its markets.
func (pt *Point) addProducerSlopes(j int, level float64) {
	p, b, dst := &pt.system.Producers[j], pt.producer(j), pt.slopes.dst
	pull := level * b.form.E * b.cost
	mix := &Sparse{p.Fixed.Index, pt.sold[:len(p.Fixed.Index)]}
	clear(mix.Value)
	for k, good := range b.form.Goods {
		first, count := pt.system.span(good)
		own := pull * b.mix[k] * pt.inverses[good]
		for i := range count {
			mix.Value[p.slots[k]+i] = b.mix[k]
			block := dst.Row(first + i)[first : first+count]
			for l := range block {
				block[l] += own
			}
		}
	}
	pt.slopes.addSquare(-pull, mix)
}

// AddNetProducts adds to the top left of dst each producer's weight times the
// outer product of its net output with itself.
func (pt *Point) AddNetProducts(dst *vec.Matrix, weights []float64) {
	pt.slopes.begin(dst, len(pt.Prices))
	for j, weight := range weights {
		if weight != 0 {
			pt.slopes.addSquare(weight, &pt.nets[j])
		}
	}
	pt.slopes.flush()
}

type scaled struct {
	factor float64
	*Sparse
}

// An outerSum adds rank-one terms to a matrix: sparse ones entry by entry, and
// dense ones in batches, as a matrix product.
type outerSum struct {
	dst               *vec.Matrix
	n, terms, waiting int // terms is the most that can come
	left, right       *vec.Matrix
}

const (
	// batch is how many dense terms make a matrix product worth its overhead.
	batch = 32
	// denseShare says that a term is dense if it fills one entry in this many.
	denseShare = 12
)

func (o *outerSum) begin(dst *vec.Matrix, n int) { o.dst, o.n = dst, n }

func (o *outerSum) sparse(entries int) bool {
	return entries <= 2*o.n+16 || entries*denseShare < o.n*o.n
}

// addSquare adds factor * u * u'.
func (o *outerSum) addSquare(factor float64, u *Sparse) {
	if o.sparse(len(u.Index) * len(u.Index)) {
		addOuter(o.dst, factor, u, u)
	} else {
		o.add(factor, u, scaled{1, u})
	}
}

// add adds factor * u * (the sum of vs)'.
func (o *outerSum) add(factor float64, u *Sparse, vs ...scaled) {
	width := 0
	for _, v := range vs {
		width += len(v.Index)
	}
	if o.sparse(len(u.Index) * width) {
		for _, v := range vs {
			addOuter(o.dst, factor*v.factor, u, v.Sparse)
		}
		return
	}
	if o.left == nil {
		rows := min(batch, o.terms)
		o.left, o.right = vec.NewMatrix(rows, o.n), vec.NewMatrix(rows, o.n)
	}
	left, right := o.left.Row(o.waiting), o.right.Row(o.waiting)
	clear(left)
	clear(right)
	addTo(left, factor, u.Index, u.Value)
	for _, v := range vs {
		addTo(right, v.factor, v.Index, v.Value)
	}
	if o.waiting++; o.waiting == o.left.Rows {
		o.flush()
	}
}

func (o *outerSum) flush() {
	if o.waiting == 0 {
		return
	}
	dst, left, right := *o.dst, *o.left, *o.right
	dst.Rows, dst.Cols, left.Rows, right.Rows = o.n, o.n, o.waiting, o.waiting
	vec.AddOuter(&dst, &left, &right)
	o.waiting = 0
}

// addOuter adds factor * u * v' to dst, entry by entry.
func addOuter(dst *vec.Matrix, factor float64, u, v *Sparse) {
	columns, values := v.Index, v.Value[:len(v.Index)]
	if len(columns) == 0 {
		return
	}
	// The loops are so short that it pays to take two rows at a time.
	data, stride, rows, weights := dst.Data, dst.Stride, u.Index, u.Value[:len(u.Index)]
	for k := len(rows) - 1; k > 0; k -= 2 {
		first, second, a, b := rows[k]*stride, rows[k-1]*stride, factor*weights[k], factor*weights[k-1]
		for l, j := range columns {
			data[first+j] += a * values[l]
			data[second+j] += b * values[l]
		}
	}
	if len(rows)%2 == 1 {
		first, a := rows[0]*stride, factor*weights[0]
		for l, j := range columns {
			data[first+j] += a * values[l]
		}
	}
}
