package diagnose

import (
	"context"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/simplex"
	"github.com/walraslab/walraslab/solvers/internal/start"
)

// mostEntries keeps a program's columns within 160 MB.
const mostEntries = 2e7

// A bundleProgram seeks the largest share t, up to 1, of a bundle that production
// can deliver:
//
//	maximise t  subject to  t bundle - A y <= limits,  t <= 1,  y >= 0.
//
// A has only the fixed coefficients. Inputs that can be substituted cost nothing,
// and outputs that can be transformed are plentiful, so what it rules out is impossible.
type bundleProgram struct {
	share  float64
	prices []float64 // the duals, by market: above 0 where a limit binds
}

// solveBundleProgram has a row for each market that counts. It reports false if
// the program is too large, or fails.
func solveBundleProgram(ctx context.Context, s *market.System, bundle, limits []float64, counts []bool) (bundleProgram, bool) {
	n := len(s.Markets)
	if n > mostRows || n*len(s.Producers) > mostEntries {
		return bundleProgram{}, false
	}
	units := start.Prices(s) // 0 drops a row
	for i := range units {
		if !counts[i] {
			units[i] = 0
		}
	}
	for _, p := range s.Producers {
		for _, f := range p.Flows {
			if f.Amount > 0 {
				s.Leaves(f.Node, 1, func(i int, _ float64) { units[i] = 0 })
			}
		}
	}
	valued := func(amounts []float64, last float64) []float64 {
		column := make([]float64, n+1)
		for i, unit := range units {
			column[i] = amounts[i] * unit
		}
		column[n] = last
		return column
	}
	program := simplex.New(valued(limits, 1))
	program.Add(valued(bundle, 1), 1)
	used := make([]float64, s.Size())
	for j := range s.Producers {
		clear(used)
		s.Producers[j].Fixed.AddTo(used, -1)
		program.Add(valued(used, 0), 0)
	}
	if program.Maximise(ctx) != nil {
		return bundleProgram{}, false
	}
	solution, err := program.Solution()
	if err != nil {
		return bundleProgram{}, false
	}
	return bundleProgram{solution[0], program.Duals()[:n]}, true
}

// nearlyAll is the share that rounding and the simplex method's perturbation can leave of 1.
const nearlyAll = 1 - 1e-6

// Unabsorbed says why the bads that consumers start with cannot all be treated
// or borne, if that is so.
func Unabsorbed(ctx context.Context, s *market.System) (reason string, ok bool) {
	if !s.HasBads() {
		return "", false
	}
	// Absorbing a bad is delivering its absence, so its row changes sign.
	flipped := *s
	flipped.Producers = slices.Clone(s.Producers)
	n := len(s.Markets)
	bundle, limits, counts := make([]float64, n), slices.Clone(s.Endowment), slices.Repeat([]bool{true}, n)
	for i, kind := range s.Kinds {
		if kind == market.Bad {
			bundle[i], limits[i] = limits[i], 0
		}
	}
	if slices.Max(bundle) == 0 {
		return "", false
	}
	for j := range flipped.Producers {
		fixed := &flipped.Producers[j].Fixed
		fixed.Value = slices.Clone(fixed.Value)
		for k, i := range fixed.Below(n).Index {
			if s.Kinds[i] == market.Bad {
				fixed.Value[k] = -fixed.Value[k]
			}
		}
	}
	if s.World != nil {
		for _, good := range s.World.Goods {
			counts[good.Market] = false
		}
	}
	program, solved := solveBundleProgram(ctx, &flipped, bundle, limits, counts)
	if !solved || program.share > nearlyAll {
		return "", false
	}
	var bads []int
	for i, price := range program.prices {
		if bundle[i] > 0 && price > 0 {
			bads = append(bads, i)
		}
	}
	return fmt.Sprintf("there is no equilibrium: at most %s of the %s that consumers start with can be treated or borne, and a bad cannot be thrown away",
		text.Percent(program.share), search.Chosen(s.Markets, bads)), true
}

// unproductive finds a need that cannot be met because some producers, which
// supply one another, together use up more than they make.
func (u *supply) unproductive(ctx context.Context, all []need) (n need, why string, ok bool) {
	size := len(u.Markets)
	bundle, counts, units := make([]float64, size), make([]bool, size), start.Prices(u.System)
	for i, held := range u.Endowment { // a little of any good that is held is enough
		counts[i] = held == 0 && u.Kinds[i] != market.Bad
	}
	for _, n := range all {
		bundle[n.market] = 1 / units[n.market]
	}
	program, solved := solveBundleProgram(ctx, u.System, bundle, make([]float64, size), counts)
	first := slices.IndexFunc(all, func(n need) bool { return solved && program.prices[n.market] > 0 })
	if first < 0 || program.share > nearlyAll {
		return need{}, "", false
	}
	// At the dual prices nobody profits, so whoever makes a scarce good uses another.
	var goods, producers []int
	for i := all[first].market; u.makers[i] != market.None; {
		if k := slices.Index(goods, i); k >= 0 {
			return all[first], fmt.Sprintf("cannot be made: running %s uses up at least as much %s as it makes",
				search.ProducerNames(u.System, producers[k:]), u.Markets[i]), true
		}
		j := u.makers[i]
		goods, producers = append(goods, i), append(producers, j)
		fixed := u.Producers[j].Fixed.Below(size)
		k := slices.IndexFunc(fixed.Index, func(i int) bool { return fixed.At(i) < 0 && program.prices[i] > 0 })
		if k < 0 {
			break
		}
		i = fixed.Index[k]
	}
	return need{}, "", false
}
