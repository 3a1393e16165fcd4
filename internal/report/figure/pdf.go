package figure

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas stands in for plot's own PDF canvas, which garbles text beyond
// ASCII and embeds a whole font in every file. Its paths are straight lines only.
//
// fpdf measures y down from the top of the page, and vg up from the bottom.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
}

func newPDFCanvas(width, height vg.Length) *pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	// The same figure gives the same bytes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	return &pdfCanvas{doc, width, height}
}

func (c *pdfCanvas) bytes() ([]byte, error) {
	var out bytes.Buffer
	err := c.doc.Output(&out)
	return out.Bytes(), err
}

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }

func (c *pdfCanvas) at(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.doc.SetLineWidth(w.Points()) }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, d := range pattern {
		dashes[i] = d.Points()
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(ink color.Color) {
	rgb := color.RGBAModel.Convert(ink).(color.RGBA)
	r, g, b := int(rgb.R), int(rgb.G), int(rgb.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
}

func (c *pdfCanvas) Push() { c.doc.TransformBegin() }

func (c *pdfCanvas) Pop() { c.doc.TransformEnd() }

func (c *pdfCanvas) Rotate(radians float64) {
	c.doc.TransformRotate(radians*180/math.Pi, 0, c.height.Points())
}

func (c *pdfCanvas) Translate(by vg.Point) { c.doc.TransformTranslate(by.X.Points(), -by.Y.Points()) }

func (c *pdfCanvas) Scale(x, y float64) { c.doc.TransformScale(100*x, 100*y, 0, c.height.Points()) }

func (c *pdfCanvas) Stroke(p vg.Path) { c.path(p, "D") }

func (c *pdfCanvas) Fill(p vg.Path) { c.path(p, "F") }

func (c *pdfCanvas) path(p vg.Path, operator string) {
	for _, part := range p {
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(c.at(part.Pos))
		case vg.LineComp:
			c.doc.LineTo(c.at(part.Pos))
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetErrorf("a PDF figure cannot hold curves")
		}
	}
	c.doc.DrawPath(operator)
}

func (c *pdfCanvas) FillString(face font.Face, p vg.Point, text string) {
	c.doc.SetFont("sans", "", face.Font.Size.Points())
	for {
		end := strings.IndexFunc(text, wide)
		x, y := c.at(p)
		if end < 0 {
			c.doc.Text(x, y, text)
			return
		}
		c.doc.Text(x, y, text[:end])
		r, length := utf8.DecodeRuneInString(text[end:])
		p.X += advance(text[:end], face.Font.Size)
		c.fillOutline(borrowed(r), p, face.Font.Size)
		p.X, text = p.X+face.Font.Size, text[end+length:]
	}
}

func (c *pdfCanvas) fillOutline(outline sfnt.Segments, origin vg.Point, size vg.Length) {
	for _, s := range outline {
		var x, y [3]float64
		for i, p := range s.Args {
			x[i], y[i] = c.at(origin.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(size / em)))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			c.doc.MoveTo(x[0], y[0])
		case sfnt.SegmentOpLineTo:
			c.doc.LineTo(x[0], y[0])
		case sfnt.SegmentOpQuadTo:
			fromX, fromY := c.doc.GetXY()
			c.doc.CurveBezierCubicTo((fromX+2*x[0])/3, (fromY+2*y[0])/3, (2*x[0]+x[1])/3, (2*y[0]+y[1])/3, x[1], y[1])
		case sfnt.SegmentOpCubeTo:
			c.doc.CurveBezierCubicTo(x[0], y[0], x[1], y[1], x[2], y[2])
		}
	}
	c.doc.DrawPath("F")
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.doc.SetErrorf("a PDF figure cannot hold images")
}
