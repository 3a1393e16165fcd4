package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/report/figure"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/text"
)

// gridFigures shows error against the grid, and against the work that it took.
func gridFigures(c summary.Convergence) []exhibit {
	var runs []*summary.Run
	for _, curve := range c.Curves {
		runs = append(runs, curve.Runs()...)
	}
	work, grid := summary.Work(runs), figure.Axis{Label: capital(c.GridName()), Scale: figure.Log}
	byGrid := exhibit{slug("error", c.Grid), fmt.Sprintf(
		"%s against the %s. A point is the median of the runs on one grid. Lines are least-squares fits, with their slopes at the right.",
		capital(c.Error.String()), c.GridName()), figure.Chart{X: grid, Y: axisOf(c.Error)}}
	byWork := exhibit{slug(strings.TrimPrefix(c.Error.String(), "price "), work.String()), fmt.Sprintf(
		"%s against %s, as the %s grows. A point has the medians of the runs on one grid; lower and further left is better.",
		capital(c.Error.String()), work, c.GridName()), figure.Chart{X: axisOf(work), Y: axisOf(c.Error)}}
	cost := exhibit{slug(work.String(), c.Grid), fmt.Sprintf(
		"Median %s against the %s, with every attempt and inner solve included.", work, c.GridName()), figure.Chart{X: grid, Y: axisOf(work)}}

	scribble := false // lines from grid to grid would double back, or crowd
	for _, curve := range c.Curves {
		errors, costs := medians(curve.Grids, c.Error), medians(curve.Grids, work)
		s := seriesOf(curve.Variant, figure.Lines)
		s.Points = costs
		cost.add(curve.Case, s)

		s.Points = errors
		if curve.Fit != nil {
			s.Join, s.Fit = figure.Dots, &figure.PowerLaw{Factor: curve.Fit.Factor, Slope: curve.Fit.Slope}
		}
		byGrid.add(curve.Case, s)

		s = seriesOf(curve.Variant, figure.Lines)
		for i := range errors {
			s.Points = append(s.Points, figure.Point{X: costs[i].Y, Y: errors[i].Y})
		}
		scribble = scribble || len(errors) > 12 || !slices.IsSortedFunc(costs, func(a, b figure.Point) int { return cmp.Compare(a.Y, b.Y) })
		byWork.add(curve.Case, s)
	}
	for _, e := range []*exhibit{&byGrid, &byWork, &cost} {
		e.notePooled(runs)
	}
	byGrid.noteRuns(runs, inMedians, c.Error)
	byWork.noteRuns(runs, inMedians, c.Error, work)
	cost.noteRuns(runs, inMedians, work)
	if scribble {
		for _, p := range byWork.Panels {
			for i := range p.Series {
				p.Series[i].Join = figure.Dots
			}
		}
	}
	switch { // what tells the methods apart comes first
	case !seriesDiffer(cost.Chart):
		return []exhibit{byGrid, byWork}
	case !seriesDiffer(byGrid.Chart):
		return []exhibit{cost, byWork, byGrid}
	}
	return []exhibit{byWork, byGrid, cost}
}

// seriesDiffer reports whether the series of a panel often lie visibly apart.
func seriesDiffer(ch figure.Chart) bool {
	shared, apart := 0, 0
	for _, panel := range ch.Panels {
		first := map[float64]float64{}
		for _, s := range panel.Series {
			for _, p := range s.Points {
				if y, seen := first[p.X]; !seen {
					first[p.X] = p.Y
				} else if shared++; max(y/p.Y, p.Y/y) > 1.1 {
					apart++
				}
			}
		}
	}
	return 10*apart > shared
}

// scatterFigure shows error against work where no grid is swept.
func scatterFigure(s *summary.Study) exhibit {
	const maxDots = 120
	work, accuracy := summary.Work(s.Runs), s.Accuracy()
	if s.HasExact() { // whose price error is 0 by definition
		accuracy = summary.Residual
	}
	e := exhibit{slug("error", work.String()), fmt.Sprintf("%s against %s, with a point for each answer; lower and further left is better.",
		capital(accuracy.String()), work), figure.Chart{X: axisOf(work), Y: axisOf(accuracy)}}
	thinned, unknown := false, 0
	for _, v := range s.Variants {
		series := seriesOf(v, figure.Dots)
		for _, r := range v.Runs {
			if r.Answered() && math.IsNaN(accuracy.Of(r)) {
				unknown++
			} else if r.Answered() {
				series.Points = append(series.Points, figure.Point{X: max(work.Of(r), work.Least()), Y: max(accuracy.Of(r), accuracy.Least())})
			}
		}
		thinned = thinned || len(series.Points) > maxDots
		series.Points = summary.Spread(series.Points, maxDots)
		e.add("", series)
	}
	e.note(thinned, "At most %d of a method's answers are drawn, evenly spaced in the order of the runs.", maxDots)
	e.note(unknown > 0, "The error of %s is not known.", text.Counted(unknown, "answer"))
	e.noteRuns(s.Runs, "these are not drawn", accuracy, work)
	return e
}

