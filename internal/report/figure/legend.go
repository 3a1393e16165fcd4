package figure

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/walraslab/walraslab/internal/text"
)

const (
	markerSize  vg.Length = 2
	sampleWidth vg.Length = 24
	sampleGap   vg.Length = 4  // between a sample and its name
	keyGap      vg.Length = 12 // between keys
)

// A Key is one entry of a legend. As a [Figure] it is the sample alone.
type Key struct {
	Name  string
	style Style
	line  bool
}

// Keys lists the chart's named series, each once.
func (ch Chart) Keys() (keys []Key) {
	for _, s := range ch.series() {
		if s.Name == "" {
			continue
		}
		i := slices.IndexFunc(keys, func(k Key) bool { return k.Name == s.Name })
		if i < 0 {
			i, keys = len(keys), append(keys, Key{Name: s.Name, style: s.Style})
		}
		keys[i].line = keys[i].line || s.Join != Dots || s.Fit != nil
	}
	slices.SortStableFunc(keys, func(a, b Key) int { return cmp.Compare(a.style, b.style) })
	return keys
}

func (k Key) size() (width, height vg.Length) { return sampleWidth, leading }

func (k Key) draw(c draw.Canvas) {
	if k.line {
		c.StrokeLine2(k.style.line(), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	k.style.mark(c, c.Center(), markerSize)
}

// A legend sets its keys in as few rows as will fit, above the panels.
type legend struct {
	keys    []Key
	columns []vg.Length // their widths
	sample  vg.Length
}

func newLegend(keys []Key, room vg.Length) legend {
	l := legend{keys: keys, sample: 3 * markerSize}
	if slices.ContainsFunc(keys, func(k Key) bool { return k.line }) {
		l.sample = sampleWidth
	}
	for rows := 1; rows <= len(keys); rows++ {
		l.columns = make([]vg.Length, (len(keys)+rows-1)/rows)
		for i, k := range keys {
			// Room for the name in either format.
			name := text.Line(k.Name)
			w := l.sample + sampleGap + max(advance(name, labelSize), advance(spellMissing(name), labelSize))
			column := &l.columns[i%len(l.columns)]
			*column = max(*column, min(w, room))
		}
		if l.width() <= room {
			break
		}
	}
	return l
}

func (l legend) width() vg.Length {
	w := -keyGap
	for _, column := range l.columns {
		w += column + keyGap
	}
	return w
}

func (l legend) height() vg.Length {
	if len(l.keys) == 0 {
		return 0
	}
	return leading*vg.Length((len(l.keys)-1)/len(l.columns)+1) + 5
}

func (l legend) draw(c draw.Canvas) {
	at := vg.Point{Y: c.Max.Y}
	for i, k := range l.keys {
		column := i % len(l.columns)
		if column == 0 {
			at = vg.Point{X: c.Center().X - l.width()/2, Y: at.Y - leading}
		}
		sample := vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: l.sample, Y: leading})}
		k.draw(draw.Canvas{Canvas: c.Canvas, Rectangle: sample})
		name := fit(c, k.Name, labelSize, l.columns[column]-l.sample-sampleGap+0.01)
		c.FillText(letters(labelSize, draw.XLeft, draw.YCenter), at.Add(vg.Point{X: l.sample + sampleGap, Y: leading / 2}), name)
		at.X += l.columns[column] + keyGap
	}
}
