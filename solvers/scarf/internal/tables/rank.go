package tables

import "math"

// LeastProfit is the profit, at prices that sum to 1, above which a producer
// can be a point's label. A profit that is 0 but for rounding stays below it.
const LeastProfit = 1e-12

const (
	// rankMask covers the last bits of a profit, which give way to its producer's
	// number. Profits that agree to 8 digits thus tie, and the later producer wins.
	rankMask = 1<<24 - 1
	// rankOffset keeps round numbers away from the edges between ranks, where
	// rounding error would decide a tie.
	rankOffset = rankMask / 3
)

// MostProfitable returns the producer that labels prices which sum to 1, given
// the profits there, or false if demand does.
func MostProfitable(profits []float64) (producer int, ok bool) {
	best := 0.0
	for j, profit := range profits {
		best = higher(best, rank(profit, uint64(j)))
	}
	return winner(best, LeastProfit)
}

// rank orders producers by profit, and then by number.
func rank(profit float64, producer uint64) float64 {
	return math.Float64frombits((math.Float64bits(profit)+rankOffset)&^rankMask | producer)
}

// winner returns the producer with the given rank, if its profit is above least.
func winner(rank, least float64) (producer int, ok bool) {
	return int(math.Float64bits(rank) & rankMask), rank > least
}

// higher is max, except that it ignores a NaN in y, as the processor does.
func higher(x, y float64) float64 {
	if y > x {
		return y
	}
	return x
}
