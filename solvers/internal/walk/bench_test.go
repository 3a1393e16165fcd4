package walk

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/walraslab/walraslab/solvers/internal/vec"
	"github.com/walraslab/walraslab/solvers/internal/walk/internal/peak"
)

// BenchmarkPivot counts 4n² operations a pivot: half to update the inverse and
// half to solve with it. The ratio test and the refreshes are timed but not counted.
func BenchmarkPivot(b *testing.B) {
	for _, level := range vec.Levels() {
		for _, n := range []int{10, 20, 40, 64, 80, 160} {
			b.Run(fmt.Sprintf("cpu=%v/n=%d", level, n), func(b *testing.B) {
				ones := slices.Repeat([]float64{1}, n)
				basis, columns := NewBasis(ones, nil), randomColumns(rand.New(rand.NewPCG(1, 1)), 2*n+1, ones)
				withLevel(level, func() {
					for k := 0; b.Loop(); k++ {
						if k == len(columns) {
							k = 0
						}
						basis.Enter(columns[k])
					}
				})
				rate := float64(4*n*n) * float64(b.N) / float64(b.Elapsed().Nanoseconds())
				b.ReportMetric(rate, "GFLOP/s")
				if most := peakRate(level); most > 0 {
					b.ReportMetric(most, "peak-GFLOP/s")
				}
			})
		}
	}
}

// peakRate is the best of several short bursts on one core, in GFLOP/s.
func peakRate(level vec.Level) (best float64) {
	for range 50 {
		began := time.Now()
		flops := peak.Run(level, 100_000)
		best = max(best, float64(flops)/float64(max(1, time.Since(began).Nanoseconds())))
	}
	return best
}
