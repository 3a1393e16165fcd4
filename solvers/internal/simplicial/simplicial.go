// Package simplicial shows an economy as the simplicial methods need it: with
// coordinates that are at least 0, no free unknowns, and Walras' law at every point.
//
// Most economies are so already, and their coordinates are their prices. Two
// changes of variables bring in the rest.
//
// Taxes make incomes depend on levels, which a price label does not know. So each
// consumer gets a coordinate q, and spends s q, where s is a fixed stock. In that
// row a producer supplies minus the consumer's part of its taxes, over q, and
// demand is the consumer's other net income, over q. Subsidies are just negative
// entries. This extends Shoven and Whalley's one coordinate for revenue, which
// fails where net revenue is negative.
//
// A bad's price may be negative. So its coordinate is v = p + L (r . p), where r
// is the endowment of goods: as if each unit came with a deposit of L r. The bound
// v >= 0 is false if the bad ends in surplus, and L is then raised.
//
// References:
//   - J. B. Shoven and J. Whalley, General equilibrium with taxes: a computational
//     procedure and an existence proof, Review of Economic Studies 40(4), 1973.
package simplicial

import (
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/start"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// An Economy is a system in those coordinates, with a workspace for one point.
type Economy struct {
	System *market.System
	Names  []string
	// Endowment is at least 0. Units are typical coordinates, all above 0.
	Endowment, Units []float64
	// Demand and Profits are those of the last point.
	Demand, Profits []float64

	ev *market.Evaluator
	// point is the last one, and x its unknowns.
	point, x []float64
	// stock is s, or 0 if consumers have no coordinates.
	stock    float64
	spending []float64
	// deposits are L, by market, and goods is r. Both are nil without bads.
	deposits, goods []float64
	// owed is what the endowment would have below 0, which is added to demand instead.
	owed []float64
	net  linear.Vector
	// outlay is by unknown.
	outlay []float64
}

// Check refuses a system that the named simplicial method cannot take.
func Check(method string, s *market.System) error {
	if s.HasClosures() {
		return fmt.Errorf("%w: %s takes neither equal yield nor price floors; use solver auto", search.ErrUnsuited, method)
	}
	return search.CheckDense(method, s)
}

func needsSpending(s *market.System) bool {
	for t := range s.Consumers {
		if s.CanOwe(t) {
			return true
		}
	}
	return false
}

// Names returns the coordinates of a system: its markets, then any consumers' spending.
func Names(s *market.System) []string {
	names := slices.Clip(s.Markets)
	if needsSpending(s) {
		for _, c := range s.Consumers {
			names = append(names, "spending["+c.Name+"]")
		}
	}
	return names
}

// New restates a system that has passed Check.
func New(s *market.System) *Economy {
	e := &Economy{System: s, Names: Names(s), Endowment: s.Endowment, Units: start.Units(s), ev: s.NewEvaluator()}
	e.Demand, e.Profits = e.ev.Demand, e.ev.Profits
	if e.Plain() {
		return e
	}
	n, size := len(s.Markets), len(e.Names)
	e.point, e.x, e.outlay, e.Demand = make([]float64, size), make([]float64, s.Size()), make([]float64, s.Size()), make([]float64, size)
	e.net, e.spending = linear.Full(make([]float64, size)), make([]float64, size-n)
	if size > n {
		for _, held := range s.Endowment {
			e.stock += held
		}
		each := s.Wealth(e.Units) / float64(size-n) / e.stock
		e.Units = append(e.Units, slices.Repeat([]float64{each}, size-n)...)
	}
	if s.HasBads() {
		e.addDeposits()
	}
	e.setEndowment()
	return e
}

// Plain reports whether the coordinates are just the prices.
func (e *Economy) Plain() bool {
	return e.point == nil && len(e.Names) == len(e.System.Markets) && !e.System.HasBads()
}

// addDeposits lets each bad's price fall to minus twice its typical size.
func (e *Economy) addDeposits() {
	s := e.System
	e.deposits, e.goods = make([]float64, len(s.Markets)), make([]float64, len(s.Markets))
	for i, kind := range s.Kinds {
		if kind != market.Bad {
			e.goods[i] = s.Endowment[i]
		}
	}
	for i, kind := range s.Kinds {
		if kind == market.Bad {
			e.Units[i] *= 2
			e.deposits[i] = e.Units[i] / vec.Dot(e.goods, e.Units)
		}
	}
}

func (e *Economy) setEndowment() {
	e.Endowment = append(slices.Clone(e.System.Endowment), slices.Repeat([]float64{e.stock}, len(e.spending))...)
	e.deposit(e.Endowment)
	e.owed = make([]float64, len(e.Endowment))
	for i, held := range e.Endowment {
		e.Endowment[i], e.owed[i] = max(held, 0), max(-held, 0)
	}
}

// deposit restates quantities so that they have the same value at the coordinates as at the prices.
func (e *Economy) deposit(quantities []float64) {
	if e.deposits != nil {
		vec.Axpy(quantities, -vec.Dot(e.deposits, quantities), e.goods)
	}
}

// Widen raises the deposit of each bad whose price an answer has on its bound,
// with the bad in surplus, and reports whether there was one.
func (e *Economy) Widen(a market.Answer) (widened bool) {
	// A grid leaves a coordinate that is on its bound within nearBound of it.
	const growth, nearBound, material = 4, 0.2, 0.02
	if e.deposits == nil || a.Prices == nil {
		return false
	}
	e.ev.EvaluateAnswer(a)
	sold, bought := e.ev.Volumes(a)
	for i, deposit := range e.deposits {
		bound := -deposit * vec.Dot(e.goods, a.Prices)
		if deposit > 0 && a.Prices[i] < (1-nearBound)*bound && sold[i] > (1+material)*bought[i] {
			e.deposits[i], e.Units[i], widened = growth*deposit, growth*e.Units[i], true
		}
	}
	e.setEndowment()
	return widened
}

// MaxWidenings lets a bad's price reach 100,000 times its typical size.
const MaxWidenings = 8

// prices writes those of a point into dst.
func (e *Economy) prices(dst, point []float64) {
	copy(dst, point[:len(e.System.Markets)])
	if e.deposits != nil {
		vec.Axpy(dst, -vec.Dot(e.goods, point), e.deposits)
	}
}

// Evaluate sets Demand and Profits at a point, and what Net needs.
func (e *Economy) Evaluate(point []float64) {
	e.EvaluateProducers(point)
	e.EvaluateConsumers()
}

// EvaluateProducers is the first half of Evaluate, which leaves out Demand.
func (e *Economy) EvaluateProducers(point []float64) {
	if e.point == nil {
		e.ev.EvaluateProducers(point)
		return
	}
	copy(e.point, point)
	e.prices(e.x, point)
	e.ev.EvaluateProducers(e.x)
}

// EvaluateConsumers is the second half.
func (e *Economy) EvaluateConsumers() {
	s, n, point := e.System, len(e.System.Markets), e.point
	if e.stock == 0 {
		e.ev.EvaluateConsumers()
	} else {
		for t := range e.spending {
			e.spending[t] = e.stock * point[n+t]
		}
		e.ev.ChooseBundles()
		e.ev.Spend(e.spending)
	}
	if point == nil {
		return
	}
	copy(e.Demand, e.ev.Demand[:n])
	copy(e.outlay, e.x[:n])
	copy(e.outlay[n:], e.ev.Demand[n:]) // the taxes on purchases are the revenue here
	for t := range e.spending {
		_, fixed := e.ev.FixedBundle(t)
		e.Demand[n+t] = over(s.Consumers[t].Claims.Dot(e.outlay)-fixed, point[n+t])
	}
	e.deposit(e.Demand)
	vec.Axpy(e.Demand, 1, e.owed)
}

// over is 0 at a coordinate of 0, as demand is at a price of 0.
func over(value, coordinate float64) float64 {
	if coordinate == 0 {
		return 0
	}
	return value / coordinate
}

// DemandScale is that of the last point.
func (e *Economy) DemandScale() float64 { return e.ev.DemandScale }

// Net returns producer j's net output at the last point, until the next call.
// Its value at the point is the profit after tax.
func (e *Economy) Net(j int) *linear.Vector {
	if e.point == nil {
		return e.ev.Net(j)
	}
	n := len(e.System.Markets)
	clear(e.outlay)
	e.ev.Net(j).AddTo(e.outlay, 1)
	copy(e.net.Value, e.outlay[:n])
	clear(e.outlay[:n])
	for t := range e.spending {
		e.net.Value[n+t] = over(e.System.Consumers[t].Untaxed.Dot(e.outlay), e.point[n+t])
	}
	e.deposit(e.net.Value)
	return &e.net
}

// Gross returns producer j's revenue plus cost at the last point.
func (e *Economy) Gross(j int) float64 { return e.ev.Gross(j) }

// Evaluations counts the points evaluated so far.
func (e *Economy) Evaluations() int64 { return e.ev.Evaluations }

// Answer turns a point and levels into an answer. It keeps the levels.
func (e *Economy) Answer(point, levels []float64) market.Answer {
	a := market.Answer{Prices: make([]float64, len(e.System.Markets)), Levels: levels}
	e.prices(a.Prices, point)
	e.System.Normalize(a.Prices)
	return a
}

// Grade returns the residuals of an answer, as [market.Evaluator.GradeAgainst] does.
func (e *Economy) Grade(a market.Answer, tolerance float64) market.Residuals {
	return e.ev.GradeAgainst(a, tolerance)
}

// Sold returns the gross amounts offered in the markets of the answer just graded.
func (e *Economy) Sold() []float64 {
	sold, _ := e.ev.LastVolumes()
	return sold[:len(e.System.Markets)]
}

// Release ends the use of e, and leaves its storage for the next.
func (e *Economy) Release() { e.ev.Release() }

// Point is the inverse of Answer, with coordinates that sum to 1, or nil if there are no prices.
func (e *Economy) Point(a market.Answer) []float64 {
	if e.point == nil || a.Prices == nil {
		return a.Prices
	}
	point := slices.Clone(a.Prices)
	if e.deposits != nil {
		vec.Axpy(point, vec.Dot(e.goods, a.Prices), e.deposits)
	}
	if a.Levels == nil {
		a.Levels = make([]float64, len(e.Profits))
	}
	e.ev.EvaluateAnswer(a)
	for t := range e.spending {
		point = append(point, e.ev.Spending[t]/e.stock)
	}
	for i, coordinate := range point {
		point[i] = max(coordinate, 0)
	}
	vec.Normalize(point)
	return point
}
