package market

import (
	"math"
	"slices"
)

// leastSurplus is the relative surplus that rounding cannot explain.
const leastSurplus = 1e-9

// AllowLimit returns the residuals r of the answer just measured, with a lower
// local one if the answer does better in the limit.
func (ev *Evaluator) AllowLimit(a Answer, r Residuals) Residuals {
	if r.Local > r.Global {
		r.Local = min(r.Local, max(r.Global, ev.localInTheLimit(a)))
		r.Equations = min(r.Equations, r.Local)
	}
	return r
}

// localInTheLimit is the local residual of the answer just measured, with the
// goods in surplus made free, and all that running producers tie to them.
//
// One kind of equilibrium needs tiny prices to state. A smooth producer turns
// free goods into free goods, and only the prices' ratios give its mix. So in the
// limit, a producer all of whose goods are free keeps the mix that it had.
//
// The allowance is for economies with production and without nests, taxes or
// bads. For any other the result is infinite.
func (ev *Evaluator) localInTheLimit(a Answer) float64 {
	s := ev.system
	if len(a.Levels) == 0 || s.Funds > 0 || s.Reference != nil || s.HasBads() || slices.Contains(s.Kinds, PublicBad) {
		return math.Inf(1)
	}
	free := ev.tiedToSurpluses(a.Levels)
	if free == nil || a.NetImports == nil && ev.leavesInsatiable(free) {
		return math.Inf(1)
	}
	a.Prices = slices.Clone(a.Prices)
	for i := range free {
		if free[i] {
			a.Prices[i] = 0
		}
	}
	if ev.limit == nil {
		ev.limit = s.NewEvaluator()
	}
	limit := ev.limit
	limit.EvaluateAnswer(a)
	for _, j := range ev.smooth {
		if a.Levels[j] > 0 && !slices.ContainsFunc(ev.nets[j].Index, func(i int) bool { return !free[i] }) {
			copy(limit.nets[j].Value, ev.nets[j].Value)
			for _, f := range s.Producers[j].Flows {
				limit.choice(f.Node).unlimited = false
			}
		}
	}
	return limit.measure(a).orInfinite().Local
}

// leavesInsatiable reports whether some consumer would plainly take any amount of a
// good that is to be free, in a closed economy. That is the usual case, and it
// needs no evaluation.
func (ev *Evaluator) leavesInsatiable(free []bool) bool {
	s := ev.system
	for t := range s.Consumers {
		c := &s.Consumers[t]
		tastes := s.Node(c.Tastes)
		if tastes.E <= 0 || c.FixedPurchases != None || len(c.Debts.Index) > 0 {
			continue
		}
		wants := slices.ContainsFunc(tastes.Members, func(good int) bool { return good < len(free) && free[good] })
		for k, i := range c.Claims.Index {
			if wants && c.Claims.Value[k] > 0 && ev.Prices[i] > 0 && !free[i] {
				return true
			}
		}
	}
	return false
}

// tiedToSurpluses marks the priced goods in surplus, and then all the goods of a
// running producer whose inputs are all free, or who could substitute a free one.
// It returns nil if no priced good is in surplus.
func (ev *Evaluator) tiedToSurpluses(levels []float64) (free []bool) {
	var queue []int
	for i, price := range ev.Prices {
		if price > 0 && ev.sold[i] > ev.bought[i]*(1+leastSurplus) {
			queue = append(queue, i)
		}
	}
	if queue == nil {
		return nil
	}
	free = make([]bool, len(ev.Prices))
	for _, i := range queue {
		free[i] = true
	}
	tie := func(j int) {
		for _, i := range ev.nets[j].Index {
			if !free[i] {
				free[i], queue = true, append(queue, i)
			}
		}
	}
	// dear counts the inputs that must yet prove free to tie a producer.
	users, dear := make([][]int, len(free)), make([]int, len(levels))
	for j, level := range levels {
		if level == 0 {
			continue
		}
		for k, i := range ev.nets[j].Index {
			if ev.nets[j].Value[k] < 0 && ev.Prices[i] > 0 {
				users[i], dear[j] = append(users[i], j), dear[j]+1
			}
		}
		if ev.system.Producers[j].Smooth() {
			dear[j] = min(dear[j], 1)
		}
		if dear[j] == 0 {
			tie(j)
		}
	}
	for k := 0; k < len(queue); k++ {
		for _, j := range users[queue[k]] {
			if dear[j]--; dear[j] == 0 {
				tie(j)
			}
		}
	}
	return free
}
