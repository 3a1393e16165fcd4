package market

import "math"

// Tidy settles, in the answer just measured, what the conditions of equilibrium
// leave open. It changes no flow and raises no profit above 0.
//   - A producer that trades nothing is idle.
//   - A good that nobody would buy or sell is free.
//   - A bad that nobody emits has the highest price at which no one profits.
func (ev *Evaluator) Tidy(a Answer) {
	s := ev.system
	var untraded []int
	for i, price := range a.Prices {
		if ev.sold[i] == 0 && ev.bought[i] == 0 && (price != 0 || s.Kinds[i] == Bad) {
			untraded = append(untraded, i)
		}
	}
	for j := range a.Levels {
		if p := &s.Producers[j]; !p.Smooth() && isZero(p.Fixed.Value) {
			a.Levels[j] = 0
		}
	}
	if untraded == nil {
		return
	}
	needed := s.neededPrices()
	for _, i := range untraded {
		if s.Kinds[i] == Bad {
			ev.raiseIdleBad(a, i)
		} else if !needed[i] {
			a.Prices[i] = 0
		}
	}
}

func isZero(values []float64) bool {
	for _, x := range values {
		if x != 0 {
			return false
		}
	}
	return true
}

// neededPrices marks the markets in which somebody could buy, or in whose price a levy is counted.
func (s *System) neededPrices() []bool {
	needed := make([]bool, s.Size())
	mark := func(i int, amount float64) { needed[i] = needed[i] || amount < 0 }
	for j := range s.Producers {
		s.Trades(&s.Producers[j], mark)
	}
	for _, c := range s.Consumers {
		s.Leaves(c.Tastes, -1, mark)
		if c.FixedPurchases != None {
			s.Leaves(c.FixedPurchases, -1, mark)
		}
		for _, i := range c.Debts.Index {
			needed[i] = true
		}
	}
	for _, n := range s.Nodes {
		for _, levy := range n.Levies {
			s.Leaves(levy.Base, -1, mark)
		}
	}
	return needed
}

// raiseIdleBad raises the price of bad i until an emitter breaks even, or to 0 if there is none.
func (ev *Evaluator) raiseIdleBad(a Answer, i int) {
	rise := math.Inf(1)
	for j, profit := range ev.Profits {
		if emitted := ev.nets[j].At(i); emitted > 0 {
			rise = min(rise, max(0, -profit/emitted))
		}
	}
	if math.IsInf(rise, 1) {
		rise = max(0, -a.Prices[i])
	}
	a.Prices[i] += rise
	for j := range ev.Profits {
		ev.Profits[j] += rise * ev.nets[j].At(i)
	}
}
