// Package figure draws figures for print, as SVG and PDF. It is the only
// importer of gonum/plot, and knows nothing of experiments.
//
// A figure is drawn at its printed size, one column or one page wide, so that
// its lettering needs no scaling. Legends lie outside the axes.
package figure

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	columnWidth = 3.4 * vg.Inch
	pageWidth   = 6.5 * vg.Inch
)

// A Figure is a [Chart] or a [Walk].
type Figure interface {
	size() (width, height vg.Length)
	draw(draw.Canvas)
}

// SVG draws a figure as an svg element, which can stand as a file or inside a
// page. Its text stays text, in any script.
func SVG(f Figure) []byte {
	canvas := vgsvg.New(f.size())
	paint(f, canvas)
	var out bytes.Buffer
	canvas.WriteTo(&out) // a Buffer takes every write
	svg := out.Bytes()
	svg = svg[bytes.Index(svg, []byte("<svg")):]
	return svgText.ReplaceAllFunc(svg, holdWidth)
}

var svgText = regexp.MustCompile(`(<text [^>]*?)\s+style="[^"]*font-size:([0-9.]+)px[^"]*">([^<]*)</text>`)

// holdWidth keeps a text element to the width that was measured for it, in
// whichever font the viewer has.
func holdWidth(element []byte) []byte {
	parts := svgText.FindSubmatch(element)
	size, _ := strconv.ParseFloat(string(parts[2]), 64) // plot wrote it
	text, width := html.UnescapeString(string(parts[3])), ""
	if !strings.ContainsFunc(text, func(r rune) bool { return !inFont(r) }) {
		width = fmt.Sprintf(` textLength="%.4g" lengthAdjust="spacingAndGlyphs"`, advance(text, vg.Length(size)).Points())
	}
	return fmt.Appendf(nil, `%s font-family="Liberation Sans,Arial,Helvetica,sans-serif" font-size="%s"%s>%s</text>`, parts[1], parts[2], width, parts[3])
}

// PDF draws a figure as a one-page document with its font embedded.
func PDF(f Figure) ([]byte, error) {
	canvas := newPDFCanvas(f.size())
	paint(f, canvas)
	return canvas.bytes()
}

func paint(f Figure, on vg.CanvasSizer) {
	c := draw.New(on)
	c.SetColor(color.White)
	c.Fill(c.Rectangle.Path())
	f.draw(c)
}
