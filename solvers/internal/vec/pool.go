package vec

// A Pool hands out vectors from one allocation.
type Pool []float64

// NewPool returns a pool of n zeros.
func NewPool(n int) Pool { return make(Pool, n) }

// Reuse returns a pool of n zeros in p's storage, which grows if it must. What was taken before is void.
func (p *Pool) Reuse(n int) Pool {
	*p = Zeros(*p, n)
	return *p
}

// Zeros returns n zero values, in x's storage if that is large enough.
func Zeros[S ~[]T, T any](x S, n int) S {
	if cap(x) < n {
		return make(S, n)
	}
	clear(x[:n])
	return x[:n]
}

// Take returns the pool's next n numbers.
func (p *Pool) Take(n int) []float64 {
	v := (*p)[:n:n]
	*p = (*p)[n:]
	return v
}
