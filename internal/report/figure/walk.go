package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Walk is the path that Scarf's algorithm takes across the simplex of three
// prices.
type Walk struct {
	Goods [3]string
	// Legs has one for each attempt, when a walk is widened or refined.
	Legs []Leg
	// Answer, if there is one, has the final prices.
	Answer *Prices
}

// Prices are a point of the simplex. They sum to 1.
type Prices [3]float64

// A Leg is a walk on one grid.
type Leg struct {
	Grid int
	// Sets are the primitive sets that it visited, in order.
	Sets [][3]Prices
	// Vertices are those that it labelled, if the grid is coarse enough to show them.
	Vertices []Vertex
}

// A Vertex is a point of the grid with the name of its label.
type Vertex struct {
	At    Prices
	Label string
}

// Up to these grids, the eye can make out a single vertex and a single set.
const (
	vertexGrid = 32
	setGrid    = 128
)

var (
	visited   = color.RGBA{0xCF, 0xE5, 0xF5, 0xFF}
	finalSet  = color.RGBA{0xF0, 0xE4, 0x42, 0xFF}
	pathLine  = draw.LineStyle{Color: color.Black, Width: 0.7}
	simplexAt = vg.Point{X: 16, Y: 2*leading + 4} // room for the ticks and names
)

const side = columnWidth - 32

var altitude = side * vg.Length(math.Sqrt(3)/2)

// keys has one for each label, if they are few.
func (w Walk) keys() (keys []Key) {
	for _, leg := range w.Legs {
		for _, v := range leg.Vertices {
			if !slices.ContainsFunc(keys, func(k Key) bool { return k.Name == v.Label }) {
				keys = append(keys, Key{Name: v.Label, style: Style(len(keys))})
			}
		}
	}
	if len(keys) > Styles {
		return nil
	}
	return keys
}

func (w Walk) legend() legend { return newLegend(w.keys(), columnWidth-2*edge) }

func (w Walk) size() (width, height vg.Length) {
	return columnWidth, simplexAt.Y + altitude + labelBand + 4 + w.legend().height() + edge
}

// place puts the first good's corner on the left, the second's on the right
// and the third's at the top.
func (p Prices) place() vg.Point {
	return simplexAt.Add(vg.Point{X: side * vg.Length(p[1]+p[2]/2), Y: altitude * vg.Length(p[2])})
}

func corners(set [3]Prices) []vg.Point {
	return []vg.Point{set[0].place(), set[1].place(), set[2].place()}
}

func (w Walk) draw(c draw.Canvas) {
	w.legend().draw(draw.Crop(c, 0, 0, 0, -edge))
	if len(w.Legs) > 0 {
		drawMesh(c, w.Legs[0].Grid)
	}
	for i, leg := range w.Legs {
		leg.drawSets(c, i == len(w.Legs)-1 && w.Answer != nil)
	}
	outline(c, axisLine, corners([3]Prices{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}))
	for _, leg := range w.Legs {
		leg.drawPath(c)
		leg.drawVertices(c, w.keys())
	}
	w.drawNames(c)
	if len(w.Legs) > 0 {
		callOut(c, "start", centre(w.Legs[0].Sets[0]), 0)
	}
	if w.Answer != nil {
		callOut(c, "answer", *w.Answer, 1)
		marker{corners: 16, radius: 1}.draw(c, color.Black, w.Answer.place(), 1.5)
	}
}

// drawMesh draws the grid, or lines a tenth apart if it is too fine to see.
func drawMesh(c draw.Canvas, grid int) {
	if grid > 2*vertexGrid {
		grid = 10
	}
	for k := 1; k < grid; k++ {
		share := float64(k) / float64(grid)
		for i := range 3 {
			var from, to Prices
			from[i], from[(i+1)%3] = share, 1-share
			to[i], to[(i+2)%3] = share, 1-share
			c.StrokeLines(gridLine, []vg.Point{from.place(), to.place()})
		}
	}
}

func (l Leg) drawSets(c draw.Canvas, ends bool) {
	if l.Grid > setGrid {
		return
	}
	for i, set := range l.Sets {
		shade := visited
		if ends && i == len(l.Sets)-1 {
			shade = finalSet
		}
		c.FillPolygon(shade, corners(set))
		if l.Grid <= vertexGrid {
			outline(c, draw.LineStyle{Color: color.Gray{Y: 0xA0}, Width: 0.3}, corners(set))
		}
	}
}

func centre(set [3]Prices) (p Prices) {
	for i := range p {
		p[i] = (set[0][i] + set[1][i] + set[2][i]) / 3
	}
	return p
}

// drawPath joins the centres of the sets.
func (l Leg) drawPath(c draw.Canvas) {
	var line []vg.Point
	for _, set := range l.Sets {
		line = append(line, centre(set).place())
	}
	if len(line) > 1 {
		c.StrokeLines(pathLine, line)
	}
}

func (l Leg) drawVertices(c draw.Canvas, keys []Key) {
	for _, v := range l.Vertices {
		if i := slices.IndexFunc(keys, func(k Key) bool { return k.Name == v.Label }); i >= 0 {
			keys[i].style.mark(c, v.At.place(), 0.9*markerSize)
		}
	}
}

// drawNames names each corner, where one good has all the value.
func (w Walk) drawNames(c draw.Canvas) {
	name := func(good int, x draw.XAlignment, y draw.YAlignment, at vg.Point) {
		const before, after = "price of ", " = 1"
		room := columnWidth/2 - 2*edge - advance(before+after, labelSize)
		c.FillText(letters(labelSize, x, y), at, before+fit(c, w.Goods[good], labelSize, room)+after)
	}
	name(0, draw.XLeft, draw.YTop, vg.Point{X: edge, Y: simplexAt.Y - 6})
	name(1, draw.XRight, draw.YTop, vg.Point{X: columnWidth - edge, Y: simplexAt.Y - 6})
	name(2, draw.XCenter, draw.YBottom, Prices{0, 0, 1}.place().Add(vg.Point{Y: 5}))
}

// callOut names a point from outside the simplex, beyond its nearer slope. Notes
// of tiers 0 and 1 never meet.
func callOut(c draw.Canvas, name string, p Prices, tier int) {
	at := p.place()
	// The tiers take turns up the slope, from where there is room beside it.
	const pitch = 2 * leading
	rung := math.Round(float64((at.Y - simplexAt.Y) / pitch))
	y := simplexAt.Y + pitch*vg.Length(min(max(rung, 2), 7)) + leading*vg.Length(tier)
	half := side / 2 * (1 - (y-simplexAt.Y)/altitude) // of the simplex's width there
	from, align, gap := vg.Point{X: columnWidth/2 + half + 10, Y: y}, draw.XLeft, vg.Length(2)
	if p[0] > p[1] {
		from.X, align, gap = columnWidth-from.X, draw.XRight, -gap
	}
	c.StrokeLines(draw.LineStyle{Color: grey, Width: 0.4}, []vg.Point{from, at})
	c.FillText(letters(labelSize, align, draw.YCenter), from.Add(vg.Point{X: gap}), name)
}
