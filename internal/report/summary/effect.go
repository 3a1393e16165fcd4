package summary

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/walraslab/walraslab/harness"
)

// An Effect is what an option does to a variant that pools it, such as the
// size of a box or the start corner.
type Effect struct {
	Option  string
	Variant *Variant
	Levels  []Level
}

// A Level is a variant's runs at one value of an option.
type Level struct {
	Value harness.Setting
	Runs  []*Run
}

// maxLevels is as many values of a number as are kept apart. Beyond it,
// neighbours are joined under the middle one.
const maxLevels = 24

// Effects has one for each pooled option of each variant, grouped by option.
func (s *Study) Effects() []Group[string, Effect] {
	var all []Effect
	for _, v := range s.Variants {
		for _, option := range v.Pooled {
			valueOf := func(r *Run) harness.Setting { return r.Method.Options.Get(option) }
			groups := GroupBy(where(v.Runs, func(r *Run) bool { return valueOf(r).Type != 0 }), valueOf)
			if groups[0].Key.Type != harness.Text {
				slices.SortFunc(groups, func(a, b Group[harness.Setting, *Run]) int { return cmp.Compare(a.Key.Number, b.Key.Number) })
				groups = Join(groups, maxLevels)
			}
			all = append(all, Effect{option, v, each(groups, func(g Group[harness.Setting, *Run]) Level { return Level{g.Key, g.Items} })})
		}
	}
	return GroupBy(all, func(e Effect) string { return e.Option })
}

// Name is the level's value in words.
func (l Level) Name() string { return short(l.Value) }

// Failures is the share of the level's runs that gave no answer.
func (l Level) Failures() float64 { return share(l.Runs, (*Run).Failed) }

// Steps is the geometric mean over all the level's runs, failed ones too, so
// that every problem has the same weight at every level.
func (l Level) Steps() float64 {
	steps := each(l.Runs, func(r *Run) float64 { return max(r.steps, 1) })
	if steps = slices.DeleteFunc(steps, math.IsNaN); len(steps) == 0 {
		return math.NaN()
	}
	return stat.GeometricMean(steps, nil)
}

func share(runs []*Run, test func(*Run) bool) float64 {
	return float64(len(where(runs, test))) / float64(len(runs))
}
