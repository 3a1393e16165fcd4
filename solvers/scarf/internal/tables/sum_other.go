//go:build !arm64 || purego

package tables

func sum(dst *row, cells []cell, odd []uint64) { sumGo(dst, cells, odd) }
