package equilibria

import (
	"context"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/auto"
	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/start"
	"github.com/walraslab/walraslab/solvers/internal/uniqueness"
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
	uniqueness.Finding
	// doubtful says that it passes only because some levels are huge.
	doubtful bool
}

const (
	// same is the distance within which two equilibria are one.
	same = 1e-7
	// near is the same for two of one index. Beside a bifurcation an answer is only
	// this accurate, and distinct equilibria that lie side by side differ in index.
	near = 1e-5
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
	v := uniqueness.Whole(c.problem.System)
	m := interior.New(c.problem.For(v.Closed), math.MaxInt64)
	defer m.Release()
	try := func(reached bool) {
		if reached {
			c.add(ctx, v.Open(m.Outcome(ctx).Answer))
		}
		m.Forget()
	}
	centre := start.Prices(v.Closed)
	// While the indices prove that some are missing, it takes up to four times the starts.
	for k := 1; (k <= starts || k <= 4*starts && c.incomplete()) && ctx.Err() == nil; k++ {
		// The smaller the products' first sum, the nearer to its start a descent stays.
		prices := start.Scatter(centre, k)
		try(m.DescendWithin(ctx, prices, []float64{0.5, 0.05, 0.005}[k%3]) || m.SolveInLogs(ctx, prices))
		if count := len(c.found); count > 1 {
			a, b := c.found[k%count], c.found[(k+1+k/count%(count-1))%count]
			_, share := math.Modf(float64(k) * math.Phi) // multiples of the golden ratio spread evenly
			try(m.Polish(ctx, between(v.Close(a.Answer), v.Close(b.Answer), share)))
		}
	}
	c.work.Add(m.Work())
}

// between returns the answer that lies a share of the way from a to b.
func between(a, b market.Answer, share float64) market.Answer {
	mix := func(x, y []float64) []float64 {
		z := slices.Clone(x)
		for i := range z {
			z[i] = (1-share)*x[i] + share*y[i]
		}
		return z
	}
	return market.Answer{Prices: mix(a.Prices, b.Prices), Levels: mix(a.Levels, b.Levels), TaxFactors: mix(a.TaxFactors, b.TaxFactors), NetImports: mix(a.NetImports, b.NetImports)}
}

// add keeps an answer if it is a new equilibrium. One point stands for all that
// are not regular, and a true equilibrium displaces a doubtful one.
func (c *census) add(ctx context.Context, a market.Answer) {
	s := c.problem.System
	if a.Prices == nil || slices.ContainsFunc(c.found, func(p point) bool { return c.distance(p.Prices, a.Prices) < same }) {
		return
	}
	residuals := s.Residuals(a)
	if !residuals.Within(c.problem.Tolerance) {
		return
	}
	if _, runaway := diagnose.RunawayProducer(s, a); runaway {
		if len(c.found) == 0 {
			c.found = append(c.found, point{Answer: a, doubtful: true})
		}
		return
	}
	p := c.examine(ctx, a, residuals.Local)
	c.found = slices.DeleteFunc(c.found, func(q point) bool { return q.doubtful })
	known := func(q point) bool {
		d := c.distance(q.Prices, p.Prices)
		return d < same || d < near && q.Index == p.Index
	}
	if p.Loose != "" && c.continuum() != "" || slices.ContainsFunc(c.found, known) {
		return
	}
	c.found = append(c.found, p)
	c.dropEnds()
}

// dropEnds drops the points that look regular only because a continuum ends
// there, at a price of 0.
func (c *census) dropEnds() {
	if k := slices.IndexFunc(c.found, func(p point) bool { return p.Loose != "" }); k >= 0 {
		within := c.found[k].Answer
		c.found = slices.DeleteFunc(c.found, func(p point) bool {
			return p.Loose == "" && c.problem.System.Residuals(between(p.Answer, within, 0.4)).Within(c.problem.Tolerance)
		})
	}
}

// examine sharpens an equilibrium, and finds its index.
func (c *census) examine(ctx context.Context, a market.Answer, residual float64) point {
	s := c.problem.System
	if residual > sharp {
		v := uniqueness.Near(s, a)
		m := interior.New(search.Problem{System: v.Closed, Tolerance: sharp}, math.MaxInt64)
		defer m.Release()
		if m.Polish(ctx, v.Close(a)) {
			if better := v.Open(m.Outcome(ctx).Answer); s.Residuals(better).Local < residual {
				a = better
			}
		}
	}
	return point{Answer: a, Finding: uniqueness.Examine(ctx, s, a)}
}

// distance compares two sets of prices in a way that has no units.
func (c *census) distance(p, q []float64) (largest float64) {
	if c.units == nil {
		c.units = start.Prices(c.problem.System)
	}
	var sumP, sumQ float64
	for i, unit := range c.units {
		sumP, sumQ = sumP+math.Abs(p[i])/unit, sumQ+math.Abs(q[i])/unit
	}
	for i, unit := range c.units {
		if c.problem.System.Kinds[i] == market.Room {
			continue
		}
		largest = max(largest, math.Abs(p[i]/sumP-q[i]/sumQ)/unit)
	}
	return largest
}

func (c *census) indexSum() (sum int) {
	for _, p := range c.found {
		sum += p.Index
	}
	return sum
}

// incomplete reports whether the indices fail to sum to +1, as they must.
func (c *census) incomplete() bool {
	return uniqueness.HasIndexTheorem(c.problem.System) && c.indexSum() != 1 && c.continuum() == ""
}

func (c *census) regular() bool {
	return len(c.found) > 0 && !slices.ContainsFunc(c.found, func(p point) bool { return p.Index == 0 })
}

// continuum names a market whose price is not unique, if one has been found.
func (c *census) continuum() string {
	for _, p := range c.found {
		if p.Loose != "" {
			return p.Loose
		}
	}
	return ""
}
