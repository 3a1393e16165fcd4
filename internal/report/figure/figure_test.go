package figure

import (
	"bytes"
	"encoding/xml"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"gonum.org/v1/plot/vg/draw"
	"pgregory.net/rapid"

	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

// texts reads an SVG as XML, and returns what its text elements say.
func texts(t rapid.TB, svg []byte) (all []string) {
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return all
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, svg)
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "text" {
			var text string
			if err := decoder.DecodeElement(&text, &start); err != nil {
				t.Fatal(err)
			}
			all = append(all, text)
		}
	}
}

func chartOf(name string, points ...Point) Chart {
	return Chart{Panels: []Panel{{Series: []Series{{Name: name, Points: points}}}}}
}

func TestNamesStayText(t *testing.T) {
	for _, name := range []string{"=1+1 <script>alert(1)</script> 50%_&", "水 вода νερό ماء", `$\frac{a}$ ]]>`} {
		if got := texts(t, SVG(chartOf(name, Point{1, 1}))); !slices.Contains(got, name) {
			t.Errorf("no %q among %q", name, got)
		}
	}
}

func TestLongNamesKeepTheirEnds(t *testing.T) {
	got := texts(t, SVG(chartOf("first"+strings.Repeat("-", 5000)+"last", Point{1, 1})))[0]
	if !strings.HasPrefix(got, "first") || !strings.HasSuffix(got, "last") || advance(got, labelSize) > columnWidth {
		t.Errorf("got %q", got)
	}
}

func TestPDFSetsWhatItsFontHasAndSpellsTheRest(t *testing.T) {
	chart := chartOf("é вода م", Point{1, 1})
	canvas := newPDFCanvas(chart.size())
	canvas.doc.SetCompression(false)
	chart.draw(draw.New(canvas))
	pdf, err := canvas.bytes()
	var want []byte
	for _, unit := range utf16.Encode([]rune("é вода [U+0645]")) {
		want = append(want, byte(unit>>8), byte(unit))
	}
	if err != nil || !bytes.Contains(pdf, want) {
		t.Errorf("the name is not in the PDF (%v)", err)
	}
}

func TestPDFBorrowsChineseFromTheSystem(t *testing.T) {
	if len(systemFonts()) == 0 {
		t.Skip("this computer has no Chinese, Japanese or Korean font")
	}
	chart := chartOf("水", Point{1, 1})
	canvas := newPDFCanvas(chart.size())
	canvas.doc.SetCompression(false)
	chart.draw(draw.New(canvas))
	if pdf, err := canvas.bytes(); err != nil || spellMissing("水") != "水" || !bytes.Contains(pdf, []byte(" c\n")) {
		t.Errorf("the character is not drawn with curves (%v)", err)
	}
}

func TestPDFRepeatsExactly(t *testing.T) {
	first, err := PDF(chartOf("a", Point{1, 1}, Point{2, 3}))
	second, _ := PDF(chartOf("a", Point{1, 1}, Point{2, 3}))
	if err != nil || !bytes.Equal(first, second) {
		t.Errorf("two drawings differ (%v)", err)
	}
}

func TestAnyDataCanBeDrawn(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, math.NaN(), math.Inf(1), 5e-324}))
	scale := rapid.SampledFrom([]Scale{Linear, Whole, Log})
	rapid.Check(t, func(t *rapid.T) {
		chart := chartOf(rapid.String().Draw(t, "name"))
		chart.X.Scale, chart.Y.Scale = scale.Draw(t, "x scale"), scale.Draw(t, "y scale")
		s := &chart.Panels[0].Series[0]
		s.Join = Join(rapid.IntRange(0, 2).Draw(t, "join"))
		for range rapid.IntRange(0, 4).Draw(t, "points") {
			s.Points = append(s.Points, Point{value.Draw(t, "x"), value.Draw(t, "y")})
		}
		svg := SVG(chart)
		texts(t, svg)
		if bytes.Contains(svg, []byte("NaN,")) || bytes.Contains(svg, []byte(",NaN")) || bytes.Contains(svg, []byte("+Inf")) {
			t.Fatalf("%s", svg)
		}
	})
}

func TestTicks(t *testing.T) {
	for _, test := range []struct {
		scale     Scale
		low, high float64
		want      string
	}{
		{Linear, -0.11, 0.32, "−0.1 0 0.1 0.2 0.3"},
		{Linear, 0.9e-6, 3.1e-6, "1×10^−6 1.5×10^−6 2×10^−6 2.5×10^−6 3×10^−6"},
		{Whole, 0.9, 3.1, "1 2 3"},
		{Log, 4, 110, "5 10 20 50 100"},
		{Log, 90, 40000, "100 1000 10000"},
		{Log, 0.5e-16, 0.01, "10^−15 10^−12 10^−9 10^−6 10^−3"},
	} {
		var labels []string
		for _, tick := range test.scale.Ticks(test.low, test.high) {
			if !tick.IsMinor() {
				labels = append(labels, strings.ReplaceAll(tick.Label, raise, "^"))
			}
		}
		if got := strings.Join(labels, " "); got != test.want {
			t.Errorf("%g to %g: %s, want %s", test.low, test.high, got, test.want)
		}
	}
}

func TestStylesDifferWithoutColour(t *testing.T) {
	for a := range Styles {
		for b := range a {
			if markers[a] == markers[b] || slices.Equal(dashes[a], dashes[b]) {
				t.Errorf("styles %d and %d share a marker or their dashes", a, b)
			}
		}
	}
}
