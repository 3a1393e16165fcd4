package figure

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Chart is one or more panels with the same axis labels and one legend.
// All panels have the same ranges.
type Chart struct {
	X, Y   Axis
	Panels []Panel

	// whole is set in one panel of a larger chart, to the series of them all.
	whole []Series
}

// A Panel is one pair of axes.
type Panel struct {
	Title  string
	Series []Series
}

// A Series is the points of one name in the legend. A point that has no place
// on the axes, such as NaN, leaves a gap.
type Series struct {
	Name   string
	Style  Style
	Join   Join
	Points []Point
	// Fit, if set, is drawn across the points and labelled with its slope.
	Fit *PowerLaw
}

// A Point is a datum.
type Point struct{ X, Y float64 }

// A PowerLaw is y = Factor × x^Slope, a straight line on log axes.
type PowerLaw struct{ Factor, Slope float64 }

// A Join says how the points of a series are connected.
type Join int

const (
	Lines  Join = iota // straight, with a few markers along the way
	Dots               // not at all
	Stairs             // level up to the next point, then upright
)

const (
	labelBand vg.Length = 13 // the room for an axis label or a title
	edge      vg.Length = 2
)

// Parts gives each panel as a chart of its own with no legend, for a page that
// arranges them to suit the screen.
func (ch Chart) Parts() []Chart {
	parts := make([]Chart, len(ch.Panels))
	for i := range parts {
		parts[i] = Chart{X: ch.X, Y: ch.Y, Panels: ch.Panels[i : i+1], whole: ch.series()}
	}
	return parts
}

func (ch Chart) columns() int {
	if n := len(ch.Panels); n == 3 || n > 4 {
		return 3
	}
	return max(1, min(len(ch.Panels), 2))
}

func (ch Chart) rows() int { return max(1, (len(ch.Panels)+ch.columns()-1)/ch.columns()) }

func (ch Chart) size() (width, height vg.Length) {
	width, panel := pageWidth, 1.8*vg.Inch
	if ch.columns() < 3 {
		panel = 2.2 * vg.Inch
	}
	if ch.columns() == 1 {
		width = columnWidth
	}
	return width, ch.legend(width).height() + panel*vg.Length(ch.rows()) + labelBand + 2*edge
}

func (ch Chart) legend(width vg.Length) legend {
	if ch.whole != nil {
		return legend{}
	}
	return newLegend(ch.Keys(), width-2*edge)
}

func (ch Chart) draw(c draw.Canvas) {
	key := ch.legend(c.Size().X)
	c = draw.Crop(c, edge, -edge, edge, -edge)
	key.draw(c)
	body := draw.Crop(c, labelBand, 0, labelBand, -key.height())

	xLabel := letters(labelSize, draw.XCenter, draw.YBottom)
	c.FillText(xLabel, vg.Point{X: body.Center().X + tickBand/2, Y: c.Min.Y}, fit(c, ch.X.Label, labelSize, body.Size().X-tickBand))
	yLabel := letters(labelSize, draw.XCenter, draw.YTop)
	yLabel.Rotation = math.Pi / 2
	c.FillText(yLabel, vg.Point{X: c.Min.X, Y: body.Center().Y}, fit(c, ch.Y.Label, labelSize, body.Size().Y))

	tiles := draw.Tiles{Cols: ch.columns(), Rows: ch.rows(), PadX: 6, PadY: 6}
	for i, p := range ch.Panels {
		ch.drawPanel(tiles.At(body, i%tiles.Cols, i/tiles.Cols), p)
	}
}

// Shows reports whether a point has a place on the axes.
func (ch Chart) Shows(p Point) bool { return ch.X.Scale.holds(p.X) && ch.Y.Scale.holds(p.Y) }

// ranges are those of the axes. A value of x counts even if it has no y, so
// that a series is seen to stop short.
func (ch Chart) ranges() (x, y span) {
	x, y = emptySpan(), emptySpan()
	for _, s := range ch.series() {
		for _, p := range s.Points {
			if ch.X.Scale.holds(p.X) {
				x.include(p.X)
			}
			if ch.Shows(p) {
				y.include(p.Y)
			}
		}
	}
	return ch.X.Scale.around(x), ch.Y.Scale.around(y)
}

func (ch Chart) series() (all []Series) {
	if ch.whole != nil {
		return ch.whole
	}
	for _, p := range ch.Panels {
		all = append(all, p.Series...)
	}
	return all
}
