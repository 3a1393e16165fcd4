package solvers

import (
	"cmp"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

func named(values []float64, name func(int) string) Amounts {
	if len(values) == 0 {
		return nil
	}
	amounts := make(Amounts, len(values))
	for i, value := range values {
		amounts[i] = Amount{name(i), value}
	}
	return amounts
}

// fill puts names to an outcome's answer, which ev has graded, and draws up its accounts.
func (r *Result) fill(ev *market.Evaluator, outcome search.Outcome) {
	s, answer := ev.System(), outcome.Answer
	if outcome.Books != nil {
		ev, answer.NetImports = outcome.Books.NewEvaluator(), nil
	}
	if ev.Evaluations == 0 { // the books, or a malformed answer
		ev.EvaluateAnswer(answer)
	}
	accounts := ev.Accounts(answer)
	if ev.System().Unfunded() {
		r.DemandScale = ev.DemandScale
		r.Residual, r.LocalResidual = max(r.Residual, accounts.Shortage), max(r.LocalResidual, accounts.Shortage)
	}
	byMarket, shown := func(i int) string { return s.Markets[i] }, s.Shown()
	r.Prices = named(answer.Prices[:shown], byMarket)
	r.Demand, r.Supply = named(accounts.Demand[:shown], byMarket), named(accounts.Supply[:shown], byMarket)
	byTraded := func(g int) string { return s.Markets[s.World.Goods[g].Market] }
	r.NetImports, r.Allocation = named(outcome.NetImports, byTraded), named(s.Allocation(outcome.NetImports), byTraded)
	r.TaxRevenue = named(accounts.TaxRevenue, func(k int) string { return s.Taxes[k] })
	r.TaxFactors = named(answer.TaxFactors, func(k int) string { return s.Consumers[s.Yields[k].Consumer].Name })
	r.Consumers = make([]Welfare, len(s.Consumers))
	for t := range r.Consumers {
		r.Consumers[t].fill(s, t, &accounts.Consumers[t], answer.Prices)
	}
	r.fillLevels(s, answer.Levels)
	r.fillPublic(s)
}

// fillLevels shows what the hidden producers stand for, in place of their levels.
func (r *Result) fillLevels(s *market.System, levels []float64) {
	r.Levels = slices.Grow(r.Levels, len(levels))
	for j, level := range levels {
		switch p := &s.Producers[j]; p.Role {
		case market.Ordinary:
			r.Levels = append(r.Levels, Amount{p.Name, level})
		case market.Bearing:
			r.Consumers[p.Owner].Borne = append(r.Consumers[p.Owner].Borne, Amount{s.Markets[p.Market], level})
		case market.Unemployment:
			r.Unemployment = append(r.Unemployment, Amount{s.Markets[p.Market], level / p.Limit})
		}
	}
}

// fillPublic finds each public good's supply, and turns a public bad's markets
// from room below the tolerance back into the bad.
func (r *Result) fillPublic(s *market.System) {
	for _, good := range s.Public {
		markets := r.Supply[good.First:][:len(s.Consumers)]
		if s.Kinds[good.First] != market.PublicBad {
			least := slices.MinFunc(markets, byValue)
			r.PublicSupply = append(r.PublicSupply, Amount{good.Name, least.Value})
			continue
		}
		for t := range s.Consumers {
			i, c := good.First+t, &r.Consumers[t]
			tolerance := s.Consumers[t].Tolerances.At(i)
			r.Prices[i].Value = 0 - r.Prices[i].Value // never -0
			r.Demand[i].Value, r.Supply[i].Value = tolerance-r.Demand[i].Value, tolerance-r.Supply[i].Value
			c.Borne = append(c.Borne, Amount{good.Name, r.Supply[i].Value})
		}
		r.PublicSupply = append(r.PublicSupply, Amount{good.Name, slices.MaxFunc(markets, byValue).Value})
	}
}

func byValue(a, b Amount) int { return cmp.Compare(a.Value, b.Value) }
