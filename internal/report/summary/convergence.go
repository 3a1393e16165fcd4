package summary

import (
	"math"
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

// An Order is k in error = 1/G^k, with its standard error: medians over a variant's cases.
type Order struct {
	Variant       *Variant
	Order, Spread float64
}

// Orders has one for each variant that has a fit.
func (c Convergence) Orders() []Order {
	fitted := where(c.Curves, func(c Curve) bool { return c.Fit != nil })
	return each(GroupBy(fitted, func(c Curve) *Variant { return c.Variant }), func(g Group[*Variant, Curve]) Order {
		return Order{g.Key,
			median(each(g.Items, func(c Curve) float64 { return -c.Fit.Slope })),
			median(each(g.Items, func(c Curve) float64 { return c.Fit.Spread }))}
	})
}
