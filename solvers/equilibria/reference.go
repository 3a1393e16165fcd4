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
	"github.com/walraslab/walraslab/solvers/internal/uniqueness"
)

// A Reference measures answers against an economy's exact equilibria, which it
// finds when first needed. It is safe for concurrent use, and what it says of
// one answer does not depend on the others that it has seen.
type Reference struct {
	economy *economy.Economy
	// indexed is the economy's system, made once.
	indexed *market.System
	once    sync.Once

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
	// Others says, of a solved answer, if its index proves that there are other equilibria.
	Others string
}

// referenceStarts is fewer than Find's, because each answer is a start too.
const referenceStarts = 24

// NewReference returns the reference for an economy that passes its Check and
// will not be changed. It is the open economy's if there is a World.
func NewReference(e *economy.Economy) *Reference {
	return &Reference{economy: e}
}

func (ref *Reference) system() *market.System {
	ref.once.Do(func() { ref.indexed = market.New(ref.economy) })
	return ref.indexed
}

// Distance measures a result for the reference's economy.
func (ref *Reference) Distance(ctx context.Context, r *solvers.Result) Distance {
	none := Distance{Price: math.NaN(), Allocation: math.NaN()}
	if r.Prices == nil {
		return none
	}
	answer, err := ref.answer(r)
	var c *census
	if err == nil {
		c, err = ref.near(ctx, answer, max(r.Residual, r.LocalResidual))
	}
	if err != nil {
		none.Warning = "the error was not measured: " + err.Error()
		return none
	}
	if !slices.ContainsFunc(c.found, func(p point) bool { return !p.doubtful }) {
		none.Warning = "the error was not measured: no exact equilibrium was found"
		return none
	}
	nearest := slices.MinFunc(c.found, func(p, q point) int {
		return cmp.Compare(c.priceError(p, answer), c.priceError(q, answer))
	})
	if loose := c.continuum(); loose != "" {
		none.Warning = uniqueness.PricesNotUnique(loose) + ", so the error is not measured"
		return none
	}
	d := Distance{Price: c.priceError(nearest, answer), Allocation: math.NaN()}
	if r.Status == solvers.Solved && nearest.Index < 0 && uniqueness.HasIndexTheorem(c.problem.System) {
		d.Others = uniqueness.OthersExist
	}
	switch {
	case r.Allocation == nil || nearest.NetImports == nil:
	case nearest.OtherTrade:
		d.Warning = uniqueness.TradeNotUnique + ", so the allocation's error is not measured"
	default:
		d.Allocation = floats.Distance(c.problem.System.Allocation(nearest.NetImports), values(r.Allocation), math.Inf(1))
	}
	return d
}

// answer restates a result for the reference's system.
func (ref *Reference) answer(r *solvers.Result) (market.Answer, error) {
	a, ok := ref.system().AnswerFromShown(market.Shown{
		Prices: values(r.Prices), Levels: values(r.Levels), TaxFactors: values(r.TaxFactors), Unemployment: values(r.Unemployment),
	})
	if !ok {
		return a, errors.New("the answer is for another economy")
	}
	a.NetImports = values(r.NetImports)
	return a, nil
}

// priceError is the largest difference in a price that is shown.
func (c *census) priceError(p point, a market.Answer) float64 {
	shown := c.problem.System.Shown()
	return floats.Distance(p.Prices[:shown], a.Prices[:shown], math.Inf(1))
}

// near returns equilibria that include the nearest to an answer.
func (ref *Reference) near(ctx context.Context, a market.Answer, residual float64) (*census, error) {
	// An exact answer is nearest to the equilibrium that it is, so it needs no search.
	if s := ref.system(); residual <= solvers.DefaultTolerance && (a.NetImports == nil) == (s.World == nil) {
		c := newCensus(search.Problem{System: s, Tolerance: solvers.DefaultTolerance})
		if c.add(ctx, a); len(c.found) > 0 && !c.found[0].doubtful {
			return c, ctx.Err()
		}
	}
	c, err := ref.shared(ctx, a)
	if err != nil || c.settles(a) || (a.NetImports == nil) != (c.problem.System.World == nil) {
		return c, err
	}
	// The search may have missed the equilibrium that this answer is near.
	v := uniqueness.Whole(c.problem.System)
	m := interior.New(c.problem.For(v.Closed), math.MaxInt64)
	defer m.Release()
	if m.Polish(ctx, v.Close(a)) {
		c.add(ctx, v.Open(m.Outcome(ctx).Answer))
	}
	return c, ctx.Err()
}

// shared returns a copy of the first equilibrium, or of all if that is not a's.
func (ref *Reference) shared(ctx context.Context, a market.Answer) (*census, error) {
	ref.mu.Lock()
	defer ref.mu.Unlock()
	if ref.first == nil {
		c := newCensus(search.Problem{System: ref.system(), Tolerance: solvers.DefaultTolerance})
		if c.first(ctx); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		ref.first = c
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
		return p.Loose != "" || c.priceError(p, a) < same
	})
}

// clone lets one answer add equilibria that no other answer sees.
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
