// Package scaled states a closed economy as the square complementarity problem
// that every method without economics of its own is given.
//
// The variables z are market's unknowns x, the levels, and a last one t, each
// over a unit. The units make the default start's prices 1, the endowment worth
// n, and each producer's revenue plus cost 2, so that no method depends on the
// goods' own. The rows F are surpluses plus t, losses, and the prices' sum less n.
// Walras' law makes t 0.
package scaled

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/sparse"
	"github.com/walraslab/walraslab/solvers/internal/start"
)

// A Problem is that statement, with a workspace. The order of z is prices, levels,
// then the other unknowns and t.
type Problem struct {
	System *market.System
	Names  []string
	Start  []float64
	// Signed marks the variables that have no bound, and Curved the prices that enter a power.
	Signed, Curved []bool
	// Units are by variable, and RowScales multiply the rows.
	Units, RowScales []float64
	// PriceSum is n: the number of prices that have a bound.
	PriceSum float64

	ev, grader *market.Evaluator
	x, levels  []float64
	matrix     linear.Matrix
	jacobian   sparse.Matrix
}

// mostEntries keeps a Jacobian that is written out within a gigabyte or so.
const mostEntries = 3e7

// Check refuses a system whose Jacobian is too large to write out entry by entry.
func Check(s *market.System) error {
	entries := 0.0
	for _, p := range s.Producers {
		if p.Smooth() {
			entries += math.Pow(float64(len(p.Fixed.Index)), 2)
		}
	}
	for _, c := range s.Consumers {
		wants := 0.0
		s.Leaves(c.Tastes, 1, func(int, float64) { wants++ })
		entries += wants * (wants + float64(len(c.Claims.Index)))
	}
	if entries = min(entries, math.Pow(float64(s.Size()), 2)); entries > mostEntries {
		return fmt.Errorf("%w: its Jacobian would have %.2g entries, and the limit is %.0g; use solver auto", search.ErrUnsuited, entries, mostEntries)
	}
	return nil
}

// Variable returns the place in z of unknown i.
func (p *Problem) Variable(i int) int {
	if i < len(p.System.Markets) {
		return i
	}
	return i + len(p.levels)
}

// Level returns the place in z of producer j's level.
func (p *Problem) Level(j int) int { return len(p.System.Markets) + j }

// New states a problem, from its previous answer or else its start.
func New(problem search.Problem) *Problem {
	s := problem.System
	size := s.Size() + len(s.Producers) + 1
	p := &Problem{
		System: s, Names: slices.Clone(s.Markets), Start: make([]float64, size), Signed: make([]bool, size), Curved: make([]bool, size),
		Units: make([]float64, size), RowScales: make([]float64, size),
		ev: s.NewEvaluator(), grader: s.NewEvaluator(), x: make([]float64, s.Size()), levels: make([]float64, len(s.Producers)),
	}
	for _, producer := range s.Producers {
		p.Names = append(p.Names, producer.Name)
	}
	for f := range s.Funds {
		p.Names = append(p.Names, fmt.Sprintf("revenue[%d]", f+1))
	}
	for _, y := range s.Yields {
		p.Names = append(p.Names, "tax_factor["+s.Consumers[y.Consumer].Name+"]")
	}
	p.Names, p.Signed[size-1] = append(p.Names, "walras_slack"), true
	for i := range p.x {
		if p.Signed[p.Variable(i)] = s.Signed(i); !s.Signed(i) {
			p.PriceSum++
		}
	}
	copy(p.Curved, interior.CurvedMarkets(s))
	p.setUnits()
	p.setStart(problem)
	return p
}

func (p *Problem) setUnits() {
	s, prices := p.System, start.Prices(p.System)
	worth := s.Wealth(prices) / p.PriceSum // of a unit of every row
	for i := range p.x {
		v := p.Variable(i)
		switch {
		case i < len(prices):
			p.Units[v], p.RowScales[v] = prices[i], prices[i]/worth
		case i < len(prices)+s.Funds:
			p.Units[v], p.RowScales[v] = worth, 1/worth
		default:
			p.Units[v], p.RowScales[v] = 1, 1/worth
		}
	}
	p.grader.SetPrices(s.Unknowns(p.x, market.Answer{Prices: prices}))
	for j := range p.levels {
		half := cmp.Or(p.grader.Gross(j)/2, 1)
		p.Units[p.Level(j)], p.RowScales[p.Level(j)] = worth/half, 1/half
	}
}

func (p *Problem) setStart(problem search.Problem) {
	s, from := p.System, problem.Previous
	if from.Prices == nil || from.Levels == nil || !p.pricesEveryPower(from.Prices) {
		from = problem.StartAnswer()
		for j, producer := range s.Producers {
			level := p.Units[p.Level(j)] * min(1, p.PriceSum/float64(len(p.levels)))
			if producer.Calibrated {
				level = 1
			} else if producer.Role == market.Unemployment {
				level = 0
			}
			from.Levels = append(from.Levels, level)
		}
	}
	sum := 0.0
	for i, price := range from.Prices {
		if !p.Signed[i] {
			sum += price / p.Units[i]
		}
	}
	p.grader.EvaluateAnswer(from)
	for i, x := range p.grader.X {
		if i < len(s.Markets)+s.Funds { // in money
			x *= p.PriceSum / sum
		}
		p.Start[p.Variable(i)] = x / p.Units[p.Variable(i)]
	}
	for j, level := range from.Levels {
		p.Start[p.Level(j)] = level / p.Units[p.Level(j)]
	}
}

func (p *Problem) pricesEveryPower(prices []float64) bool {
	for i, price := range prices {
		if p.Curved[i] && price <= 0 {
			return false
		}
	}
	return true
}

