package generate

import (
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// random draws the numbers of an economy. Each is an integer divided by a power
// of ten, so it is short in a file and the same on every processor.
type random struct{ state uint64 }

func newRand(f Family, size int, seed uint64) *random {
	d := &random{seed}
	d.state = d.next() ^ uint64(f)<<32 ^ uint64(size)
	return d
}

// next is the SplitMix64 generator.
func (d *random) next() uint64 {
	d.state += 0x9e3779b97f4a7c15
	z := d.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// integer draws from lo to hi, both included.
func (d *random) integer(lo, hi int) int {
	return lo + int(d.next()%uint64(hi-lo+1))
}

func (d *random) oneIn(n int) bool { return d.integer(1, n) == 1 }

// hundredths draws from lo/100 to hi/100.
func (d *random) hundredths(lo, hi int) float64 { return float64(d.integer(lo, hi)) / 100 }

// thousandths draws from lo/1000 to hi/1000.
func (d *random) thousandths(lo, hi int) float64 { return float64(d.integer(lo, hi)) / 1000 }

// skewed draws from 0.1 to 10, below 1 as often as above.
func (d *random) skewed() float64 {
	if d.oneIn(2) {
		return d.thousandths(100, 1000)
	}
	return d.hundredths(100, 1000)
}

// elasticity draws from lo/100 to hi/100, but never 1, which is another form.
func (d *random) elasticity(lo, hi int) float64 {
	for {
		if e := d.hundredths(lo, hi); e != 1 {
			return e
		}
	}
}

// pick draws count different goods, or all of them if there are no more.
func (d *random) pick(goods []string, count int) []string {
	var picked []string
	for len(picked) < min(count, len(goods)) {
		if good := goods[d.integer(0, len(goods)-1)]; !slices.Contains(picked, good) {
			picked = append(picked, good)
		}
	}
	return picked
}

// fill gives each of the goods an amount from lo/1000 to hi/1000 in b, and
// returns b.
func (d *random) fill(b economy.Bundle, goods []string, lo, hi int) economy.Bundle {
	for _, good := range goods {
		b[good] = d.thousandths(lo, hi)
	}
	return b
}

// skewedBundle gives each of the goods a skewed amount.
func (d *random) skewedBundle(goods []string) economy.Bundle {
	b := make(economy.Bundle, len(goods))
	for _, good := range goods {
		b[good] = d.skewed()
	}
	return b
}

// shares gives the goods positive weights that sum to 1. Up to five goods get
// whole hundredths.
func (d *random) shares(goods []string) economy.Bundle {
	whole := int64(100)
	for whole < 20*int64(len(goods)) {
		whole *= 10
	}
	draws, sum := make([]int64, len(goods)), int64(0)
	for i := range draws {
		draws[i] = int64(d.integer(20, 100))
		sum += draws[i]
	}
	b := make(economy.Bundle, len(goods))
	left := whole
	for i, good := range goods {
		part := left * draws[i] / sum
		b[good] = float64(part) / float64(whole)
		left, sum = left-part, sum-draws[i]
	}
	return b
}
