package equilibria

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A Reference measures answers against an economy's exact equilibria, which it
// finds when first needed. It is safe for concurrent use, and what it says of
// one answer does not depend on the others that it has seen.
type Reference struct {
	economy *economy.Economy

	mu sync.Mutex
	// first holds the default method's equilibrium, and all those of a search.
	first, all *census
}

// A Distance is an answer's error: the largest difference from the equilibrium
// whose prices are nearest. A part that cannot be measured is NaN.
type Distance struct {
	// Price is between prices that sum to 1.
	Price float64
	// Allocation is between shares of the region's money.
	Allocation float64
	// Warning says why a part is NaN, if the answer is not the cause.
	Warning string
}

// referenceStarts is fewer than Find's, because each answer is a start too.
const referenceStarts = 24

// NewReference returns the reference for an economy that passes its Check and
// will not be changed. It is the open economy's if there is a World.
func NewReference(e *economy.Economy) *Reference { return &Reference{economy: e} }

// Distance measures a result for the reference's economy.
func (ref *Reference) Distance(ctx context.Context, r *solvers.Result) Distance {
	none := Distance{Price: math.NaN(), Allocation: math.NaN()}
	if r.Prices == nil {
		return none
	}
	answer := market.Answer{Prices: values(r.Prices), Levels: values(r.Levels), NetImports: values(r.NetImports)}
	market.Normalize(answer.Prices)
	c, err := ref.near(ctx, answer)
	if err != nil {
		none.Warning = "the error was not measured: " + err.Error()
		return none
	}
	if !slices.ContainsFunc(c.found, func(p point) bool { return !p.doubtful() }) {
		none.Warning = "the error was not measured: no exact equilibrium was found"
		return none
	}
	nearest := slices.MinFunc(c.found, func(p, q point) int {
		return cmp.Compare(floats.Distance(p.Prices, answer.Prices, math.Inf(1)), floats.Distance(q.Prices, answer.Prices, math.Inf(1)))
	})
	if loose := c.continuum(); loose != "" {
		none.Warning = notUnique(loose) + ", so the error is not measured"
		return none
	}
	d := Distance{Price: floats.Distance(nearest.Prices, answer.Prices, math.Inf(1)), Allocation: math.NaN()}
	switch {
	case r.Allocation == nil || nearest.NetImports == nil:
	case nearest.drifts:
		d.Warning = tradeNotUnique + ", so the allocation's error is not measured"
	default:
		d.Allocation = floats.Distance(c.problem.System.Allocation(nearest.NetImports), values(r.Allocation), math.Inf(1))
	}
	return d
}

// near returns equilibria that include the nearest to an answer.
func (ref *Reference) near(ctx context.Context, a market.Answer) (*census, error) {
	c, err := ref.shared(ctx, a)
	if err != nil || c.settles(a) || (a.NetImports == nil) != (c.problem.System.World == nil) {
		return c, err
	}
	// The search may have missed the equilibrium that this answer is near.
	v := wholeView(c.problem)
	m := interior.New(v.problem, math.MaxInt64)
	defer m.Release()
	if m.Polish(ctx, v.close(a)) {
		c.add(ctx, v.open(m.Outcome(ctx).Answer))
	}
	return c, ctx.Err()
}

// shared returns a copy of the first equilibrium, or of all if that is not a's.
func (ref *Reference) shared(ctx context.Context, a market.Answer) (*census, error) {
	ref.mu.Lock()
	defer ref.mu.Unlock()
	if ref.first == nil {
		c := newCensus(search.Problem{System: market.New(ref.economy), Tolerance: solvers.DefaultTolerance})
		if c.first(ctx); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		ref.first = c
	}
	if len(a.Prices) != len(ref.first.problem.System.Markets) || len(a.Levels) != len(ref.first.problem.System.Producers) {
		return nil, errors.New("the answer is for another economy")
	}
	if ref.first.settles(a) {
		return ref.first.clone(), nil
	}
	if ref.all == nil {
		c := ref.first.clone()
		if c.explore(ctx, startsFor(c.problem.System, 0, referenceStarts)); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		ref.all = c
	}
	return ref.all.clone(), nil
}

// settles reports whether no further equilibrium could change a's distance.
func (c *census) settles(a market.Answer) bool {
	return slices.ContainsFunc(c.found, func(p point) bool {
		return p.loose != "" || floats.Distance(p.Prices, a.Prices, math.Inf(1)) < same
	})
}

func (c *census) clone() *census {
	clone := *c
	clone.found = slices.Clone(c.found)
	return &clone
}

func values(amounts solvers.Amounts) (v []float64) {
	for _, amount := range amounts {
		v = append(v, amount.Value)
	}
	return v
}
