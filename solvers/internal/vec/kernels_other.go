//go:build (!amd64 && !arm64) || purego

package vec

func detect() Level { return Portable }

func dot(x, y []float64) float64                 { return dotGo(x, y) }
func axpy(dst []float64, a float64, x []float64) { axpyGo(dst, a, x) }
