package interior

import (
	"context"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/start"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A logIteration is Newton's method on
//
//	r_i = log(sold_i / bought_i) = 0   in each market,
//	r_j = log(cost_j / revenue_j) = 0  for each producer,
//
// in the logs of prices and levels. Demand and costs are close to powers of prices,
// so these equations are nearly linear over many orders of magnitude, and each
// counts alike however little it is worth.
//
// They have no solution where a good should be free or a producer idle. So each
// variable's own diagonal gets the damping lambda min(|r|, 1), as in pseudo-transient
// continuation. Where r can vanish, so does the damping, and the steps become
// Newton's. Where it cannot, the variable's log falls by about 1/lambda a step,
// and that marks it for the active-set finish. logarithmic_step.go has the linear
// system, and logarithmic_levels.go starts and stops producers on the way.
type logIteration struct {
	*Method
	x, levels []float64
	lambda    float64
	// distance is the last step's from an answer, but at most 1.
	distance float64
	// These list the unknowns, then the producers. A step is in logs, or in sizes
	// for an unknown that is free in sign. It is predicted to leave the errors left.
	errors, trialErrors, step, left []float64
	trialX, trialLevels             []float64

	// weights multiply each row's sales, and extra is the Newton system's.
	weights, extra []float64
	// oneSided marks the markets that have buyers or sellers, but not both.
	oneSided []bool
	// bestSellers has each market's most profitable seller, and sideSteps the steps of its sales and purchases.
	bestSellers []int
	sideSteps   []float64

	revenues, costs []float64
	// vectors are the producers' weighted columns and rows.
	vectors []linear.Vector
	shares  []producerShare
	// profitAtRest is an idle producer's log of revenue over cost. A loss is no error there.
	profitAtRest []float64
}

// These were tuned on the generated families, from 40 to 40,000 markets.
const (
	// The iteration gives up once maxStalls steps in a row fail to cut the distance by leastGain.
	maxLogSteps, maxStalls, leastGain = 100, 20, 0.7
	// Each marketsPerStep markets add a step to both limits. The distance is the
	// largest of their errors, and among very many, some producer is always starting.
	marketsPerStep = 2000
	// lambda is small, so that the last price of a long horizon can move e^10-fold in the first
	// step. At a third of that, 40,000 overlapping generations overshoot.
	firstLambda, leastLambda, mostLambda = 0.1, 1e-5, 1
	// A step is trusted if every error ends near its prediction: within twice the
	// distance, kept between these limits, or within half the largest error.
	leastMiss, mostMiss = 0.3, 2
	// maxHalvings is how often a step is cut before it counts as no step at all.
	maxHalvings = 12
	// logFinishError is the distance at which it is first worth trying to finish.
	logFinishError = 1e-2
	// leastValue keeps falling prices and levels from underflowing.
	leastValue = 1e-290
)

// SolveInLogs runs Newton's method in logarithms from positive prices, and reports
// whether it reached the tolerance.
func (m *Method) SolveInLogs(ctx context.Context, prices []float64) bool {
	x := make([]float64, m.system.Size())
	m.setStart(x, prices)
	m.ev.SetPrices(x)
	return m.iterateInLogs(ctx, x, start.Levels(m.ev))
}

// iterateInLogs starts from an interior point, which it overwrites.
func (m *Method) iterateInLogs(ctx context.Context, x, levels []float64) bool {
	l, tolerance := m.newLogIteration(x, levels), m.problem.Tolerance
	l.idleLosers()
	r := l.evaluate(l.x, l.levels, l.errors)
	tryAt, last, closest, stalls := logFinishError, math.Inf(1), math.Inf(1), 0
	more := len(x) / marketsPerStep
	for range maxLogSteps + more {
		done := r.Equations <= margin*tolerance || r.Equations <= tolerance && r.Equations > last/2
		if done || math.IsInf(r.Global, 1) || stalls > maxStalls+more || m.Spent(ctx) {
			break
		}
		last = r.Equations
		l.findShares()
		if l.revive() {
			r = l.evaluate(l.x, l.levels, l.errors)
			l.findShares()
		}
		m.count(l.levels)
		if !l.findStep(ctx) {
			break
		}
		distance, vanishing := l.measureDistance()
		l.distance = min(distance, 1)
		stalls++
		if distance < leastGain*closest {
			closest, stalls = distance, 0
		}
		if vanishing && distance < tryAt {
			l.setActiveSet()
			if m.finish(ctx, false) || m.best.Equations <= tolerance || distance < vanishedGap {
				break
			}
			tryAt = distance / retryFall
		}
		var moved bool
		if r, moved = l.move(); !moved {
			break
		}
	}
	return m.Reached()
}

func (m *Method) newLogIteration(x, levels []float64) *logIteration {
	n, k := len(x), len(levels)
	entries := 0
	for j := range levels {
		entries += len(m.ev.Net(j).Index)
	}
	pool := vec.NewPool(9*n + 8*k + 2*entries)
	l := &logIteration{
		Method: m, x: x, levels: levels, distance: 1, lambda: firstLambda,
		errors: pool.Take(n + k), trialErrors: pool.Take(n + k), step: pool.Take(n + k), left: pool.Take(n + k),
		revenues: pool.Take(k), costs: pool.Take(k), weights: pool.Take(n), extra: pool.Take(n),
		trialX: pool.Take(n), trialLevels: pool.Take(k), vectors: make([]linear.Vector, 2*k),
		oneSided: make([]bool, n), shares: make([]producerShare, k), profitAtRest: pool.Take(k), bestSellers: make([]int, len(m.system.Markets)), sideSteps: pool.Take(2 * n),
	}
	for v := range l.vectors {
		index := m.ev.Net(v / 2).Index
		l.vectors[v] = linear.Vector{Index: index, Value: pool.Take(len(index))}
	}
	return l
}

// logRatio is log(a/b), or 1 or -1 if only one of them is above 0.
func logRatio(a, b float64) float64 {
	switch {
	case a == b:
		return 0
	case b == 0:
		return 1
	case a == 0:
		return -1
	}
	return math.Log(a / b)
}

// evaluate records a point, and writes its errors.
func (l *logIteration) evaluate(x, levels, errors []float64) market.Residuals {
	ev := l.ev
	l.Method.evaluate(x, levels)
	r := l.record(levels)
	sold, bought := ev.LastVolumes()
	for i := range x {
		switch {
		case i < len(ev.Prices):
			errors[i] = logRatio(sold[i], bought[i])
		case l.isFund(i):
			errors[i] = 0
		default: // a yield, whose spending may be below 0
			errors[i] = (sold[i] - bought[i]) / max(sold[i], bought[i])
		}
	}
	for j := range levels {
		// By Euler's theorem, the gradient's terms are the values after tax.
		gradient, revenue, cost := ev.ProfitGradient(j).Below(len(ev.Prices)), 0.0, 0.0
		for k, i := range gradient.Index {
			if value := gradient.Value[k] * x[i]; value > 0 {
				revenue += value
			} else {
				cost -= value
			}
		}
		l.revenues[j], l.costs[j], errors[len(x)+j] = revenue, cost, logRatio(cost, revenue)
		if levels[j] == 0 {
			l.profitAtRest[j], errors[len(x)+j] = -errors[len(x)+j], min(errors[len(x)+j], 0)
		}
	}
	return r
}

// vanishes reports whether a price or level is on its way to 0: it has a surplus
// or a loss, and the step would leave most of that.
func (l *logIteration) vanishes(v int) bool {
	signed := v < len(l.x) && l.signed[v]
	return !signed && l.errors[v] > noise && (-l.damping(v)*l.step[v] > l.errors[v]/2 || v < len(l.x) && l.oneSided[v])
}

// measureDistance returns how far the point is from an answer, and whether some variable is vanishing.
func (l *logIteration) measureDistance() (distance float64, vanishing bool) {
	for v, err := range l.errors {
		if l.vanishes(v) {
			// Only the part that the step would mend counts. A surplus that grows, as
			// its last buyer vanishes too, is no obstacle to a finish.
			err, vanishing = max(err-l.left[v], 0), true
		}
		distance = max(distance, math.Abs(err))
	}
	return distance, vanishing
}

func (l *logIteration) setActiveSet() {
	a := &l.active
	copy(a.x, l.x)
	copy(a.reference, l.x)
	copy(a.levels, l.levels)
	for i := range a.free {
		a.free[i] = l.vanishes(i)
	}
	for j := range a.running {
		a.running[j] = !l.vanishes(len(l.x) + j)
	}
}

// move takes as much of the step as the linearisation holds for, and adapts the
// damping: less after a step that went as predicted, more after one cut short.
func (l *logIteration) move() (r market.Residuals, moved bool) {
	allowed := max(leastMiss, min(2*l.distance, mostMiss), vec.MaxAbs(l.errors)/2)
	for halvings := range maxHalvings {
		length := math.Ldexp(1, -halvings)
		l.setTrial(length)
		r = l.evaluate(l.trialX, l.trialLevels, l.trialErrors)
		miss := l.miss(length)
		if !(miss <= allowed) || math.IsInf(r.Global, 1) {
			continue
		}
		if halvings > 0 {
			l.lambda = min(2*l.lambda, mostLambda)
		} else if miss < allowed/4 {
			l.lambda = max(l.lambda/2, leastLambda)
		}
		l.x, l.trialX, l.levels, l.trialLevels = l.trialX, l.x, l.trialLevels, l.levels
		l.errors, l.trialErrors = l.trialErrors, l.errors
		return r, true
	}
	return r, false
}

// miss is the largest difference between a trial's errors and their predictions.
func (l *logIteration) miss(length float64) (miss float64) {
	for v, err := range l.errors {
		if j := v - len(l.x); j < 0 || l.trialLevels[j] > 0 {
			miss = max(miss, math.Abs(l.trialErrors[v]-(err+length*(l.left[v]-err))))
		}
	}
	return miss
}

func (l *logIteration) setTrial(length float64) {
	for i, x := range l.x {
		if l.signed[i] {
			l.trialX[i] = x + length*l.step[i]*l.sizes[i]
		} else {
			l.trialX[i] = max(x*math.Exp(length*l.step[i]), leastValue)
		}
	}
	for j := range l.levels {
		l.trialLevels[j] = l.levelAfter(j, length)
	}
}
