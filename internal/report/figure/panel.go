package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/walraslab/walraslab/internal/text"
)

const (
	tickBand  vg.Length = 24 // about the room that the y ticks take
	slopeBand vg.Length = 23 // the room for slopes, right of the axes
)

func (ch Chart) drawPanel(c draw.Canvas, p Panel) {
	if p.Title != "" {
		at := vg.Point{X: c.Center().X + tickBand/4, Y: c.Max.Y}
		c.FillText(letters(labelSize, draw.XCenter, draw.YTop), at, fit(c, p.Title, labelSize, c.Size().X-tickBand/2))
		c.Max.Y -= labelBand
	}
	if slices.ContainsFunc(p.Series, func(s Series) bool { return s.Fit != nil }) {
		c.Max.X -= slopeBand
	}
	x, y := ch.ranges()
	axes := plot.New()
	axes.BackgroundColor = nil
	setAxis(&axes.X, ch.X.Scale, x, letters(smallSize, draw.XCenter, draw.YTop))
	setAxis(&axes.Y, ch.Y.Scale, y, letters(smallSize, draw.XRight, draw.YCenter))
	if ticks := dataTicks(ch.series(), axes.X); ticks != nil {
		axes.X.Tick.Marker = ticks
	}
	axes.X.Tick.Label.YAlign -= 0.35 // clear of the ticks, with an exponent too
	axes.Add(plotter{ch, p})
	c.Min.Y += 2
	axes.Draw(c)
}

// dataTicks marks the values of x themselves, if they are a few round numbers
// with room between them.
func dataTicks(series []Series, a plot.Axis) (ticks plot.ConstantTicks) {
	var xs []float64
	for _, s := range series {
		for _, point := range s.Points {
			xs = append(xs, point.X)
		}
	}
	slices.Sort(xs)
	for i, x := range slices.Compact(xs) {
		if x != math.Trunc(x) || x < 1 || x >= 1e5 || i > 0 && a.Norm(x)-a.Norm(xs[i-1]) < 0.16 {
			return nil
		}
		ticks = append(ticks, plot.Tick{Value: x, Label: multiple(x, 1)})
	}
	return ticks
}

func setAxis(a *plot.Axis, scale Scale, s span, labels draw.TextStyle) {
	a.Min, a.Max, a.Padding = s.low, s.high, 0
	a.LineStyle, a.Tick.LineStyle = axisLine, axisLine
	a.Tick.Label, a.Tick.Length, a.Tick.Marker = labels, 3, scale
	a.Label.TextStyle = labels
	if scale == Log {
		a.Scale = plot.LogScale{}
	}
}

// A plotter draws a panel's data inside its axes.
type plotter struct {
	Chart
	Panel
}

func (p plotter) Plot(c draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&c)
	place := func(p Point) vg.Point { return vg.Point{X: toX(p.X), Y: toY(p.Y)} }
	for _, tick := range p.Y.Scale.Ticks(axes.Y.Min, axes.Y.Max) {
		if !tick.IsMinor() {
			c.StrokeLine2(gridLine, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
		}
	}
	var slopes []slopeLabel
	for i, s := range p.Series {
		// Markers are staggered, so that lines which coincide all show.
		drawSeries(c, s, p.stretches(s, place), (float64(i)+0.5)/float64(len(p.Series)))
		if ends, ok := p.fitted(s); ok {
			line := []vg.Point{place(ends[0]), place(ends[1])}
			c.StrokeLines(s.Style.line(), c.ClipLinesY(line)...)
			slopes = append(slopes, slopeLabel{s.Style, s.Fit.Slope, line[1].Y})
		}
	}
	drawSlopes(c, slopes)
}

// stretches places the points of a series, split at its gaps.
func (ch Chart) stretches(s Series, place func(Point) vg.Point) (all [][]vg.Point) {
	gap := true
	for _, p := range s.Points {
		if !ch.Shows(p) {
			gap = true
			continue
		}
		if gap {
			all, gap = append(all, nil), false
		}
		last, at := &all[len(all)-1], place(p)
		if s.Join == Stairs && len(*last) > 0 {
			*last = append(*last, vg.Point{X: at.X, Y: (*last)[len(*last)-1].Y})
		}
		*last = append(*last, at)
	}
	return all
}

// fitted gives the two ends of a series' fitted line.
func (ch Chart) fitted(s Series) (ends [2]Point, ok bool) {
	if s.Fit == nil {
		return ends, false
	}
	x := emptySpan()
	for _, p := range s.Points {
		if ch.Shows(p) { // not across grids that gave no answer
			x.include(p.X)
		}
	}
	for i, at := range []float64{x.low, x.high} {
		ends[i] = Point{at, s.Fit.Factor * math.Pow(at, s.Fit.Slope)}
	}
	return ends, ch.Shows(ends[0]) && ch.Shows(ends[1])
}

func drawSeries(c draw.Canvas, s Series, stretches [][]vg.Point, stagger float64) {
	const few = 12 // points that can each have a full marker
	size := markerSize
	if s.Join == Dots && len(s.Points) > 2*few {
		size *= 0.7
	}
	for _, points := range stretches {
		if s.Join != Dots && len(points) > 1 {
			c.StrokeLines(s.Style.line(), points)
			if s.Join == Stairs || len(s.Points) > few {
				points = spaced(points, c.Size().X/5, stagger)
			}
		}
		for _, at := range points {
			s.Style.mark(c, at, size)
		}
	}
}

// spaced picks places on a line at equal distances along x.
func spaced(line []vg.Point, gap vg.Length, stagger float64) (places []vg.Point) {
	x := line[0].X + gap*vg.Length(stagger)
	for i, to := range line[1:] {
		from := line[i]
		for ; x < to.X; x += gap {
			places = append(places, from.Add(to.Sub(from).Scale((x-from.X)/(to.X-from.X))))
		}
	}
	return places
}

type slopeLabel struct {
	style Style
	slope float64
	y     vg.Length
}

// drawSlopes writes each slope beside the end of its line, moved just enough
// to stay clear of the others.
func drawSlopes(c draw.Canvas, labels []slopeLabel) {
	slices.SortStableFunc(labels, func(a, b slopeLabel) int { return cmp.Compare(a.y, b.y) })
	floor, ceiling := c.Min.Y+smallSize/2, c.Max.Y-1.7*smallSize
	if len(labels) > 0 {
		c.FillText(letters(smallSize-0.5, draw.XRight, draw.YTop), vg.Point{X: c.Max.X + slopeBand, Y: c.Max.Y}, "slope")
	}
	for i := range labels {
		labels[i].y = max(labels[i].y, floor)
		floor = labels[i].y + smallSize
	}
	for _, l := range slices.Backward(labels) {
		y := min(l.y, ceiling)
		ceiling = y - smallSize
		l.style.mark(c, vg.Point{X: c.Max.X + slopeBand - markerSize, Y: y}, 0.8*markerSize)
		c.FillText(letters(smallSize-0.5, draw.XRight, draw.YCenter), vg.Point{X: c.Max.X + slopeBand - 3*markerSize, Y: y}, minus(text.Fixed(l.slope, 1)))
	}
}
