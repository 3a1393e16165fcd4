package interior

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/start"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// An activeSet says which goods are free and which producers run, at an answer.
type activeSet struct {
	x, levels     []float64
	free, running []bool
	// reference has a positive price for each good, to measure a free one by.
	reference []float64
	// keepTinyPrices leaves free goods at their reference prices, not at 0. It is for
	// economies that need a smooth producer to turn free goods into free goods,
	// which at 0 has no best way to do it.
	keepTinyPrices bool
}

const (
	// maxFinishSteps is ample: from a right active set, convergence is quadratic.
	maxFinishSteps = 30
	// maxPatience is the most steps without progress that a finish may take.
	maxPatience = 8
	// margin is how far below the tolerance to go if a step can, so that the
	// answer survives being restated and its prices are as good as its residual.
	margin = 1e-2
	// noise is a relative shortage, profit or price that rounding could explain.
	noise = 1e-14
	// leastRemainder is the part of a level that a step must leave for it to count.
	// Eliminating a producer costs eight digits, so a level that should be 0 ends near 1e-8 of itself.
	leastRemainder = 1e-6
	// blindResidual is a global residual, or a sum of products, so small that only markets of next to no
	// value can still be wrong.
	blindResidual = 1e-8
)

// tryToFinish finishes from an interior iterate at which the products sum to gap.
// If only small markets are left wrong, it refines the iterate in logarithms, once
// in each attempt. The last resort is to keep tiny prices.
func (m *Method) tryToFinish(ctx context.Context, gap float64, refined *bool, guess func()) bool {
	guess()
	if m.finish(ctx, false) {
		return true
	}
	blind := m.best.Global < blindResidual || gap < blindResidual
	if blind && !*refined && !m.problem.GlobalOnly {
		*refined = true
		if m.iterateInLogs(ctx, slices.Clone(m.markets.x), slices.Clone(m.producers.x)) {
			return true
		}
	}
	if gap > m.problem.Tolerance {
		return false
	}
	guess()
	return m.finish(ctx, true)
}

// Polish tries to finish from an answer that is nearly right, and reports
// whether it reached the tolerance.
func (m *Method) Polish(ctx context.Context, near market.Answer) bool {
	m.activeSetFromAnswer(near)
	return m.finish(ctx, false)
}

func (m *Method) activeSetFromAnswer(near market.Answer) {
	// A free good is measured by a price, and a silent market by a value, this far below the typical.
	const freeShare, silentShare = 1e-3, 1e-6
	a, wealth := &m.active, vec.Dot(near.Prices, m.gauge)
	m.system.Unknowns(a.x, near)
	copy(a.reference, near.Prices)
	copy(a.levels, near.Levels)
	if slices.Contains(near.Prices, 0) || m.system.HasBads() {
		typical := start.Prices(m.system)
		vec.Scale(typical, wealth/vec.Dot(typical, m.gauge))
		for i, price := range near.Prices {
			if m.signed[i] {
				a.reference[i] = typical[i]
			} else if price == 0 {
				a.reference[i] = freeShare * typical[i]
			}
		}
	}
	m.setUnits(a.reference, wealth)
	for i, price := range near.Prices {
		a.free[i], m.volumes[i] = price == 0 && !m.signed[i], silentShare*wealth/a.reference[i]
	}
	for j, level := range near.Levels {
		a.running[j] = level > 0
	}
}

// finish takes Newton steps on the priced goods and running producers, and
// mends the active set where it proves wrong.
func (m *Method) finish(ctx context.Context, keepTinyPrices bool) bool {
	a, tolerance := &m.active, m.problem.Tolerance
	a.keepTinyPrices = keepTinyPrices
	// Giving up early is cheap at first, when the active set is likely to be wrong.
	m.finishes++
	last, setbacks, patience := market.Infinite, 0, min(1+m.finishes, maxPatience)
	for range maxFinishSteps {
		m.impose()
		r := m.residuals(a.levels)
		if keepTinyPrices && r.Global <= tolerance {
			r = m.ev.AllowLimit(market.Answer{Prices: m.ev.Prices, Levels: a.levels}, r)
		}
		m.keepIfBest(a.levels, r)
		progress := r.Global < last.Global/2 || r.Equations < last.Equations/2
		if !progress {
			setbacks++
		}
		done := r.Equations <= margin*tolerance || r.Equations <= tolerance && !progress
		hopeless := setbacks > patience || math.IsInf(r.Global, 1)
		if done || hopeless || m.Spent(ctx) {
			break
		}
		last = r
		m.count(a.levels)
		if !m.finishStep(ctx) {
			break
		}
	}
	return m.Reached()
}

// impose sets free prices and idle levels to 0, and evaluates the economy there.
func (m *Method) impose() {
	a := &m.active
	for j, level := range a.levels {
		// A smooth producer's costs are positive, so free outputs cannot cover them.
		pointless := !a.keepTinyPrices && m.system.Producers[j].Smooth() && m.earnsNothing(j)
		a.running[j] = a.running[j] && level > 0 && !pointless
		if !a.running[j] {
			a.levels[j] = 0
		}
	}
	if !a.keepTinyPrices {
		freeGoods{m.system, a.free}.keepPriced(a.running)
	}
	for i := range m.system.Markets {
		switch {
		case m.signed[i]:
			// A producer that takes a bad in for nothing breaks even only at exactly 0.
			if math.Abs(a.x[i]) < noise*m.units[i] {
				a.x[i] = 0
			}
		case a.free[i] && a.keepTinyPrices:
			a.x[i] = a.reference[i]
		case a.free[i]:
			a.x[i] = 0
		case !(a.x[i] > 0):
			a.x[i] = a.reference[i] * (1 - maxFall)
		}
	}
	m.evaluate(a.x, a.levels)
}

