package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/internal/report/figure"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/text"
)

// An exhibit is a chart with the name of its files and its caption.
type exhibit struct {
	Name, Caption string
	figure.Chart
}

// However many runs there are, a figure stays within these.
const (
	maxPanels = 12
	maxPoints = 60 // in a series of medians
)

func chooseFigures(s *summary.Study) (chosen []exhibit) {
	var all []exhibit
	for _, sweep := range s.Sweeps {
		if len(sweep.Runs) > 2 || len(s.Sweeps) == 1 { // two points say no more than their table
			all = append(all, sweepFigures(sweep)...)
		}
	}
	all = append(all, gainsFigure(s))
	convergences := s.Convergences()
	for _, c := range convergences {
		all = append(all, gridFigures(c)...)
	}
	for _, effects := range s.Effects() {
		all = append(all, effectFigures(effects.Key, effects.Items)...)
	}
	for _, p := range s.Profiles() {
		all = append(all, profileFigure(p))
	}
	if len(convergences) == 0 && (len(s.Variants) > 1 || len(s.Effects()) > 0) {
		all = append(all, scatterFigure(s))
	}
	for _, g := range s.Growths() {
		all = append(all, growthFigure(g))
		if g.Work != summary.Seconds && s.Repeated() {
			g.Work = summary.Seconds
			all = append(all, growthFigure(g))
		}
	}
	names := namer{}
	for _, e := range all {
		if e.trim(); len(e.Panels) > 0 {
			e.Name = names.name(e.Name)
			chosen = append(chosen, e)
		}
	}
	return chosen
}

// add puts a series into the panel with the given title.
func (e *exhibit) add(title string, s figure.Series) {
	i := slices.IndexFunc(e.Panels, func(p figure.Panel) bool { return p.Title == title })
	if i < 0 {
		i, e.Panels = len(e.Panels), append(e.Panels, figure.Panel{Title: title})
	}
	e.Panels[i].Series = append(e.Panels[i].Series, s)
}

// trim drops what is empty or beyond the limits. The caption owns up to it.
func (e *exhibit) trim() {
	var beyond, empty []string
	looks := map[figure.Style]string{} // the first name to have each
	for i := range e.Panels {
		p := &e.Panels[i]
		p.Series = slices.DeleteFunc(p.Series, func(s figure.Series) bool {
			look := s.Style % figure.Styles
			if _, taken := looks[look]; !taken {
				looks[look] = s.Name
			} else if looks[look] != s.Name && !slices.Contains(beyond, s.Name) {
				beyond = append(beyond, s.Name)
			}
			return looks[look] != s.Name
		})
	}
	e.Panels = slices.DeleteFunc(e.Panels, func(p figure.Panel) bool {
		shown := slices.ContainsFunc(p.Series, func(s figure.Series) bool { return slices.ContainsFunc(s.Points, e.Shows) })
		if !shown {
			empty = append(empty, p.Title)
		}
		return !shown
	})
	if len(e.Panels) > maxPanels {
		for _, p := range e.Panels[maxPanels:] {
			beyond = append(beyond, p.Title)
		}
		e.Panels = e.Panels[:maxPanels]
	}
	e.note(len(empty) > 0, "There is nothing to draw for %s.", text.List(empty, 3))
	e.note(len(beyond) > 0, "Left out for want of room: %s.", text.List(beyond, 3))
}

// note adds a sentence to the caption if it applies.
func (e *exhibit) note(applies bool, format string, args ...any) {
	if applies {
		e.Caption += " " + fmt.Sprintf(format, args...)
	}
}

// notePooled names the options over which a method's median is taken.
func (e *exhibit) notePooled(runs []*summary.Run) {
	var options []string
	for _, v := range summary.ByVariant(runs) {
		options = append(options, v.Key.Pooled...)
	}
	slices.Sort(options)
	e.note(options != nil, "A method is shown by its median over the values of %s.", text.List(slices.Compact(options), 4))
}

// noteRuns tells what became of the runs that a log axis cannot show as they are.
func (e *exhibit) noteRuns(runs []*summary.Run, failures string, measures ...summary.Measure) {
	failed := 0
	for _, r := range runs {
		if r.Failed() {
			failed++
		}
	}
	e.note(failed > 0, "%s of %s gave no answer; %s.", text.Count(failed), text.Counted(len(runs), "run"), failures)
	for _, m := range measures {
		tiny := slices.ContainsFunc(runs, func(r *summary.Run) bool { return r.Answered() && m.Of(r) < m.Least() })
		e.note(tiny, "%s below %s, such as 0, is drawn at that value.", capital(m.String()), text.Number(m.Least(), 1))
	}
}

const inMedians = "these count as infinite in a median, so a point is missing where half or more failed"

func seriesOf(v *summary.Variant, join figure.Join) figure.Series {
	return figure.Series{Name: v.Label, Style: figure.Style(v.Look), Join: join}
}

// medians has a point for each group of runs.
func medians(groups []summary.Group[float64, *summary.Run], y summary.Measure) (points []figure.Point) {
	for _, g := range summary.Join(groups, maxPoints) {
		points = append(points, figure.Point{X: g.Key, Y: y.Median(g.Items)})
	}
	return points
}

func axisOf(m summary.Measure) figure.Axis {
	if m == summary.Seconds {
		return figure.Axis{Label: "Time (s)", Scale: figure.Log}
	}
	return figure.Axis{Label: capital(m.String()), Scale: figure.Log}
}

// scaleFor is logarithmic for rising values that were spaced more by ratio than
// by difference.
func scaleFor(xs []float64) figure.Scale {
	low, middle, high := xs[0], (xs[(len(xs)-1)/2]+xs[len(xs)/2])/2, xs[len(xs)-1]
	switch {
	case low > 0 && high >= 8*low && middle-low < 0.35*(high-low):
		return figure.Log
	case !slices.ContainsFunc(xs, func(x float64) bool { return x != math.Trunc(x) }):
		return figure.Whole
	}
	return figure.Linear
}

// capital is for our own words, which begin with an ASCII letter.
func capital(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

// slug makes our own words part of a file's name.
func slug(words ...string) string {
	return strings.NewReplacer(" ", "-", "_", "-").Replace(strings.Join(words, "-"))
}
