package walk

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/walraslab/walraslab/internal/text"
)

const (
	// DefaultGrid gives prices to about two digits, in a short walk.
	DefaultGrid = 100
	// DefaultBox allows for an answer's error, which is a few steps of its grid.
	DefaultBox = 4
	// maxGrid keeps neighbouring labels apart by more than rounding error.
	maxGrid = 1_000_000_000
)

// Options are a user's choices for one grid. Zero values mean the defaults.
type Options struct {
	Grid        int
	Strategy    Strategy
	Bounds      map[string]int
	Box         int
	StartCorner string
	MaxSteps    int
}

// A Space is what a grid is laid over.
type Space struct {
	// Prefix begins the names of its options in messages.
	Prefix string
	// Names are its coordinates', and Find looks one up. Several names may
	// share a coordinate, which is then their sum.
	Names []string
	Find  func(name string) (int, bool)
	// Limits are as in [Plan]. Nil means that no coordinate can be negative.
	Limits []float64
	// MaxSteps is the default.
	MaxSteps int
}

// ErrNoLimit is wrapped by the error for natural bounds that do not exist.
var ErrNoLimit = errors.New("has no natural bound")

// Plan checks the options against a space, and fills in the defaults.
func (o Options) Plan(space Space) (Plan, error) {
	plan := Plan{
		Size: cmp.Or(o.Grid, DefaultGrid), Limits: space.Limits, Strategy: o.Strategy,
		Box: cmp.Or(o.Box, DefaultBox), Corner: Nearest, MaxSteps: cmp.Or(o.MaxSteps, space.MaxSteps),
	}
	if space.Limits == nil {
		plan.Limits = make([]float64, len(space.Names))
	}
	var mistakes []error
	mistake := func(format string, args ...any) {
		mistakes = append(mistakes, fmt.Errorf(space.Prefix+format, args...))
	}
	if plan.Size < 1 || plan.Size > maxGrid {
		mistake("grid is %d, and must be from 1 to %d", plan.Size, maxGrid)
	}
	if plan.Box < 1 || plan.Box > maxGrid {
		mistake("box is %d, and must be from 1 to %d", plan.Box, maxGrid)
	}
	if plan.MaxSteps < 1 {
		mistake("max_steps is %d, and must be at least 1", plan.MaxSteps)
	}
	if o.Strategy < 0 || o.Strategy > Refine {
		mistake("boundary is none of natural, fixed, widen and refine")
	}
	if i, ok := space.Find(o.StartCorner); ok {
		plan.Corner = i
	} else if o.StartCorner != "" && o.StartCorner != "nearest" {
		mistake("start_corner %q is not on the grid%v", o.StartCorner, text.Hint(o.StartCorner, append([]string{"nearest"}, space.Names...)))
	}
	if len(o.Bounds) > 0 {
		plan.Bounds = slices.Repeat([]int{Unset}, len(space.Names))
		if o.Strategy == Natural {
			mistake("bounds do not apply to the natural boundary; choose fixed, widen or refine")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Bounds)) {
		q := o.Bounds[name]
		switch i, ok := space.Find(name); {
		case !ok:
			mistake("bounds names %q, which is not on the grid%v", name, text.Hint(name, space.Names))
		case q > maxGrid || q < -maxGrid:
			mistake("bounds has %d for %q, which is beyond any grid", q, name)
		case q < 0 && space.Limits == nil:
			mistake("bounds has %d for %q, which cannot be below 0", q, name)
		case plan.Bounds[i] == Unset:
			plan.Bounds[i] = q
		default:
			plan.Bounds[i] += q
		}
	}
	if mistakes != nil {
		return Plan{}, errors.Join(mistakes...)
	}
	return plan, plan.chooseStrategy(space)
}

// chooseStrategy fills in the default strategy, and checks that the bounds leave
// room for a primitive set.
func (plan *Plan) chooseStrategy(space Space) error {
	open, left := -1, plan.Size
	for i, limit := range plan.Limits {
		q := natural(limit, plan.Size)
		if plan.Bounds != nil {
			q = max(q, plan.Bounds[i])
		}
		if q == Unset {
			open = i
			continue
		}
		left -= q
	}
	switch {
	case plan.Strategy == Natural && open >= 0:
		return fmt.Errorf("%q %w", space.Names[open], ErrNoLimit)
	case plan.Strategy != 0:
	case plan.Bounds != nil:
		plan.Strategy = Fixed
	case slices.Min(plan.Limits) < -Remote:
		plan.Strategy = Widen
	default:
		plan.Strategy = Natural
	}
	switch n := len(plan.Limits); {
	case left >= n || open >= 0:
		return nil
	case plan.Bounds == nil:
		return fmt.Errorf("%sgrid is %d, too coarse for %d coordinates: it must be at least %d", space.Prefix, plan.Size, n, plan.Size+n-left)
	default:
		return fmt.Errorf("%[1]sbounds leave no grid: they sum to %[2]d, and with %[1]sgrid %[3]d and %[4]d coordinates may sum to at most %[5]d",
			space.Prefix, plan.Size-left, plan.Size, n, plan.Size-n)
	}
}
