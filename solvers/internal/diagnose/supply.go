package diagnose

import (
	"context"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// A supply says which goods can be had and which producers can run, whatever the amounts.
type supply struct {
	*market.System
	available []bool // by market
	// makers has each market's first, and blockers the good that stopped each producer. Either may be None.
	makers, blockers []int
}

// newSupply takes away the producers that need a good that is neither held nor
// made, and so on down the chain.
func newSupply(s *market.System, held []float64) *supply {
	n, none := len(s.Markets), []int{market.None}
	u := &supply{s, make([]bool, n), slices.Repeat(none, n), slices.Repeat(none, len(s.Producers))}
	// The uses of each market are a list, linked from firstUse in the producers' order.
	type use struct{ producer, next int }
	uses, firstUse, sources := make([]use, 0, 4*len(s.Producers)), slices.Repeat(none, n), make([]int, n)
	for j := len(s.Producers) - 1; j >= 0; j-- {
		s.Trades(&s.Producers[j], func(i int, amount float64) {
			if amount > 0 {
				u.makers[i], sources[i] = j, sources[i]+1
			} else {
				uses = append(uses, use{j, firstUse[i]})
				firstUse[i] = len(uses) - 1
			}
		})
	}
	lacking := make([]int, 0, n)
	for i := range n {
		if held != nil && held[i] > 0 {
			sources[i]++
		}
		if u.available[i] = sources[i] > 0; !u.available[i] {
			lacking = append(lacking, i)
		}
	}
	for k := 0; k < len(lacking); k++ {
		for at := firstUse[lacking[k]]; at != market.None; at = uses[at].next {
			j := uses[at].producer
			if u.blockers[j] != market.None || u.canRun(&s.Producers[j], lacking[k]) {
				continue
			}
			u.blockers[j] = lacking[k]
			s.Trades(&s.Producers[j], func(i int, amount float64) {
				if amount < 0 {
					return
				}
				if sources[i]--; sources[i] == 0 {
					u.available[i], lacking = false, append(lacking, i)
				}
			})
		}
	}
	return u
}

// canRun reports whether a producer that could run still can without a good.
func (u *supply) canRun(p *market.Producer, lacking int) bool {
	return p.Fixed.At(lacking) >= 0 && !slices.ContainsFunc(p.Flows, func(f market.Flow) bool { return f.Amount < 0 && !u.obtainable(f.Node) })
}

func (u *supply) obtainable(good int) bool {
	node := u.Node(good)
	if node == nil {
		return u.available[good]
	}
	missing := 0
	for _, member := range node.Members {
		if !u.obtainable(member) {
			missing++
		}
	}
	return node.Shape().Obtainable(missing)
}

func (u *supply) runnable() (producers []int) {
	for j, blocker := range u.blockers {
		if blocker == market.None {
			producers = append(producers, j)
		}
	}
	return producers
}

// whyLacking follows a good that cannot be had up the chain, to the cause.
func (u *supply) whyLacking(i int) string {
	chain := ""
	for steps := 0; u.makers[i] != market.None && steps < len(u.Markets); steps++ {
		j := u.makers[i]
		i = u.blockers[j]
		if steps == 0 {
			chain = fmt.Sprintf("cannot be made: %s needs %s, which ", u.Producers[j].Name, u.Markets[i])
		} else if u.makers[i] == market.None {
			chain += fmt.Sprintf("in turn depends on %s, which ", u.Markets[i])
		}
	}
	for _, p := range u.Producers {
		if own := p.OwnUse; own != nil && own.Market == i {
			return chain + fmt.Sprintf("has no net supply, since %s uses %.6g of it to make %.6g", p.Name, own.Used, own.Made)
		}
	}
	return chain + "nobody holds or can make"
}

// A need is a market in which a consumer will buy at any finite price.
type need struct {
	consumer, market int
	verb             string
}

// needs lists those of the consumers who hold something, or must buy something.
func needs(s *market.System) (all []need) {
	for t, c := range s.Consumers {
		holdings := c.Claims.Below(len(s.Markets))
		if slices.ContainsFunc(holdings.Value, func(amount float64) bool { return amount > 0 }) {
			s.Leaves(c.Tastes, 1, func(i int, _ float64) { all = append(all, need{t, i, "wants"}) })
			for _, i := range c.Debts.Index {
				all = append(all, need{t, i, "must sell"})
			}
		}
		if c.FixedPurchases != market.None {
			s.Leaves(c.FixedPurchases, 1, func(i int, _ float64) { all = append(all, need{t, i, "must buy"}) })
		}
	}
	return all
}

// Unmet says why demand cannot be met, if a consumer who holds something wants,
// or owes, a good that cannot be had.
func Unmet(ctx context.Context, s *market.System) (reason string, ok bool) {
	u, all := newSupply(s, s.Endowment), needs(s)
	say := func(n need, why string) string {
		return fmt.Sprintf("%s %s %s, which %s", s.Consumers[n.consumer].Name, n.verb, s.Markets[n.market], why)
	}
	for _, n := range all {
		if !u.available[n.market] {
			return say(n, u.whyLacking(n.market)), true
		}
	}
	if n, why, ok := u.unproductive(ctx, all); ok {
		return say(n, why), true
	}
	return "", false
}
