package start

import "github.com/walraslab/walraslab/solvers/internal/market"

// Units returns typical prices, by which the simplicial methods scale their rows.
// They are Prices, but with costs split evenly among joint products and producers
// visited in order. The scales decide ties, so stored results depend on this rule.
func Units(s *market.System) []float64 {
	if len(s.Markets) > long { // passes would take time that grows as the square
		return Prices(s)
	}
	return find(s, (*pricer).lowerInPasses)
}

func (p *pricer) lowerInPasses() {
	p.split = true
	p.listUsers()
	for lowerings := 1; lowerings < maxVisits; {
		if p.pass(false); !p.lowered {
			// Goods that need one another have no first price.
			if p.pass(true); !p.priced {
				return
			}
		}
		if !p.priced {
			lowerings++
		}
	}
}

func (p *pricer) pass(partial bool) {
	p.priced, p.lowered = false, false
	for j, v := range p.visitors {
		if v.outputs > 0 && (partial || v.unpriced == 0) {
			p.visit(j, partial)
		}
	}
}
