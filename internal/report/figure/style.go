package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Style numbers a look: a colour, a marker and a dash pattern. Any two of
// the first [Styles] differ in marker and in dashes, so colour is never needed
// to tell them apart.
type Style int

// Styles is the number of series that one chart can keep apart.
const Styles = 10

// The hues are those that Okabe and Ito chose for colour-blind readers,
// without the yellow and with dark and light alternating for grey print, then
// three of Paul Tol's and a grey. There is one more than [Styles], so that a
// marker which comes round again does so in another colour.
var inks = [...]color.RGBA{
	{0x00, 0x72, 0xB2, 0xFF}, {0xE6, 0x9F, 0x00, 0xFF}, {0x00, 0x00, 0x00, 0xFF}, {0xCC, 0x79, 0xA7, 0xFF},
	{0x00, 0x9E, 0x73, 0xFF}, {0xD5, 0x5E, 0x00, 0xFF}, {0x56, 0xB4, 0xE9, 0xFF}, {0x88, 0x22, 0x55, 0xFF},
	{0x99, 0x99, 0x33, 0xFF}, {0x33, 0x22, 0x88, 0xFF}, {0x77, 0x77, 0x77, 0xFF},
}

var dashes = [Styles][]vg.Length{
	nil, {4.5, 2}, {1.2, 1.5}, {5, 1.5, 1.2, 1.5}, {8, 2},
	{2.5, 1.5}, {5, 1.5, 1.2, 1.5, 1.2, 1.5}, {8, 1.5, 3, 1.5}, {2, 3}, {5, 4},
}

var markers = [Styles]marker{
	{corners: 16, radius: 1}, {corners: 4, turn: 45, radius: 1.25, hollow: true},
	{corners: 3, turn: 90, radius: 1.35}, {corners: 4, radius: 1.35, hollow: true},
	{corners: 3, turn: 270, radius: 1.35}, {corners: 16, radius: 1, hollow: true},
	{corners: 4, turn: 45, radius: 1.25}, {corners: 3, turn: 90, radius: 1.35, hollow: true},
	{corners: 4, radius: 1.35}, {corners: 3, turn: 270, radius: 1.35, hollow: true},
}

var (
	faint = color.Gray{Y: 0xE4}
	grey  = color.Gray{Y: 0x66}

	gridLine = draw.LineStyle{Color: faint, Width: 0.4}
	axisLine = draw.LineStyle{Color: color.Black, Width: 0.5}
)

func (s Style) ink() color.Color { return inks[int(s)%len(inks)] }

func (s Style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.ink(), Width: 1, Dashes: dashes[s%Styles]}
}

func (s Style) mark(c draw.Canvas, at vg.Point, size vg.Length) {
	markers[s%Styles].draw(c, s.ink(), at, size)
}

// A marker is a regular polygon.
type marker struct {
	corners int
	turn    float64 // degrees to the first corner
	radius  vg.Length
	hollow  bool
}

func (m marker) draw(c draw.Canvas, ink color.Color, at vg.Point, size vg.Length) {
	corners := make([]vg.Point, m.corners)
	for i := range corners {
		sin, cos := math.Sincos(math.Pi * (m.turn/180 + 2*float64(i)/float64(m.corners)))
		corners[i] = at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(size * m.radius))
	}
	if m.hollow {
		outline(c, draw.LineStyle{Color: ink, Width: 0.7}, corners)
	} else {
		c.FillPolygon(ink, corners)
	}
}

func outline(c draw.Canvas, line draw.LineStyle, corners []vg.Point) {
	var path vg.Path
	path.Move(corners[0])
	for _, p := range corners[1:] {
		path.Line(p)
	}
	path.Close()
	c.SetLineStyle(line)
	c.Stroke(path)
}
