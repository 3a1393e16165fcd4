package opening

import (
	"context"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// Arbitrage reports whether some producers of an open economy need only
// traded goods and make money at world prices, with no cap to stop them. If
// so, the outcome is Unbounded and names them.
func Arbitrage(ctx context.Context, s *market.System) (search.Outcome, bool) {
	routes, uncapped := make([]Route, len(s.World.Goods)), false
	for g, good := range s.World.Goods {
		routes[g] = Imported
		if math.IsInf(good.Cap, 1) {
			routes[g], uncapped = BothWays, true
		}
	}
	if !uncapped {
		return search.Outcome{}, false
	}
	o := New(s, routes)
	var producers []int
	for _, j := range diagnose.UnboundedProducers(ctx, o.Closed, func(i int) bool { return i == o.Money }) {
		if j < len(s.Producers) {
			producers = append(producers, j)
		}
	}
	if producers == nil {
		return search.Outcome{}, false
	}
	return search.Endf(search.Unbounded, "running %s needs only traded goods and is profitable at world prices, so it grows without limit; an export cap would stop it",
		search.ProducerNames(s, producers)), true
}
