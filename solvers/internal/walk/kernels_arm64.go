//go:build !purego

package walk

import "github.com/walraslab/walraslab/solvers/internal/vec"

func (m *inverse) sweep(column []float64) {
	if vec.CPU != vec.NEON {
		m.sweepGo(column)
		return
	}
	pending := &m.cells[m.cell(m.pending, 0)]
	for top := 0; top < m.n; top += panel {
		sweepPanelNEON(&m.d[top], &m.eta[top], &m.cells[m.cell(top, 0)], pending, column[:m.n+m.n&1])
	}
}

// The ratio test is linear in the size, and stays in Go.
func (m *inverse) exchange(column []float64) int { return m.exchangeGo(column) }

// sweepPanelNEON sweeps one panel. The column's length must be even.
//
//go:noescape
func sweepPanelNEON(d, eta, cells, pending *float64, column []float64)
