package alloc

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/vec"
	"github.com/walraslab/walraslab/solvers/internal/walk"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// A region labels allocations with the home prices of the traded goods.
type region struct {
	ctx context.Context
	search.Problem
	inner  search.Solver
	funded bool
	names  []string // of the traded goods

	set  *walk.Set
	size int
	// labels holds those of this grid's allocations. An inner solve starts from
	// the one before, so a second could give another label, and the walk cycle.
	labels map[string]label

	previous market.Answer
	work     search.Work
	// fatal is the inner solve that ended the walk, if one did.
	fatal search.Outcome
}

// A label is what the inner solver found at one allocation.
type label struct {
	prices []float64
	// flaw is nil unless the solve did not end normally. The walk may pass
	// through such an allocation, but it cannot be part of a solution.
	flaw *search.Outcome
}

// Start begins a walk. Labels hold for as long as the grid stays the same.
func (r *region) Start(set *walk.Set, size int) {
	if size != r.size {
		r.labels = make(map[string]label)
	}
	r.set, r.size = set, size
}

func (r *region) Moved(int) {}

// Label solves the closed economy at vertex j, unless that is done. It returns nil to end the walk.
func (r *region) Label(j int) (walk.Source, []float64) {
	key := r.key(j)
	if l, ok := r.labels[key]; ok {
		return 0, l.prices
	}
	shares := r.set.Shares(make([]float64, len(r.names)), j, r.size)
	out := r.solve(r.inner, shares)
	if out.End == search.Failed {
		// Far from the answer the region may have sold all of a good that it
		// needs, and have no equilibrium. A grid still shows which way to go.
		rough := r.solve(scarf.Solver{Grid: 64 * len(r.System.Markets), Boundary: scarf.Refine}, shares)
		out.Answer = rough.Answer
	}
	if out.Prices == nil || out.End == search.Stopped || out.End == search.Unbounded {
		r.fatal = out
		return 0, nil
	}
	l := label{prices: make([]float64, len(r.names))}
	for g, good := range r.System.World.Goods {
		l.prices[g] = out.Prices[good.Market]
	}
	if !(vec.Normalize(l.prices) > 0) { // all are free, so no other allocation is better
		l.prices = worldPrices(r.System)
	}
	if !out.Normal() {
		l.flaw = &search.Outcome{End: out.End, Message: out.Message}
	}
	r.labels[key] = l
	return 0, l.prices
}

// key identifies vertex j by its coordinates.
func (r *region) key(j int) string {
	var key []byte
	for g := range r.names {
		key = binary.AppendVarint(key, int64(r.set.At(j, g)))
	}
	return string(key)
}

// solve solves the closed economy at an allocation, starting from the last answer.
func (r *region) solve(inner search.Solver, shares []float64) search.Outcome {
	closed := allocate(r.System, shares, r.funded)
	p := r.For(closed)
	p.Previous, p.Trace = r.previous, nil
	// Many allocations far from the answer leave someone with nothing. They have
	// only a limit of prices, at which the local residual stays large.
	p.GlobalOnly = true
	out := inner.Search(r.ctx, p)
	r.work.Add(out.Work)
	if !out.Normal() && out.End != search.Stopped {
		if out.Message == "" {
			out.Message = "the inner solver found no equilibrium"
		}
		out.Message = fmt.Sprintf("at the allocation (%s), %s", r.describe(shares), out.Message)
	}
	if out.Prices == nil {
		return out
	}
	r.previous = out.Answer
	out.Books, out.NetImports = closed, make([]float64, len(shares))
	for g, good := range r.System.World.Goods {
		out.NetImports[g] = r.System.Money() * shares[g] / good.Price
	}
	return out
}

// conclude puts the end of the last walk in the economy's terms.
func (r *region) conclude(final *walk.Outcome) search.Outcome {
	switch final.End {
	case walk.Found, walk.OnBoundary:
		return r.answer(final)
	case walk.TooFar:
		return search.Endf(search.OnBoundary, "exports of %s were still growing at thousands of times the region's money, which is as far as allocations go; use the trade model",
			search.Chosen(r.names, final.Touched))
	case walk.StepLimit:
		return search.Endf(search.StepLimit, "the walk on allocation grid %d had not ended after %d steps; raise alloc_max_steps, or shorten it with a coarser alloc_grid or another alloc_boundary", final.Size, final.Steps)
	case walk.Stopped:
		if r.ctx.Err() != nil {
			return search.Outcome{End: search.Stopped}
		}
		return search.Outcome{End: r.fatal.End, Message: r.fatal.Message}
	}
	return search.Endf(search.Failed, "rounding error led the walk on allocation grid %d astray; try a coarser grid", final.Size)
}

