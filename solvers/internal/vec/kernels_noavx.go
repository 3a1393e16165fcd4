//go:build !amd64 || purego

package vec

// These kernels have assembly of their own only on amd64.

func scale(x []float64, a float64) { scaleGo(x, a) }
func transpose(dst, a *Matrix)     { transposeGo(dst, a) }
func exp(dst, x []float64)         { expGo(dst, x) }
func log(dst, x []float64)         { logGo(dst, x) }
func multiply(p *product)          { multiplyGo(p) }

func pivot(row []float64, k int, limit, factor float64) bool { return pivotGo(row, k, limit, factor) }

func eliminate(rows []float64, stride int, pivotRow []float64, k int) {
	eliminateGo(rows, stride, pivotRow, k)
}

func substitute(factors *Matrix, steps []step, x []float64) { substituteGo(factors, steps, x) }
