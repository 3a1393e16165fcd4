package start

import (
	"math"
	"math/rand/v2"
)

// Scatter returns the attempt-th of a fixed sequence of starting prices round
// the given ones. Some are near, and some many times higher or lower.
func Scatter(prices []float64, attempt int) []float64 {
	random := rand.NewPCG(uint64(attempt), 1972)
	width := []float64{1, 2.5, 0.4, 5}[attempt%4] // in logs
	scattered := make([]float64, len(prices))
	for i, p := range prices {
		scattered[i] = p * math.Exp(width*signedUniform(random))
	}
	return scattered
}

// signedUniform is uniform from -1 to 1. It uses only the generator's bits, which
// unlike rand.Float64 are the same in every release of Go.
func signedUniform(random *rand.PCG) float64 {
	return 2*float64(random.Uint64()>>11)/(1<<53) - 1
}