func (m *Method) finishStep(ctx context.Context) bool {
	a := &m.active
	m.mendActiveSet()
	if !m.factorActiveSet(ctx, m.leastSlope, 0) {
		return false
	}
	copy(m.rightLevels, m.ev.Profits)
	m.solve()
	length := 1 / max(1, m.factorSteps(m.right))
	for i, change := range m.right {
		if before := a.x[i]; !a.free[i] {
			a.x[i] += length * change
			a.free[i] = a.x[i] <= noise*before && !m.signed[i]
		}
	}
	for j, change := range m.rightLevels {
		before := a.levels[j]
		a.levels[j] += length * change
		if a.levels[j] <= leastRemainder*before {
			a.levels[j] = 0
		}
	}
	return true
}

// mendActiveSet prices the goods that are short and starts the producers that
// would profit. It sets right to the shortages.
func (m *Method) mendActiveSet() {
	a, ev := &m.active, m.ev
	sold, bought := ev.LastVolumes()
	unmatched := false
	for i, price := range a.x {
		m.right[i] = bought[i] - sold[i]
		a.free[i] = a.free[i] && m.right[i] <= noise*bought[i]
		if price > 0 {
			a.reference[i] = price
		}
		unmatched = unmatched || i < len(ev.Prices) && m.side(i) != 0
	}
	if unmatched {
		m.startCounterparts()
	}
	for j, profit := range ev.Profits {
		a.running[j] = a.running[j] || profit > 0 && profit > noise*ev.Gross(j)
	}
}

// side is 1 if market i has buyers but no seller, -1 if it is a bad's with
// sellers but no buyer, and otherwise 0.
func (m *Method) side(i int) float64 {
	switch sold, bought := m.ev.LastVolumes(); {
	case sold[i] == 0 && bought[i] > 0:
		return 1
	case bought[i] == 0 && sold[i] > 0 && m.signed[i]:
		return -1
	}
	return 0
}

// startCounterparts starts, in each market that has only one side, the producer who
// would be first to break even on the other as the price moved. The amounts may
// be far too small for the steps to find them.
func (m *Method) startCounterparts() {
	type bid struct {
		producer int
		loss     float64 // for each unit
	}
	best := map[int]bid{}
	for j, profit := range m.ev.Profits {
		net := m.ev.Net(j).Below(len(m.ev.Prices))
		for k, i := range net.Index {
			amount := m.side(i) * net.Value[k]
			if amount <= 0 {
				continue
			}
			if rival, ok := best[i]; !ok || -profit/amount < rival.loss {
				best[i] = bid{j, -profit / amount}
			}
		}
	}
	for _, b := range best {
		m.active.running[b.producer] = true
	}
}

// factorActiveSet factors the system in which free goods stay free, idle producers
// stay idle, and running ones break even. A price that no market determines is
// held by the given slope. Softness is relative to a producer's coupling.
func (m *Method) factorActiveSet(ctx context.Context, slope, softness float64) bool {
	a := &m.active
	sold, bought := m.ev.LastVolumes()
	for i, free := range a.free {
		if m.signed[i] {
			m.scaleSigned(i, sold[i], bought[i])
			m.diagonal[i] *= slope / m.leastSlope
			continue
		}
		if volume := max(sold[i], bought[i]); volume > 0 { // a silent market keeps its last
			m.volumes[i] = max(volume, leastVolume)
		}
		m.sizes[i], m.diagonal[i] = a.reference[i], slope*m.volumes[i]/a.reference[i]
		if free {
			m.diagonal[i] = math.Inf(1)
		}
	}
	for j, running := range a.running {
		pair := &m.linear.Pairs[j]
		switch {
		case !running || m.allFree(j):
			pair.Diagonal = math.Inf(1)
		case softness > 0:
			pair.Diagonal = softness * m.linear.Coupling(pair)
		default:
			pair.Diagonal = 0
		}
	}
	return m.factor(ctx, a.levels, 1, m.ev.Demand)
}

// allFree reports whether all of producer j's goods are free, so that no market sets its level.
func (m *Method) allFree(j int) bool {
	for _, i := range m.ev.Net(j).Index {
		if !m.active.free[i] && i < len(m.ev.Prices) {
			return false
		}
	}
	return true
}

// earnsNothing reports whether producer j's outputs are all free, and it has neither bads nor subsidies.
func (m *Method) earnsNothing(j int) bool {
	p, free := &m.system.Producers[j], m.active.free
	if p.Role != market.Ordinary {
		return false
	}
	// Outputs are read from the system, since a finish may come before any evaluation.
	net := m.ev.Net(j)
	for k, i := range net.Index {
		isBad := m.signed[i] && i < len(m.ev.Prices)
		if isBad || !free[i] && (p.Fixed.Value[k] > 0 || net.Value[k] > 0) {
			return false
		}
	}
	earns := false
	for _, f := range p.Flows {
		if f.Amount > 0 {
			m.system.Leaves(f.Node, 1, func(i int, _ float64) { earns = earns || !free[i] })
		}
	}
	return !earns
}