// mean returns that of the final vertices which are to be counted, weighted by
// the final basis, or nil if they have no weight.
func (r *region) mean(final *walk.Outcome, counts func(vertex int) bool) []float64 {
	shares := make([]float64, len(r.names))
	for j, weight := range final.Weights {
		for g := 0; g < len(shares) && counts(j); g++ {
			shares[g] += weight * float64(final.Set.At(j, g))
		}
	}
	if !(vec.Normalize(shares) > 0) {
		return nil
	}
	return shares
}

// answer solves the closed economy at the mean of the final vertices.
func (r *region) answer(final *walk.Outcome) search.Outcome {
	out := r.solve(r.inner, r.mean(final, func(int) bool { return true }))
	// The best allocation may sell all that the region can spare of a good. The
	// vertices beyond it then have no equilibrium, and the others are averaged.
	feasible := func(j int) bool {
		flaw := r.labels[r.key(j)].flaw
		return final.Sources[j] >= 0 && (flaw == nil || flaw.End != search.Failed)
	}
	shares := r.mean(final, feasible)
	if out.End == search.Failed && shares != nil {
		out = r.solve(r.inner, shares)
	}
	if final.End == walk.OnBoundary && out.End != search.Stopped {
		out.End = search.OnBoundary
		out.Message = fmt.Sprintf("the final set of allocations touches the bounds of %s, so it is no solution; lower them, or use alloc_boundary widen",
			search.Chosen(r.names, final.Touched))
	}
	if out.Normal() {
		out.End, out.Message = search.Averaged, "" // why the last inner solve stopped is no news
		r.priceUntraded(&out)
		r.inspect(final, shares != nil, &out)
	}
	if out.End == search.Failed {
		out.Message += "; try a finer alloc_grid, or the trade model"
	}
	return out
}

// priceUntraded gives the world's price to a good that is neither imported nor
// exported, if that lowers the residual. Where nobody at home holds or uses such
// a good, the closed economy leaves its price open.
func (r *region) priceUntraded(out *search.Outcome) {
	for g, good := range r.System.World.Goods {
		if out.NetImports[g] != 0 {
			continue
		}
		tried := out.Answer
		tried.Prices = slices.Clone(out.Prices)
		tried.Prices[good.Market] = r.System.World.Rate(out.Prices) * good.Price
		r.System.Normalize(tried.Prices)
		if r.System.Residuals(tried).Global < r.System.Residuals(out.Answer).Global/2 {
			out.Answer = tried
		}
	}
}

// inspect carries to the answer what is wrong with the final set's labels. Allocations
// with no equilibrium are no fault if someFeasible says that others had one.
func (r *region) inspect(final *walk.Outcome, someFeasible bool, out *search.Outcome) {
	for j, source := range final.Sources {
		if flaw := r.labels[r.key(j)].flaw; source >= 0 && flaw != nil && !(someFeasible && flaw.End == search.Failed) {
			out.End, out.Message = flaw.End, flaw.Message
		}
	}
	if cheap := r.cheap(final, out.Prices); cheap != nil {
		out.Warnings = append(out.Warnings, fmt.Sprintf("the home price of %s is far below the world's, though no cap binds: "+
			"it may jump between neighbouring allocations; use a finer grid, or the trade model", search.Chosen(r.names, cheap)))
	}
}

// cheap returns the traded goods that are off their bounds, and yet worth less
// than half of their world prices at home.
func (r *region) cheap(final *walk.Outcome, prices []float64) (goods []int) {
	rate := r.System.World.Rate(prices)
	for g, good := range r.System.World.Goods {
		if prices[good.Market] < rate*good.Price/2 && !slices.Contains(final.Sources, walk.Unit(g)) {
			goods = append(goods, g)
		}
	}
	return goods
}

// trace reports each step's new allocation and its label.
func (r *region) trace(step *walk.Step) {
	label := "prices " + r.describe(step.Label)
	if g, ok := step.Source.Bound(); ok {
		label = "bound of " + r.names[g]
	}
	shares := step.Set.Shares(make([]float64, len(r.names)), step.Vertex, step.Size)
	r.Trace(search.Step{Stage: "allocations", Number: step.Number, Grid: step.Size, Point: shares, Names: r.names, Label: label})
}

// describe writes a number for each traded good.
func (r *region) describe(values []float64) string {
	parts := make([]string, len(r.names))
	for g, name := range r.names {
		parts[g] = fmt.Sprintf("%s %.4g", name, values[g])
	}
	return strings.Join(parts, ", ")
}
