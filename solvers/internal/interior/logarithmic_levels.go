package interior

import "math"

// A producerShare is a producer's largest part of one side of a market.
type producerShare struct {
	// side is 2i for market i's sellers, and 2i+1 for its buyers.
	side int
	// unitShare is that part at unit level.
	unitShare float64
	// indispensable marks the best seller of some good that nobody owns.
	indispensable bool
}

const (
	// revivalShare is the largest part of a market with which an idle producer starts again.
	revivalShare = 0.1
	// negligibleShare, times its loss, is the part of a market below which a producer becomes idle.
	negligibleShare = 0.01
	// maxShareFall is in logs. It keeps a producer near break-even within reach of a comeback.
	maxShareFall = 3
	// clearLoss is more than start prices, which settle to 2%, leave a cheapest producer with.
	clearLoss = 0.01
)

// findShares sets the shares at the last evaluation.
func (l *logIteration) findShares() {
	sold, bought := l.ev.LastVolumes()
	margins := l.errors[len(l.x):]
	for i := range l.bestSellers {
		l.bestSellers[i] = -1
	}
	for j := range l.shares {
		share, net := producerShare{}, l.ev.Net(j).Below(len(l.ev.Prices))
		for k, i := range net.Index {
			side, volume := 2*i, sold[i]
			if net.Value[k] < 0 {
				side, volume = 2*i+1, bought[i]
			} else if best := l.bestSellers[i]; net.Value[k] > 0 && (best < 0 || margins[j] < margins[best]) {
				l.bestSellers[i] = j
			}
			if volume == 0 {
				volume = max(sold[i], bought[i])
			}
			if part := math.Abs(net.Value[k]) / volume; volume > 0 && part > share.unitShare {
				share.side, share.unitShare = side, part
			}
		}
		l.shares[j] = share
	}
	for i, j := range l.bestSellers {
		if j >= 0 && l.system.Endowment[i] == 0 {
			l.shares[j].indispensable = true
		}
	}
}

// revive starts the idle producers that would profit, with a share that grows with
// the margin, and reports whether there was one.
func (l *logIteration) revive() (some bool) {
	for j, level := range l.levels {
		if profit := l.profitAtRest[j]; level == 0 && profit > noise && l.shares[j].unitShare > 0 {
			l.levels[j], some = min(profit, revivalShare)/l.shares[j].unitShare, true
		}
	}
	return some
}

// sumSides finds the step's change in the log of each side of each market, through levels alone.
func (l *logIteration) sumSides() {
	sold, bought := l.ev.LastVolumes()
	clear(l.sideSteps)
	for j, change := range l.rightLevels {
		net := l.ev.Net(j).Below(len(l.ev.Prices))
		for k, i := range net.Index {
			switch amount := net.Value[k] * change; {
			case amount == 0:
			case net.Value[k] > 0:
				l.sideSteps[2*i] += amount / sold[i]
			default:
				l.sideSteps[2*i+1] -= amount / bought[i]
			}
		}
	}
}

// levelAfter returns producer j's level after some length of the step.
//
// Its market moves in logs. A share of that market rises linearly, since a small
// producer's step may be many times its level. It falls in logs, and to 0 once it
// is next to nothing beside the producer's loss.
func (l *logIteration) levelAfter(j int, length float64) float64 {
	level, share, loss := l.levels[j], &l.shares[j], l.errors[len(l.x)+j]
	if level == 0 {
		return 0
	}
	common := length * l.sideSteps[share.side]
	rise := length*l.step[len(l.x)+j] - common
	if rise > 0 {
		return level * math.Exp(common) * (1 + rise)
	}
	if !share.indispensable && level*share.unitShare*math.Exp(rise) < negligibleShare*loss {
		return 0
	}
	return max(level*math.Exp(common+max(rise, -maxShareFall)), leastValue)
}

// idleLosers makes idle each producer that has a clear loss at the start, unless
// it is indispensable or calibrated. Along a chain, their levels would lag behind
// markets that must shrink by many orders of magnitude.
func (l *logIteration) idleLosers() {
	l.evaluate(l.x, l.levels, l.errors)
	l.findShares()
	for j := range l.levels {
		if l.errors[len(l.x)+j] > clearLoss && !l.shares[j].indispensable && !l.system.Producers[j].Calibrated {
			l.levels[j] = 0
		}
	}
}