func (p *Problem) unscale(z []float64) {
	for i := range p.x {
		p.x[i] = z[p.Variable(i)] * p.Units[p.Variable(i)]
	}
	for j := range p.levels {
		p.levels[j] = z[p.Level(j)] * p.Units[p.Level(j)]
	}
}

// Evaluations counts those of F.
func (p *Problem) Evaluations() int64 { return p.ev.Evaluations }

// Evaluate writes F(z) into f, and reports whether it is finite. It is not where
// a price that enters a power is 0 or less.
func (p *Problem) Evaluate(f, z []float64) bool { return p.evaluate(p.ev, f, z) }

func (p *Problem) evaluate(ev *market.Evaluator, f, z []float64) bool {
	p.unscale(z)
	ev.Evaluate(p.x)
	sold, bought := ev.Volumes(market.Answer{Levels: p.levels})
	last := len(z) - 1
	f[last] = -p.PriceSum
	for i := range p.x {
		v := p.Variable(i)
		f[v] = p.RowScales[v] * (sold[i] - bought[i])
		if !p.Signed[v] {
			f[v], f[last] = f[v]+z[last], f[last]+z[v]
		}
	}
	for j, profit := range ev.Profits {
		f[p.Level(j)] = -p.RowScales[p.Level(j)] * profit
	}
	return !ev.AnyUnlimited() && !slices.ContainsFunc(f, func(x float64) bool { return x-x != 0 })
}

// Gross writes, for the last evaluation, the sum of the sizes of each row's two sides.
func (p *Problem) Gross(dst []float64) {
	sold, bought := p.ev.LastVolumes()
	for i := range p.x {
		dst[p.Variable(i)] = p.RowScales[p.Variable(i)] * (sold[i] + bought[i])
	}
	for j := range p.levels {
		dst[p.Level(j)] = p.RowScales[p.Level(j)] * p.ev.Gross(j)
	}
	dst[len(dst)-1] = 2 * p.PriceSum
}

// Jacobian evaluates as Evaluate does, and visits each entry of the Jacobian once,
// column by column. The pattern is the same at every z.
func (p *Problem) Jacobian(f, z []float64, visit func(row, column int, value float64)) bool {
	finite := p.Evaluate(f, z)
	add := func(row, column int, value float64) {
		p.jacobian.Add(row, column, p.RowScales[row]*value*p.Units[column])
	}
	p.jacobian.Reset(len(z))
	p.matrix.Reset(len(p.x))
	p.ev.AddJacobian(&p.matrix, p.levels, 1)
	p.matrix.Visit(func(row, column int, value float64) { add(p.Variable(row), p.Variable(column), value) })
	for j := range p.levels {
		net, gradient := p.ev.Net(j), p.ev.ProfitGradient(j)
		for k, i := range net.Index {
			add(p.Variable(i), p.Level(j), net.Value[k])
			add(p.Level(j), p.Variable(i), -gradient.Value[k])
		}
	}
	for i := range p.System.Markets {
		if !p.Signed[i] {
			p.jacobian.Add(i, len(z)-1, 1)
			p.jacobian.Add(len(z)-1, i, 1)
		}
	}
	p.jacobian.Visit(func(row, column int, value float64) {
		finite = finite && value-value == 0
		visit(row, column, value)
	})
	return finite
}

// trace is a value of z that is taken for 0.
const trace = 1e-11

// Clean turns z into an answer. Few methods end with exact zeros, which the local
// residual needs. So it clips z at 0, and tries setting to 0 each variable that is
// below its row or below a trace: first sparing the prices that enter a power, then
// not. It returns the best of the three.
func (p *Problem) Clean(z []float64) (best market.Answer, residuals market.Residuals) {
	z, f := slices.Clone(z), make([]float64, len(z))
	for v := range z {
		if !p.Signed[v] {
			z[v] = max(z[v], 0)
		}
	}
	p.evaluate(p.grader, f, z)
	for pass := range 3 {
		changed := pass == 0
		for v, value := range z {
			small := math.Abs(value) < trace || !p.Signed[v] && value < f[v]
			if pass > 0 && value != 0 && small && (pass == 2 || !p.Curved[v]) && v < p.Level(len(p.levels)) {
				z[v], changed = 0, true
			}
		}
		if !changed {
			continue
		}
		p.unscale(z)
		a := p.System.Answer(p.x, p.levels)
		r := p.grader.Grade(a)
		if pass == 0 || r.Local < residuals.Local || r.Local == residuals.Local && r.Global < residuals.Global {
			best, residuals = a, r
		}
	}
	return best, residuals
}

// Outcome cleans a method's last z. It converged if the residuals say so; otherwise
// the reason is the method's own, if it gave one.
func (p *Problem) Outcome(z []float64, tolerance float64, reason string) search.Outcome {
	if len(z) != len(p.Start) {
		return search.Endf(search.Failed, "%s", cmp.Or(reason, fmt.Sprintf("the method's answer has %d numbers, and the problem %d variables", len(z), len(p.Start))))
	}
	a, r := p.Clean(z)
	switch {
	case r.Within(tolerance):
		p.grader.Grade(a)
		p.grader.Tidy(a)
		p.System.Normalize(a.Prices)
		return search.Outcome{End: search.Converged, Answer: a}
	case slices.ContainsFunc(slices.Concat(a.Prices, a.Levels, a.TaxFactors), func(x float64) bool { return x-x != 0 }):
		return search.Endf(search.Failed, "%s", cmp.Or(reason, "the method's answer has no price above 0, or a number that is not finite"))
	}
	return search.Outcome{Answer: a, Message: cmp.Or(reason, "the method's answer is no equilibrium") + ": " + diagnose.Failure(p.System, a)}
}
