package interior

import (
	"math"
	"math/rand/v2"
)

// Scatter returns the attempt-th of a fixed sequence of starting prices round
// the given ones. Some are near, and some many times higher or lower.
func Scatter(prices []float64, attempt int) []float64 {
	random := rand.NewPCG(uint64(attempt), 1972)
	width := []float64{1, 2.5, 0.4, 5}[attempt%4]
	scattered := make([]float64, len(prices))
	for i, p := range prices {
		uniform := float64(random.Uint64()>>11) / (1 << 53)
		scattered[i] = p * math.Exp(width*(2*uniform-1))
	}
	return scattered
}
