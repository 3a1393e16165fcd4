package vec

// A Pool hands out vectors from one allocation.
type Pool []float64

// NewPool returns a pool of n zeros.
func NewPool(n int) Pool { return make(Pool, n) }

// Take returns the pool's next n numbers.
func (p *Pool) Take(n int) []float64 {
	v := (*p)[:n:n]
	*p = (*p)[n:]
	return v
}
