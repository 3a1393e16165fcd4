package interior

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// lowRank solves the linear system of an exchange economy with few consumers in
// time that grows only as the number of goods.
//
// There J + diag(own) is a diagonal D plus U'V, where U and V have a row for
// each consumer. Give them one more row each, -extra and -gauge, and let z be
// V dp, except that its last element is dx. Then
//
//	dp = (right - U'z) / D,  where  (E + (V/D) U') z = (V/D) right
//
// and E is the identity less its last 1. As D is positive, the determinants of
// the small system and the full one have the same sign.
type lowRank struct {
	u, v       vec.Matrix // v holds V/D
	inverse, z []float64  // inverse is 1/D
}

const (
	// goodsPerTerm is how many goods there must be to each row of U for this to pay.
	goodsPerTerm = 4
	// leastElasticity is the weakest response of a market to its own price that
	// can be divided by without losing many digits.
	leastElasticity = 1e-3
)

// reduce sets l.matrix to the small system, unless the economy does not suit.
func (l *linear) reduce(pt *market.Point, scale float64, extra, gauge []float64) bool {
	r, n, last := &l.lowRank, len(l.own), len(pt.Incomes)
	if n < goodsPerTerm*(last+1) || !pt.PureExchange() {
		return false
	}
	r.u.Reshape(last+1, n)
	r.v.Reshape(last+1, n)
	r.inverse, r.z = append(r.inverse[:0], l.own...), slices.Grow(r.z[:0], last+1)[:last+1]
	clear(r.u.Data)
	clear(r.v.Data)
	pt.AddSplitSlopes(r.inverse, &r.u, &r.v, scale)
	vec.Axpy(r.u.Row(last), -1, extra)
	vec.Axpy(r.v.Row(last), -1/vec.Dot(gauge, pt.Prices), gauge)
	for i, d := range r.inverse {
		if !math.IsInf(d, 1) && !(d*pt.Prices[i] > leastElasticity*l.volumes[i]) {
			return false
		}
		r.inverse[i] = 1 / d
	}

	l.matrix.Reshape(last+1, last+1)
	for s := range r.z {
		v, row := r.v.Row(s), l.matrix.Row(s)
		multiply(v, r.inverse)
		for t := range row {
			row[t] = vec.Dot(v, r.u.Row(t))
		}
		if s < last {
			row[s]++
		}
	}
	return true
}

// solve turns right into dp, and returns dx.
func (r *lowRank) solve(small *vec.LU, right []float64) (dx float64) {
	for s := range r.z {
		r.z[s] = vec.Dot(r.v.Row(s), right)
	}
	small.Solve(r.z)
	for t, z := range r.z {
		vec.Axpy(right, -z, r.u.Row(t))
	}
	multiply(right, r.inverse)
	return r.z[len(r.z)-1]
}

// multiply multiplies the first elements of x by the factors.
func multiply(x, factors []float64) {
	x = x[:len(factors)]
	for i, factor := range factors {
		x[i] *= factor
	}
}
