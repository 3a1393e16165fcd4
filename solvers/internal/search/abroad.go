package search

import (
	"context"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// ProfitableAbroad reports whether some producers of an open economy need only
// traded goods and make money at world prices, with no cap to stop them. If
// so, the outcome is Unbounded and names them.
func ProfitableAbroad(ctx context.Context, s *market.System) (Outcome, bool) {
	routes, uncapped := make([]market.Route, len(s.World.Goods)), false
	for g, good := range s.World.Goods {
		routes[g] = market.Imported
		if math.IsInf(good.Cap, 1) {
			routes[g], uncapped = market.BothWays, true
		}
	}
	if !uncapped {
		return Outcome{}, false
	}
	o := s.Open(routes)
	var producers []int
	for _, j := range FreeLunch(ctx, o.Closed, func(i int) bool { return i == o.Money }) {
		if j < len(s.Producers) {
			producers = append(producers, j)
		}
	}
	if producers == nil {
		return Outcome{}, false
	}
	return Endf(Unbounded, "running %s needs only traded goods and is profitable at world prices, so it grows without limit; an export cap would stop it",
		ProducerNames(s, producers)), true
}
