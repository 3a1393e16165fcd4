package summary

import (
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/text"
)

// A Convergence is how error falls as one of the two grids grows, with the
// other held at its finest.
type Convergence struct {
	Grid   string // the option
	Error  Measure
	Curves []Curve
}

// A Curve is a variant's runs on one case, by grid.
type Curve struct {
	Case    string
	Variant *Variant
	Grids   []Group[float64, *Run]
	// Fit is through the median errors, and nil if there are too few.
	Fit *Fit
}

// Convergences has one for each grid that the study sweeps.
func (s *Study) Convergences() (all []Convergence) {
	for _, grids := range [][2]string{{grid, allocGrid}, {allocGrid, grid}} {
		c := Convergence{Grid: grids[0], Error: s.Accuracy()}
		if c.Grid == allocGrid && AllocationError.applies(s.Runs) {
			c.Error = AllocationError
		}
		on := where(s.Runs, func(r *Run) bool { return r.option(c.Grid) > 0 })
		for _, ofCase := range GroupBy(finest(on, grids[1]), Case) {
			for _, v := range ByVariant(ofCase.Items) {
				if varies(v.Items, c.Grid) {
					byGrid := ascending(v.Items, func(r *Run) float64 { return r.option(c.Grid) })
					c.Curves = append(c.Curves, Curve{ofCase.Key, v.Key, byGrid, c.fit(byGrid)})
				}
			}
		}
		if len(c.Curves) > 0 {
			all = append(all, c)
		}
	}
	return all
}

func (c Convergence) fit(grids []Group[float64, *Run]) *Fit {
	var xs, ys []float64
	for _, g := range grids {
		if y := c.Error.Median(g.Items); y > Rounding && !math.IsInf(y, 1) {
			xs, ys = append(xs, g.Key), append(ys, y)
		}
	}
	if fit, ok := fitPower(xs, ys); ok {
		return &fit
	}
	return nil
}

// GridName is the grid's name in a sentence.
func (c Convergence) GridName() string {
	if c.Grid == allocGrid {
		return "allocation grid"
	}
	return "price grid"
}

// Runs lists the curve's runs.
func (c Curve) Runs() (runs []*Run) {
	for _, g := range c.Grids {
		runs = append(runs, g.Items...)
	}
	return runs
}

// order is k in error = 1/G^k. The curve must have a fit.
func (c Curve) order() float64 { return -c.Fit.Slope }

// firmFit is the largest standard error of an order that is stated without a caution.
const firmFit = 0.25

func uncertainty(fitted []Curve) float64 {
	return median(each(fitted, func(c Curve) float64 { return c.Fit.Spread }))
}

func (c Convergence) conclusion() Conclusion {
	fitted := where(c.Curves, func(c Curve) bool { return c.Fit != nil })
	var said []remark
	for _, g := range GroupBy(fitted, func(c Curve) *Variant { return c.Variant }) {
		order := each(g.Items, Curve.order)
		words := text.Fixed(median(order), 1)
		if low, high := slices.Min(order), slices.Max(order); high-low > 0.3 {
			words += fmt.Sprintf(" (%s to %s by case)", text.Fixed(low, 1), text.Fixed(high, 1))
		}
		if spread := uncertainty(g.Items); spread > firmFit {
			words += ", but with a standard error of " + text.Fixed(spread, 1) + ": try more grids"
		}
		said = append(said, remark{g.Key, "k = " + words})
	}
	return listed(fmt.Sprintf("On the %s G, %s falls as 1/G^k", c.GridName(), c.Error), remarks(said))
}
