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
	// makers are by market, and blockers by producer: the good that stopped it, or None.
	makers   [][]int
	blockers []int
}

// newSupply takes away the producers that need a good that is neither held nor
// made, and so on down the chain.
func newSupply(s *market.System, held []float64) *supply {
	n := len(s.Markets)
	u := &supply{s, make([]bool, n), make([][]int, n), slices.Repeat([]int{market.None}, len(s.Producers))}
	users, sources := make([][]int, n), make([]int, n)
	for j := range s.Producers {
		s.Trades(&s.Producers[j], func(i int, amount float64) {
			if amount > 0 {
				u.makers[i], sources[i] = append(u.makers[i], j), sources[i]+1
			} else {
				users[i] = append(users[i], j)
			}
		})
	}
	var lacking []int
	for i := range n {
		if held != nil && held[i] > 0 {
			sources[i]++
		}
		if u.available[i] = sources[i] > 0; !u.available[i] {
			lacking = append(lacking, i)
		}
	}
	for k := 0; k < len(lacking); k++ {
		for _, j := range users[lacking[k]] {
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
	for steps := 0; len(u.makers[i]) > 0 && steps < len(u.Markets); steps++ {
		j := u.makers[i][0]
		i = u.blockers[j]
		if steps == 0 {
			chain = fmt.Sprintf("cannot be made: %s needs %s, which ", u.Producers[j].Name, u.Markets[i])
		} else if len(u.makers[i]) == 0 {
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
