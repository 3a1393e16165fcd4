//go:build !amd64 || purego

package tables

func (t *table) raise(powers []float64, k float64) { t.raiseGo(powers, k) }

func (t *table) tabulate(good, parity int, k float64, powers []float64) {
	t.tabulateGo(good, parity, k, powers)
}

func (l *Labels) bestRank(odd []uint64) float64 { return l.bestRankGo(odd) }

func (l *Labels) sumDemand(odd []uint64) { l.sumDemandGo(odd) }
