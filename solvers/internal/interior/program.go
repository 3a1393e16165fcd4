package interior

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// A Program is the convex program whose solution clears every market when each
// consumer t spends q_t, whatever their income:
//
//	minimise p.w - sum_t q_t log e_t(p)  subject to  profit_j(p) <= 0, p >= 0,
//
// where e_t is the consumer's price index and w the endowment. The multipliers
// are the levels. Its steps are Mehrotra's method's with spending fixed, which
// needs no row for the price level.
type Program struct {
	m *Method
	// start has the first prices, at which wealth is 1, and startGross each producer's revenue plus cost there.
	start, startGross []float64
	// relaxed lets each producer profit by mu times its startGross. Producers that
	// undo one another leave the constraints no interior without that.
	relaxed bool
	warm    bool
}

const (
	// A start from the last solution that takes more than warmSteps is given up for a cold one.
	warmSteps, coldSteps = 40, 150
	// centring is the share of the products' mean that a step aims at, until they are near mu.
	centring = 0.1
)

// NewProgram returns the program of a system that has no taxes on goods.
func NewProgram(p search.Problem) *Program {
	p.Trace = nil
	return &Program{m: New(p, math.MaxInt64), start: p.StartPrices()}
}

// Release ends the program's use.
func (g *Program) Release() { g.m.Release() }

// Evaluations counts those of the economy. There is about one for each linear system.
func (g *Program) Evaluations() int64 { return g.m.ev.Evaluations }

// Centre finds the point of the central path at which each price*surplus and
// level*loss is near mu. No producer profits there. It returns the evaluation at
// that point and its levels, which hold until the next call.
func (g *Program) Centre(ctx context.Context, spending []float64, mu float64) (ev *market.Evaluator, levels []float64, ok bool) {
	g.m.spending = spending
	ok = g.warm && g.follow(ctx, mu, warmSteps)
	for !ok && ctx.Err() == nil {
		g.begin()
		if ok = g.follow(ctx, mu, coldSteps); g.relaxed {
			break
		}
		g.relaxed = !ok
	}
	g.warm = ok
	return g.m.ev, g.m.producers.x, ok
}

func (g *Program) begin() {
	m := g.m
	m.begin(g.start, startGap)
	m.demandScale = 1
	if g.startGross == nil {
		vec.Scale(g.start, 1/vec.Dot(g.start, m.gauge))
		for j := range m.producers.x {
			g.startGross = append(g.startGross, m.ev.Gross(j))
		}
	}
}

// follow takes path-following steps from the iterate, and reports whether it reached the centre.
func (g *Program) follow(ctx context.Context, mu float64, maxSteps int) bool {
	m := g.m
	p, y := &m.markets, &m.producers
	for range maxSteps {
		m.evaluate(p.x, y.x)
		target := max(mu, centring*(vec.Dot(p.x, p.slack)+vec.Dot(y.x, y.slack))/m.products())
		if g.relaxed {
			vec.Axpy(m.ev.Profits, -target, g.startGross)
		}
		m.measure()
		if g.addTraces(target) && target == mu && g.centred(mu) {
			return true
		}
		if ctx.Err() != nil || !m.factor(ctx, y.x, 1, nil) {
			return false
		}
		p.aim(target, 0)
		y.aim(target, 0)
		m.direction()
		length := m.limit(0.99) // of the way to the boundary
		if !(length > 0) {
			return false
		}
		p.move(length)
		y.move(length)
	}
	return false
}

// addTraces adds a trace of each good to its supply, which keeps the price of one
// that nobody has below n times its start. It reports whether the slacks then
// match the surpluses and losses, but for a tenth of mu each, or rounding.
func (g *Program) addTraces(mu float64) (feasible bool) {
	const rounding = 1e-14
	m := g.m
	p, y := &m.markets, &m.producers
	feasible = true
	for i, price := range p.x {
		if !m.signed[i] {
			m.excess[i] += mu / (float64(len(p.x)) * g.start[i])
		}
		size := max(price, m.sizes[i])
		feasible = feasible && size*math.Abs(m.excess[i]-p.slack[i]) <= mu/10+rounding*size*m.volumes[i]
	}
	for j, level := range y.x {
		miss := math.Abs(m.ev.Profits[j] + y.slack[j])
		feasible = feasible && m.ev.Profits[j] <= 0 && (level*miss <= mu/10 || miss <= rounding*m.ev.Gross(j))
	}
	return feasible
}

// centred reports whether every product is within half of mu.
func (g *Program) centred(mu float64) bool {
	for _, v := range []*pairs{&g.m.markets, &g.m.producers} {
		for i, x := range v.x {
			if !v.isSigned(i) && math.Abs(x*v.slack[i]-mu) > mu/2 {
				return false
			}
		}
	}
	return true
}

// Solve solves the program exactly, from its centre at mu. Free goods then have
// price 0 and idle producers level 0.
func (g *Program) Solve(ctx context.Context, spending []float64, mu float64) (market.Answer, bool) {
	m := g.m
	if _, _, ok := g.Centre(ctx, spending, mu); !ok || !m.predict(ctx) {
		return market.Answer{}, false
	}
	m.Forget()
	m.finishes = maxPatience
	m.activeSetFromStep()
	if !m.finish(ctx, false) && !m.iterateInLogs(ctx, slices.Clone(m.markets.x), slices.Clone(m.producers.x)) {
		return market.Answer{}, false
	}
	return m.bestAnswer(), true
}
