//go:build !purego

package tables

import "github.com/walraslab/walraslab/solvers/internal/vec"

func sum(dst *row, cells []cell, odd []uint64) {
	if vec.CPU == vec.NEON {
		sumNEON(dst, cells, &odd[0])
	} else {
		sumGo(dst, cells, odd)
	}
}

//go:noescape
func sumNEON(dst *row, cells []cell, odd *uint64)
