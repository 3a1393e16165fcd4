package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/linear"
)

// Residuals measure how far an answer is from an equilibrium, in ways that do
// not depend on units. Both are infinite for an answer that is incomplete,
// negative or not a number, or at which someone would take an unlimited amount.
type Residuals struct {
	// Global is the largest of:
	//   - a market's shortage, over its gross demand;
	//   - the value of a surplus, over total turnover;
	//   - a bad's shortage or surplus, over the larger of supply and use;
	//   - a producer's profit, over revenue plus cost;
	//   - the loss of a running producer, or negative spending, over turnover;
	//   - under equal yield, the utility's distance from 1;
	//   - at a price floor, the lesser of unemployment and the price's margin over it;
	//   - with trade, the errors in the money balance and against world prices;
	//   - the amount by which prices fail to sum to 1.
	Global float64
	// Local also measures on its own scale whatever Global weighs by turnover: the
	// surplus of a good with any price above 0, over its supply, the loss of a
	// producer at any level above 0, over revenue plus cost, and negative spending.
	// [Evaluator.Grade] lowers it for an equilibrium that needs tiny prices: see limit.go.
	Local float64
	// Equations is Local without the two conditions that are no part of the
	// complementarity problem: spending of at least 0, and unemployment of at most 1.
	Equations float64
}

// Infinite are the residuals of what is no answer at all.
var Infinite = Residuals{math.Inf(1), math.Inf(1), math.Inf(1)}

// Within reports whether both residuals are within a tolerance.
func (r Residuals) Within(tolerance float64) bool {
	return r.Global <= tolerance && r.Local <= tolerance
}

// raise counts an error in both.
func (r *Residuals) raise(size float64) { r.Global, r.Local = max(r.Global, size), max(r.Local, size) }

func (r Residuals) orInfinite() Residuals {
	if math.IsNaN(r.Global + r.Local) {
		return Infinite
	}
	return r
}

// Residuals grades an answer.
func (s *System) Residuals(a Answer) Residuals {
	ev := s.NewEvaluator()
	defer ev.Release()
	return ev.Grade(a)
}

// Grade evaluates an answer and returns its residuals. A malformed one is not evaluated.
//
// A consumer who bears a private bad has a hidden market for the room left below their
// tolerance. Whoever checks an answer must derive its price from those that are shown.
// The answer has to pass that way too.
func (ev *Evaluator) Grade(a Answer) Residuals { return ev.GradeAgainst(a, 0) }

// GradeAgainst is Grade for a caller who uses the local residual only to ask whether
// both are within a tolerance above 0. It spares the evaluation that limit.go
// takes wherever that could not change the verdict.
func (ev *Evaluator) GradeAgainst(a Answer, tolerance float64) Residuals {
	s := ev.system
	if !s.wellFormed(a) {
		return Infinite
	}
	r := ev.grade(a, tolerance)
	if !math.IsInf(r.Global, 1) && slices.Contains(s.Kinds, Room) {
		a.Prices, a.Levels = slices.Clone(a.Prices), slices.Clone(a.Levels)
		other := s.NewEvaluator()
		defer other.Release()
		other.chooseWhatIsBorne(a)
		shown := other.grade(a, tolerance)
		r.Global, r.Local = max(r.Global, shown.Global), max(r.Local, shown.Local)
	}
	return r
}

func (ev *Evaluator) grade(a Answer, tolerance float64) Residuals {
	s := ev.system
	ev.EvaluateAnswer(a)
	r := ev.measure(a)
	if tolerance == 0 || r.Global <= tolerance && r.Local > tolerance {
		r = ev.AllowLimit(a, r)
	}
	r.raise(math.Abs(s.priceSum(a.Prices) - 1))
	return r.orInfinite()
}

