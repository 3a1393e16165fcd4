package interior

import (
	"context"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/linear"
)

const (
	// oneSidedDamping moves the price of a market with only one side e^2-fold a step.
	oneSidedDamping = 0.5
	// A producer with rivals is damped by at least rivalLambda, as if its error were
	// at least rivalFloor times the distance. Near break-even its level is all but
	// undetermined, and would swing with every error in prices.
	rivalLambda, rivalFloor = 0.2, 0.1
)

// damping is that of variable v, relative to its row.
func (l *logIteration) damping(v int) float64 {
	size := math.Abs(l.errors[v])
	switch j := v - len(l.x); {
	case j < 0 && l.oneSided[v]:
		return oneSidedDamping
	case j >= 0 && !l.shares[j].indispensable:
		return max(l.lambda, rivalLambda) * min(max(size, rivalFloor*l.distance), 1)
	}
	return l.lambda * min(size, 1)
}

// findStep solves the linearised equations at the last evaluation.
//
// Times bought, a market's is (bought/sold) d sold - d bought = -bought r. So the
// Newton system serves, with its sales weighted by bought/sold, and a producer's
// revenue likewise by cost/revenue. The Jacobian J is taken to be all on the buying
// side, which is wrong only for outputs that can be transformed, and only away from the answer.
func (l *logIteration) findStep(ctx context.Context) bool {
	n := len(l.x)
	l.setMarketRows()
	for j := range l.levels {
		l.setProducer(j)
	}
	defer l.useNets()
	if !l.factor(ctx, l.levels, 1, l.extra) {
		return false
	}
	shift := l.solve()
	for i, change := range l.right {
		l.step[i] = change / l.sizes[i]
		l.left[i] = -l.damping(i) * l.step[i]
		if !l.signed[i] {
			l.left[i] += shift * l.extra[i] / l.volumes[i]
		}
		if l.oneSided[i] {
			l.left[i] = l.errors[i]
		}
	}
	for j, change := range l.rightLevels {
		l.step[n+j], l.left[n+j] = 0, 0
		if l.levels[j] > 0 {
			l.step[n+j] = change / l.levels[j]
			l.left[n+j] = -l.damping(n+j) * l.step[n+j]
		}
	}
	l.sumSides()
	return true
}

// setMarketRows puts the slack for Walras' law on the endowments. On every market,
// it would compound along a chain.
func (l *logIteration) setMarketRows() {
	sold, bought := l.ev.LastVolumes()
	for i, price := range l.x {
		volume := max(sold[i], bought[i])
		l.weights[i], l.extra[i] = 1, 0
		if i < len(l.ev.Prices) && sold[i] > 0 && bought[i] > 0 {
			volume, l.weights[i] = bought[i], bought[i]/sold[i]
		}
		l.oneSided[i] = !l.signed[i] && (sold[i] == 0) != (bought[i] == 0)
		if l.oneSided[i] && bought[i] == 0 {
			l.weights[i] = 0
		}
		if l.signed[i] {
			l.scaleSigned(i, volume, volume)
		} else {
			l.sizes[i], l.volumes[i], l.extra[i] = price, max(volume, leastVolume), l.system.Endowment[i]*l.weights[i]
			l.diagonal[i] = l.leastSlope * l.volumes[i] / price
		}
		l.diagonal[i] += l.damping(i) * volume / l.sizes[i]
		l.right[i] = -volume * l.errors[i]
	}
}

func (l *logIteration) setProducer(j int) {
	column, row := &l.vectors[2*j], &l.vectors[2*j+1]
	net, gradient := l.ev.Net(j).Value, l.ev.ProfitGradient(j).Value
	scale, weight := max(l.costs[j], l.revenues[j]), 1.0
	if l.costs[j] > 0 && l.revenues[j] > 0 {
		scale, weight = l.costs[j], l.costs[j]/l.revenues[j]
	}
	for k, i := range column.Index {
		column.Value[k], row.Value[k] = net[k], gradient[k]
		if net[k] > 0 {
			column.Value[k] *= l.weights[i]
		}
		if gradient[k]*l.x[i] > 0 && i < len(l.ev.Prices) {
			row.Value[k] *= weight
		}
	}
	err := l.errors[len(l.x)+j]
	l.linear.Pairs[j] = linear.Pair{Column: column, Row: row, Diagonal: math.Inf(1)}
	if l.levels[j] > 0 {
		l.linear.Pairs[j].Diagonal = l.damping(len(l.x)+j) * scale / l.levels[j]
	}
	l.rightLevels[j] = -scale * err
}
