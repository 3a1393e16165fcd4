package figure

import (
	"fmt"
	"image/color"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	plottext "gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/walraslab/walraslab/internal/text"
)

const (
	labelSize vg.Length = 8.5
	smallSize vg.Length = 7.5
	leading   vg.Length = 11 // from one line of labels to the next
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

func letters(size vg.Length, x plottext.XAlignment, y plottext.YAlignment) plottext.Style {
	return plottext.Style{
		Color: color.Black, Font: font.From(sans, size), XAlign: x, YAlign: y,
		Handler: lettering{plot.DefaultTextHandler},
	}
}

// lettering sets one line of text. It raises the exponent of a power of ten,
// and allows for characters that the viewer will take from another font.
type lettering struct{ plottext.Handler }

// raise comes between a base and its exponent. No name can hold it, because
// [fit] removes control characters.
const raise = "\x0e"

const exponentScale = 0.75

func (l lettering) Box(line string, f font.Font) (w, height, depth vg.Length) {
	base, exponent, _ := strings.Cut(line, raise)
	extents := l.Extents(f)
	return advance(base, f.Size) + advance(exponent, f.Size*exponentScale), extents.Ascent, extents.Descent
}

func (l lettering) Draw(c vg.Canvas, line string, style plottext.Style, at vg.Point) {
	size := style.Font.Size
	w, height, depth := l.Box(line, style.Font)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	at = at.Add(vg.Point{X: w * vg.Length(style.XAlign), Y: (height+depth)*vg.Length(style.YAlign) + depth})
	base, exponent, raised := strings.Cut(line, raise)
	c.SetColor(style.Color)
	c.FillString(face(size), at, base)
	if raised {
		c.FillString(face(size*exponentScale), at.Add(vg.Point{X: advance(base, size), Y: 0.4 * size}), exponent)
	}
}

func face(size vg.Length) font.Face { return font.DefaultCache.Lookup(sans, size) }

// advance is the width of a text.
func advance(s string, size vg.Length) (w vg.Length) {
	f := face(size)
	for _, r := range s {
		if wide(r) {
			w += size
		} else {
			w += f.Width(string(r))
		}
	}
	return w
}

// fit makes a user's text ready to be drawn on c in the room given. Text that
// is too long loses its middle, since names tend to differ at their ends.
func fit(c draw.Canvas, s string, size, room vg.Length) string {
	s = text.Line(s)
	if inPDF(c.Canvas) {
		s = spellMissing(s)
	}
	runes := []rune(s)
	for keep := min(len(runes), 200); keep > 1 && advance(s, size) > room; keep-- {
		s = string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep-1)/2:])
	}
	return s
}

func inPDF(c vg.Canvas) bool {
	if inner, ok := c.(draw.Canvas); ok {
		return inPDF(inner.Canvas)
	}
	_, ok := c.(*pdfCanvas)
	return ok
}

// inFont reports whether the embedded font can set a character. It has Hebrew,
// but that would run the wrong way.
func inFont(r rune) bool {
	glyph, _ := face(labelSize).Face.GlyphIndex(nil, r)
	return glyph != 0 && !unicode.Is(unicode.Hebrew, r)
}

// spellMissing gives the code point of each character that a PDF cannot show,
// so that different names never print as the same empty boxes.
func spellMissing(s string) string {
	var b strings.Builder
	for _, r := range s {
		if !inFont(r) && borrowed(r) == nil {
			fmt.Fprintf(&b, "[U+%04X]", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
