//go:build !purego

package walk

import "github.com/walraslab/walraslab/solvers/internal/vec"

// The kernels read m.rows numbers of column.

//go:noescape
func sweepAVX512(m *inverse, column *float64)

//go:noescape
func sweepAVX2(m *inverse, column *float64)

//go:noescape
func exchangeAVX512(m *inverse, column *float64) int

//go:noescape
func exchangeAVX2(m *inverse, column *float64) int

func (m *inverse) sweep(column []float64) {
	switch vec.CPU {
	case vec.AVX512:
		sweepAVX512(m, &column[0])
	case vec.AVX2:
		sweepAVX2(m, &column[0])
	default:
		m.sweepGo(column)
	}
}

func (m *inverse) exchange(column []float64) int {
	switch vec.CPU {
	case vec.AVX512:
		return exchangeAVX512(m, &column[0])
	case vec.AVX2:
		return exchangeAVX2(m, &column[0])
	}
	return m.exchangeGo(column)
}
