package equilibria

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/trade"
)

// A census collects the distinct equilibria of one system.
type census struct {
	problem search.Problem
	found   []point
	work    search.Work
	// units are prices to compare others by, whatever the goods' units.
	units []float64
}

// A point is an equilibrium.
type point struct {
	market.Answer
	index int
	// loose names a market whose price is not unique, if there is one.
	loose string
	// drifts says that other net imports would do at the same prices.
	drifts bool
}

const (
	// same is the distance within which two equilibria are one.
	same = 1e-7
	// sharp is the residual to aim for in an answer that others are measured by.
	sharp = 1e-13
)

func newCensus(p search.Problem) *census { return &census{problem: p} }

// first adds the default method's answer, if it is one.
func (c *census) first(ctx context.Context) search.Outcome {
	var solver search.Solver = auto.Solver{}
	if c.problem.System.World != nil {
		solver = trade.Model{}
	}
	out := solver.Search(ctx, c.problem)
	c.work.Add(out.Work)
	c.add(ctx, out.Answer)
	return out
}

// explore searches from scattered starts, and between the equilibria found,
// where those of index -1 lie.
func (c *census) explore(ctx context.Context, starts int) {
	v := wholeView(c.problem)
	m := interior.New(v.problem, math.MaxInt64)
	defer m.Release()
	try := func(reached bool) {
		if reached {
			c.add(ctx, v.open(m.Outcome(ctx).Answer))
		}
		m.Forget()
	}
	centre := v.problem.System.StartPrices()
	for k := 1; (k <= starts || k <= 4*starts && c.indexSum() != 1 && c.continuum() == "") && ctx.Err() == nil; k++ {
		try(m.DescendWithin(ctx, interior.Scatter(centre, k), []float64{0.5, 0.05, 0.005}[k%3]))
		if count := len(c.found); count > 1 {
			a, b := c.found[k%count], c.found[(k+1+k/count%(count-1))%count]
			_, share := math.Modf(float64(k) * math.Phi)
			try(m.Polish(ctx, between(v.close(a.Answer), v.close(b.Answer), share)))
		}
	}
	c.work.Add(m.Work())
}

func between(a, b market.Answer, share float64) market.Answer {
	mix := func(x, y []float64) []float64 {
		z := slices.Clone(x)
		for i := range z {
			z[i] = (1-share)*x[i] + share*y[i]
		}
		return z
	}
	return market.Answer{Prices: mix(a.Prices, b.Prices), Levels: mix(a.Levels, b.Levels), NetImports: mix(a.NetImports, b.NetImports)}
}

// add keeps an answer if it is a new equilibrium. One point stands for all that
// are not regular, and a true equilibrium displaces a doubtful one.
func (c *census) add(ctx context.Context, a market.Answer) {
	s := c.problem.System
	if a.Prices == nil || slices.ContainsFunc(c.found, func(p point) bool { return c.distance(p.Prices, a.Prices) < same }) {
		return
	}
	residual := s.Residual(a)
	if !(residual <= c.problem.Tolerance) {
		return
	}
	if s.Doubts(a, residual) != nil {
		if len(c.found) == 0 {
			c.found = append(c.found, point{Answer: a})
		}
		return
	}
	p := c.examine(ctx, a, residual)
	c.found = slices.DeleteFunc(c.found, func(q point) bool { return q.doubtful() })
	if p.loose != "" && c.continuum() != "" || slices.ContainsFunc(c.found, func(q point) bool { return c.distance(q.Prices, p.Prices) < same }) {
		return
	}
	c.found = append(c.found, p)
	c.dropEnds()
}

// dropEnds drops the points that look regular only because a continuum ends
// there, at a price of 0.
func (c *census) dropEnds() {
	if k := slices.IndexFunc(c.found, func(p point) bool { return p.loose != "" }); k >= 0 {
		within := c.found[k].Answer
		c.found = slices.DeleteFunc(c.found, func(p point) bool {
			return p.loose == "" && c.problem.System.Residual(between(p.Answer, within, 0.4)) <= c.problem.Tolerance
		})
	}
}

func (p point) doubtful() bool { return p.index == 0 && p.loose == "" }

// examine sharpens an equilibrium, and finds its index.
func (c *census) examine(ctx context.Context, a market.Answer, residual float64) point {
	v := localView(c.problem, a)
	v.problem.Tolerance = sharp
	m := interior.New(v.problem, math.MaxInt64)
	defer m.Release()
	closed := v.close(a)
	if residual > sharp && m.Polish(ctx, closed) {
		if better := m.Outcome(ctx).Answer; c.problem.System.Residual(v.open(better)) < residual {
			closed, a = better, v.open(better)
		}
	}
	index, loose := m.Index(closed)
	if index == 0 {
		return point{Answer: a, loose: v.problem.System.Markets[loose]}
	}
	s := c.problem.System
	return point{Answer: a, index: index, drifts: s.World != nil && tradeDrifts(ctx, s, a)}
}

// distance compares two sets of prices in a way that has no units.
func (c *census) distance(p, q []float64) (largest float64) {
	if c.units == nil {
		c.units = c.problem.System.StartPrices()
	}
	var sumP, sumQ float64
	for i, unit := range c.units {
		sumP, sumQ = sumP+p[i]/unit, sumQ+q[i]/unit
	}
	for i, unit := range c.units {
		largest = max(largest, math.Abs(p[i]/sumP-q[i]/sumQ)/unit)
	}
	return largest
}

func (c *census) indexSum() (sum int) {
	for _, p := range c.found {
		sum += p.index
	}
	return sum
}

func (c *census) regular() bool {
	return len(c.found) > 0 && !slices.ContainsFunc(c.found, func(p point) bool { return p.index == 0 })
}

// continuum names a market whose price is not unique, if one has been found.
func (c *census) continuum() string {
	for _, p := range c.found {
		if p.loose != "" {
			return p.loose
		}
	}
	return ""
}
