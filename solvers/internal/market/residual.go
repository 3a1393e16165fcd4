package market

import "math"

// Residual measures how far an answer is from an equilibrium, in a way that
// does not depend on units. It is the largest of:
//
//   - a market's shortage, over its gross demand;
//   - the value of a surplus, over total turnover;
//   - a producer's profit, over revenue plus cost;
//   - the loss of a running producer, over turnover;
//   - with trade, the errors in the money balance and against world prices;
//   - the amount by which prices fail to sum to 1.
//
// It is infinite for an answer that is incomplete, negative or not a number.
func (s *System) Residual(a Answer) float64 {
	if len(a.Prices) != len(s.Markets) || len(a.Levels) != len(s.Producers) || !nonNegative(a.Prices) || !nonNegative(a.Levels) {
		return math.Inf(1)
	}
	sum := 0.0
	for _, p := range a.Prices {
		sum += p
	}
	pt, trade := s.pointAt(a)
	worst, turnover := pt.residual(a.Levels, trade)
	if a.NetImports != nil {
		worst = max(worst, s.tradeError(a, turnover))
	}
	return finiteOrInf(max(worst, math.Abs(sum-1)))
}

// pointAt evaluates s at an answer, and gives the goods that each trade moves.
func (s *System) pointAt(a Answer) (*Point, []scaled) {
	trade, gain := s.World.shipments(a.NetImports), 0.0
	for _, shipment := range trade {
		gain += shipment.factor * shipment.Dot(a.Prices)
	}
	pt := s.NewPoint()
	pt.at(a.Prices, gain)
	return pt, trade
}

// Residual is [System.Residual] for the closed economy at the point's prices,
// whatever their sum.
func (pt *Point) Residual(levels []float64) float64 {
	residual, _, _ := pt.Measure(levels)
	return residual
}

// Measure is Residual and Volumes, for the cost of the first.
func (pt *Point) Measure(levels []float64) (residual float64, sold, bought []float64) {
	worst, _ := pt.residual(levels, nil)
	return finiteOrInf(worst), pt.sold, pt.bought
}

func (pt *Point) residual(levels []float64, trade []scaled) (worst, turnover float64) {
	turnover = pt.countFlows(levels, trade)
	for t := range pt.Incomes {
		if pt.buyers[t].unlimited {
			return math.Inf(1), 0
		}
	}
	if !(turnover > 0) {
		return math.Inf(1), 0
	}
	waste := 0.0
	for i, p := range pt.Prices {
		if short := pt.bought[i] - pt.sold[i]; short > 0 {
			worst = max(worst, short/pt.bought[i])
		} else {
			waste = max(waste, -short*p)
		}
	}
	for j, profit := range pt.Profits {
		if pt.producer(j).unlimited && levels[j] > 0 {
			return math.Inf(1), 0
		}
		if profit > 0 {
			worst = max(worst, profit/pt.Gross(j))
		} else {
			waste = max(waste, -profit*levels[j])
		}
	}
	return max(worst, waste/turnover), turnover
}

// Gross returns producer j's revenue plus cost, at unit level.
func (pt *Point) Gross(j int) float64 { return pt.nets[j].Gross(pt.Prices) }

// Volumes returns the gross amounts offered and taken in each market. They
// are valid until the next call on the point.
func (pt *Point) Volumes(levels []float64) (sold, bought []float64) {
	pt.countFlows(levels, nil)
	return pt.sold, pt.bought
}

// countFlows fills sold and bought, and returns the turnover.
func (pt *Point) countFlows(levels []float64, trade []scaled) (turnover float64) {
	copy(pt.sold, pt.system.Endowment)
	copy(pt.bought, pt.Demand)
	for t, income := range pt.Incomes {
		if income < 0 { // this consumer's negative demand is a sale
			mix := Sparse{pt.buyers[t].form.Goods, pt.buyers[t].mix}
			mix.AddTo(pt.sold, -income)
			mix.AddTo(pt.bought, -income)
		}
	}
	for j, level := range levels {
		if level != 0 {
			pt.countFlow(&pt.nets[j], level)
		}
	}
	for _, shipment := range trade {
		pt.countFlow(shipment.Sparse, shipment.factor)
	}
	for i, p := range pt.Prices {
		turnover += p * max(pt.sold[i], pt.bought[i])
	}
	return turnover
}

func (pt *Point) countFlow(net *Sparse, level float64) {
	for k, i := range net.Index {
		if amount := level * net.Value[k]; amount > 0 {
			pt.sold[i] += amount
		} else {
			pt.bought[i] -= amount
		}
	}
}

// tradeError checks net imports against the region's money, the export caps
// and world prices. With frictions, imports and exports are scored as producers.
func (s *System) tradeError(a Answer, turnover float64) float64 {
	money, rate := s.Money(), s.World.Rate(a.Prices)
	spent, volume := 0.0, money
	for g, good := range s.World.Goods {
		spent += good.Price * a.NetImports[g]
		volume += good.Price * math.Abs(a.NetImports[g])
	}
	if volume == 0 {
		volume = 1
	}
	worst := math.Abs(spent-money) / volume
	if s.World.HasFrictions() && spent < money { // a surplus, since money may be worthless
		worst = rate * (money - spent) / turnover
	}
	for g, good := range s.World.Goods {
		amount, abroad := a.NetImports[g], rate*good.Price
		room := (good.Price*amount + good.Cap) / volume
		if good.Frictionless() {
			if rate > 0 {
				worst = max(worst, math.Abs(min(1-a.Prices[good.Market]/abroad, room)))
			}
			continue
		}
		outlay := -good.exports.Dot(a.Prices)
		if abroad > outlay {
			worst = max(worst, min((abroad-outlay)/(abroad+outlay), room))
		}
		proceeds := good.imports.Dot(a.Prices)
		if proceeds > abroad {
			worst = max(worst, (proceeds-abroad)/(2*a.Prices[good.Market]-proceeds+abroad))
		}
		loss := max(0, amount)*(abroad-proceeds) + max(0, -amount)*(outlay-abroad)
		worst = max(worst, -room, loss/turnover)
	}
	return worst
}

func nonNegative(v []float64) bool {
	for _, x := range v {
		if !(x >= 0) {
			return false
		}
	}
	return true
}

func finiteOrInf(x float64) float64 {
	if math.IsNaN(x) {
		return math.Inf(1)
	}
	return x
}