func (s *System) wellFormed(a Answer) bool {
	if len(a.Prices) != len(s.Markets) || len(a.Levels) != len(s.Producers) || len(a.TaxFactors) != len(s.Yields) {
		return false
	}
	for i, price := range a.Prices {
		if !(price >= 0) && s.Kinds[i] != Bad {
			return false
		}
	}
	for _, level := range a.Levels {
		if !(level >= 0) {
			return false
		}
	}
	return true
}

// Measure returns the residuals of the closed economy at the last evaluation,
// whatever the prices' sum, and without the allowance of limit.go. It leaves the
// volumes for [Evaluator.LastVolumes].
func (ev *Evaluator) Measure(levels []float64) Residuals {
	return ev.measure(Answer{Prices: ev.Prices, Levels: levels}).orInfinite()
}

func (ev *Evaluator) measure(a Answer) Residuals {
	s := ev.system
	ev.Volumes(a)
	var r Residuals
	// waste is the largest value that the global residual weighs by turnover.
	turnover, waste := ev.measureMarkets(&r, a.Levels)
	waste = max(waste, ev.measureProducers(&r, a.Levels))
	if !(turnover > 0) || ev.anyInsatiable() {
		return Infinite
	}
	r.raise(waste / turnover)
	if a.NetImports != nil {
		r.raise(s.tradeError(a, turnover))
	}
	r.Equations = r.Local
	ev.measureFeasibility(&r, a, turnover)
	return r
}

func (ev *Evaluator) anyInsatiable() bool {
	for t := range ev.Spending {
		if ev.Insatiable(t) {
			return true
		}
	}
	return false
}

func (ev *Evaluator) measureMarkets(r *Residuals, levels []float64) (turnover, waste float64) {
	s := ev.system
	global, local := 0.0, 0.0
	for i, price := range ev.Prices {
		sold, bought := ev.sold[i], ev.bought[i]
		if s.Kinds[i] != Room { // which is hidden, so no part of turnover
			turnover += math.Abs(price) * max(sold, bought)
		}
		switch {
		case bought > sold:
			global = max(global, (bought-sold)/bought)
		case sold > bought && s.Kinds[i] == Bad:
			global = max(global, (sold-bought)/sold)
		case sold > bought && price > 0:
			waste, local = max(waste, (sold-bought)*price), max(local, (sold-bought)/sold)
		}
	}
	r.raise(global)
	r.Local = max(r.Local, local)
	for i := len(s.Markets) + s.Funds; i < len(ev.X); i++ { // spending, against the cost of utility 1
		r.raise(math.Abs(ev.sold[i]-ev.bought[i]) / ev.UtilityCost(s.Yields[i-len(s.Markets)-s.Funds].Consumer))
	}
	// What is unemployed was counted as bought, but it is not offered.
	for j := len(levels) - 1; j >= 0 && s.Funds > 0; j-- {
		if p := &s.Producers[j]; p.Role == Unemployment {
			turnover -= levels[j] * ev.Prices[p.Market]
		}
	}
	return turnover, waste
}

func (ev *Evaluator) measureProducers(r *Residuals, levels []float64) (waste float64) {
	someFree := ev.someFree()
	for j, profit := range ev.Profits {
		p, level := &ev.system.Producers[j], levels[j]
		switch {
		case someFree && ev.Unlimited(j):
			r.raise(ev.unlimitedError(j, level))
		case p.Role == Unemployment:
			margin := 0.0
			if profit != 0 {
				margin = -profit / ev.Gross(j)
			}
			r.raise(math.Abs(min(level/p.Limit, margin)))
		case profit > 0:
			r.raise(profit / ev.Gross(j))
		case level > 0 && profit != 0:
			waste, r.Local = max(waste, -profit*level), max(r.Local, -profit/ev.Gross(j))
		}
	}
	return waste
}

