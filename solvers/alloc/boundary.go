package alloc

import (
	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers/internal/walk"
	"github.com/walraslab/walraslab/solvers/scarf"
)

// DefaultBoundary is what a [Model] with no Boundary and no Bounds uses on an
// economy. It is Natural if every traded good has an export cap, and none is so
// many times the region's money that the walk from it would be long. Otherwise it is Widen.
func DefaultBoundary(e *economy.Economy) scarf.Boundary {
	if e.World == nil {
		return scarf.Natural
	}
	money := 0.0
	for _, c := range e.Consumers {
		money += c.Money
	}
	for good := range e.World.Prices {
		limit, capped := e.World.ExportCaps[good]
		if !capped || limit/money > walk.Remote {
			return scarf.Widen
		}
	}
	return scarf.Natural
}
