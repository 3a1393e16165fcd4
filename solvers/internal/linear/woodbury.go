package linear

import "github.com/walraslab/walraslab/solvers/internal/vec"

// woodbury solves a system that is a diagonal plus a few outer products, as in
// exchange with few consumers, in time that grows only as the number of goods.
//
// Write M = D + U'V, where U and V have a row for each product. Give them one
// more row each, -BorderColumn and -BorderRow, and let z be V dx, except that
// its last element is dt. The Woodbury identity then gives
//
//	dx = (r - U'z) / D,  where  (E + (V/D) U') z = (V/D) r
//
// and E is the identity less its last 1. As D is positive, the determinants of
// the small system and the full one have the same sign.
type woodbury struct {
	u, v       vec.Matrix // v holds V/D
	inverse, z []float64  // inverse is 1/D
	small      vec.Matrix
	lu         vec.LU
}

const (
	// goodsPerProduct is how many unknowns there must be to each row of U for this to pay.
	goodsPerProduct = 4
	// mostProducts limits U and V, which are dense. Beyond it they may be far larger than the economy.
	mostProducts = 64
	// leastElasticity is the weakest response of a market to its own price that
	// can be divided by without losing many digits.
	leastElasticity = 1e-3
)

// reduce forms the small system, unless the full one does not suit.
func (w *woodbury) reduce(s *System) bool {
	n, last := len(s.Diagonal), len(s.products)
	if len(s.Pairs) > 0 || len(s.entries) > 0 || s.BorderRow == nil || last > mostProducts || n < goodsPerProduct*(last+1) {
		return false
	}
	w.inverse, w.z = resized(w.inverse, n), resized(w.z, last+1)
	for i, d := range s.Diagonal {
		if !(d*s.Sizes[i] > leastElasticity*s.Volumes[i]) {
			return false
		}
		w.inverse[i] = 1 / d
	}
	w.u.Reshape(last+1, n)
	w.v.Reshape(last+1, n)
	clear(w.u.Data)
	clear(w.v.Data)
	for t, p := range s.products {
		p.left.AddTo(w.u.Row(t), 1)
		for _, right := range s.rightsOf(p) {
			right.AddTo(w.v.Row(t), right.Factor)
		}
	}
	vec.Axpy(w.u.Row(last), -1, s.BorderColumn)
	vec.Axpy(w.v.Row(last), -s.borderScale(), s.BorderRow)

	w.small.Reshape(last+1, last+1)
	for t := range w.z {
		v, row := w.v.Row(t), w.small.Row(t)
		multiply(v, w.inverse)
		for k := range row {
			row[k] = vec.Dot(v, w.u.Row(k))
		}
		if t < last {
			row[t]++
		}
	}
	return true
}

func (w *woodbury) factor() error {
	if !w.lu.Factor(&w.small) {
		return ErrSingular
	}
	return nil
}

func (w *woodbury) solve(_ *System, x, _ []float64) float64 {
	for t := range w.z {
		w.z[t] = vec.Dot(w.v.Row(t), x)
	}
	w.lu.Solve(w.z)
	for t, z := range w.z {
		vec.Axpy(x, -z, w.u.Row(t))
	}
	multiply(x, w.inverse)
	return w.z[len(w.z)-1]
}

func (w *woodbury) sign() int { return w.lu.Sign() }