// unlimitedError scores a producer that has no cheapest mix, but does have a
// least unit cost. It cannot run, and must not be able to profit.
func (ev *Evaluator) unlimitedError(j int, level float64) float64 {
	if level > 0 {
		return math.Inf(1)
	}
	p := &ev.system.Producers[j]
	profit, gross := p.Fixed.Dot(ev.paid), p.Fixed.AbsDot(ev.paid)
	for _, f := range p.Flows {
		profit += f.Amount * ev.paid[f.Node]
		gross += math.Abs(f.Amount * ev.paid[f.Node])
	}
	if profit <= 0 {
		return 0
	}
	return profit / gross
}

// measureFeasibility counts negative spending, and unemployment beyond the endowment.
func (ev *Evaluator) measureFeasibility(r *Residuals, a Answer, turnover float64) {
	s := ev.system
	for t, spending := range ev.Spending {
		// With trade alone, a share of net imports may be negative. The demand that
		// goes with it is a sale, which the markets' errors already show.
		if spending >= 0 || a.NetImports != nil && !s.CanOwe(t) {
			continue
		}
		_, fixed := ev.FixedBundle(t)
		own := s.Consumers[t].Claims.AbsDot(ev.X) + math.Abs(fixed) + ev.fundVolume(t)
		r.raise(-spending / turnover)
		r.Local = max(r.Local, -spending/max(own, -spending))
	}
	for j := 0; s.Funds > 0 && j < len(a.Levels); j++ {
		if p := &s.Producers[j]; p.Role == Unemployment {
			r.raise(a.Levels[j]/p.Limit - 1)
		}
	}
}

// fundVolume is consumer t's share of the gross flows of their funds, in which
// taxes and subsidies may cancel but for rounding.
func (ev *Evaluator) fundVolume(t int) float64 {
	shares := &ev.system.Consumers[t].Untaxed
	notFunds := shares.Below(len(ev.Prices)) // tolerances of bads, which are untaxed too
	return shares.AbsDot(ev.sold) - notFunds.AbsDot(ev.sold)
}

// LastVolumes returns those of the last Measure, Grade or Volumes.
func (ev *Evaluator) LastVolumes() (sold, bought []float64) { return ev.sold, ev.bought }

// Volumes returns, by unknown, the gross amounts offered and taken at the last
// evaluation, with an answer's levels and trade. Their difference is that row of
// the complementarity problem. They are valid until the next call.
func (ev *Evaluator) Volumes(a Answer) (sold, bought []float64) {
	s, n := ev.system, len(ev.Prices)
	copy(ev.sold, s.Endowment)
	copy(ev.bought, ev.Demand[:n])
	for t, spending := range ev.Spending {
		if spending < 0 { // this consumer's negative demand is a sale
			goods := ev.Bundle(t).Below(n)
			goods.AddTo(ev.sold, -spending)
			goods.AddTo(ev.bought, -spending)
		}
	}
	clear(ev.sold[n:])
	clear(ev.bought[n:])
	for fund := n; fund < n+s.Funds; fund++ {
		ev.count(fund, ev.X[fund])
		ev.count(fund, -ev.Demand[fund])
	}
	for k, y := range s.Yields {
		ev.count(n+s.Funds+k, ev.Spending[y.Consumer])
		ev.count(n+s.Funds+k, -ev.UtilityCost(y.Consumer))
	}
	for j, level := range a.Levels {
		if level != 0 {
			ev.countAll(&ev.nets[j], level)
		}
	}
	for g, amount := range a.NetImports {
		shipment := s.World.shipment(g, amount)
		ev.countAll(shipment.Vector, shipment.Factor)
	}
	return ev.sold, ev.bought
}

func (ev *Evaluator) count(i int, amount float64) {
	if amount > 0 {
		ev.sold[i] += amount
	} else {
		ev.bought[i] -= amount
	}
}

func (ev *Evaluator) countAll(net *linear.Vector, level float64) {
	sold, bought, values := ev.sold, ev.bought, net.Value[:len(net.Index)]
	for k, i := range net.Index {
		if amount := level * values[k]; amount > 0 {
			sold[i] += amount
		} else {
			bought[i] -= amount
		}
	}
}
