//go:build !arm64 || purego

package vec

// Only arm64 has assembly for the inner loops of portable.go's matrix kernels:
// see kernels_arm64.go. Elsewhere they are inlined Go.

func addRow(dst []float64, a float64, x []float64) { axpyGo(dst, a, x) }

func startAxpy4(_ []float64, _, _, _, _ float64, _, _, _, _ []float64) uint { return 0 }