func profileFigure(p summary.Profile) exhibit {
	e := exhibit{slug("profile", p.Cost.String()), fmt.Sprintf(
		"Performance profile of %s on the %s that all these methods were given, each on its finest grid: the share that a method answers within a given ratio of the best. A failure reaches no ratio, so a curve ends at the share answered.",
		p.Cost, text.Counted(p.Problems, "problem")),
		figure.Chart{X: figure.Axis{Label: "Ratio to the least " + p.Cost.String(), Scale: figure.Log}, Y: figure.Axis{Label: "Share of problems", Scale: figure.Share}}}
	if p.Cost == summary.Steps || p.Cost == summary.Evaluations {
		e.X.Label = "Ratio to the fewest " + p.Cost.String()
	}
	var runs []*summary.Run
	for _, entrant := range p.Entrants {
		runs = append(runs, entrant.Variant.Runs[0])
	}
	e.notePooled(runs)
	outside := slices.ContainsFunc(runs, func(r *summary.Run) bool { return r.Method.Options.Get("command").Type != 0 })
	e.note(outside && p.Cost == summary.Seconds, "An outside program's time includes starting it and talking to it.")
	end := 2.0
	for _, entrant := range p.Entrants {
		for _, ratio := range finite(entrant.Ratios) {
			end = max(end, 1.5*ratio)
		}
	}
	for _, entrant := range p.Entrants {
		s := seriesOf(entrant.Variant, figure.Stairs)
		s.Name = entrant.Name
		for _, ratio := range slices.Concat([]float64{1}, summary.Spread(slices.Compact(finite(entrant.Ratios)), 200), []float64{end}) {
			s.Points = append(s.Points, figure.Point{X: ratio, Y: entrant.Within(ratio)})
		}
		e.add("", s)
	}
	return e
}

func finite(xs []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(xs), func(x float64) bool { return math.IsInf(x, 0) })
}

func growthFigure(g summary.Growth) exhibit {
	e := exhibit{slug(g.Work.String(), "size"), fmt.Sprintf("Median %s against the number of %s, each method on its finest grid.", g.Work, g.Unit),
		figure.Chart{Y: axisOf(g.Work)}}
	var runs []*summary.Run
	var sizes []float64
	for _, t := range g.Trends {
		s := seriesOf(t.Variant, figure.Lines)
		if t.Family == "" {
			s.Join = figure.Dots
		}
		s.Points = medians(t.Sizes, g.Work)
		e.add(t.Family, s)
		for _, size := range t.Sizes {
			runs, sizes = append(runs, size.Items...), append(sizes, size.Key)
		}
	}
	slices.Sort(sizes)
	e.X = figure.Axis{Label: capital(g.Unit), Scale: scaleFor(slices.Compact(sizes))}
	e.notePooled(runs)
	e.noteRuns(runs, inMedians, g.Work)
	return e
}

// effectFigures shows failures and steps against a numeric option.
func effectFigures(option string, effects []summary.Effect) []exhibit {
	if effects[0].Levels[0].Value.Type == harness.Text {
		return nil
	}
	failures := exhibit{slug("failures", option), fmt.Sprintf("The share of runs that gave no answer, against %s, over all cases and grids.", option),
		figure.Chart{Y: figure.Axis{Label: "Runs with no answer", Scale: figure.Share}}}
	steps := exhibit{slug("steps", option), fmt.Sprintf("Steps against %s: the geometric mean over all of a method's runs, failed ones too.", option),
		figure.Chart{Y: axisOf(summary.Steps)}}
	var xs []float64
	anyFailed := false
	for _, effect := range effects {
		failed, work := seriesOf(effect.Variant, figure.Lines), seriesOf(effect.Variant, figure.Lines)
		for _, l := range effect.Levels {
			x := l.Value.Number
			xs, anyFailed = append(xs, x), anyFailed || l.Failures() > 0
			failed.Points = append(failed.Points, figure.Point{X: x, Y: l.Failures()})
			work.Points = append(work.Points, figure.Point{X: x, Y: l.Steps()})
		}
		failures.add("", failed)
		steps.add("", work)
	}
	slices.Sort(xs)
	steps.X = figure.Axis{Label: option, Scale: scaleFor(slices.Compact(xs))}
	if failures.X = steps.X; anyFailed {
		return []exhibit{failures, steps}
	}
	return []exhibit{steps}
}
