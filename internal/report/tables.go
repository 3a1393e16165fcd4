package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/report/table"
	"github.com/walraslab/walraslab/internal/text"
)

// A listing is a table with the name of its files.
type listing struct {
	Name string
	table.Table
}

// maxRows keeps the page small. The Parquet files have everything.
const maxRows = 200

func newListing(name, caption string, groups int, headings ...string) listing {
	return listing{name, table.Table{Caption: caption, Headings: headings, Groups: groups}}
}

func chooseTables(s *summary.Study) (chosen []listing) {
	var all []listing
	for _, p := range s.Reprints {
		all = append(all, reprintTable(p))
	}
	all = append(all, answerTable(s), policyTable(s), methodTable(s), comparisonTable(s))
	for _, c := range s.Convergences() {
		all = append(all, convergenceTable(c))
	}
	for _, effects := range s.Effects() {
		all = append(all, effectTable(effects.Key, effects.Items))
	}
	for _, sweep := range s.Sweeps {
		all = append(all, sweepTable(s, sweep))
	}
	all = append(all, caseTable(s), agreementTable(s))
	names := namer{}
	for _, l := range all {
		if len(l.Rows) > maxRows {
			l.Caption += fmt.Sprintf(" The first %d of %s are shown.", maxRows, text.Counted(len(l.Rows), "row"))
			l.Rows = l.Rows[:maxRows]
		}
		if len(l.Rows) > 0 {
			chosen = append(chosen, listing{names.name(l.Name), l.Compact()})
		}
	}
	return chosen
}

var outcomeHeadings = []string{"Answers", "Price error", "Residual", "Steps", "Time (s)"}

func outcomeCells(runs []*summary.Run) []table.Cell {
	answers := slices.DeleteFunc(slices.Clone(runs), func(r *summary.Run) bool { return !r.Counts() })
	return []table.Cell{
		table.Ratio(len(answers), len(runs)),
		table.Scientific(summary.PriceError.Typical(answers)), table.Scientific(summary.Residual.Typical(answers)),
		stepCell(summary.Steps.Typical(answers)), table.Scientific(summary.Seconds.Typical(answers)),
	}
}

// stepCell has three digits, but no decimals.
func stepCell(steps float64) table.Cell {
	if steps < 100 {
		return table.Fixed(steps, 0)
	}
	return table.Number(steps, 3)
}

func methodTable(s *summary.Study) listing {
	l := newListing("methods", "Each method over all its runs. Errors, steps and times are medians of those that gave an answer.", 0,
		slices.Concat([]string{"Method"}, outcomeHeadings)...)
	for _, v := range s.Variants {
		l.Add(slices.Insert(outcomeCells(v.Runs), 0, table.Text(v.Name))...)
	}
	return l
}

func caseTable(s *summary.Study) listing {
	finest, subject := summary.Finest(s.Runs), "Each method on each case"
	if len(finest) < len(s.Runs) {
		subject += ", on its finest grids"
	}
	l := newListing("cases", subject+". Errors, steps and times are medians of the runs that gave an answer.", 1,
		slices.Concat([]string{"Case", "Method"}, outcomeHeadings)...)
	cases := summary.GroupBy(finest, summary.Case)
	if len(cases) == 1 && len(finest) == len(s.Runs) {
		return l // the table of methods says it all
	}
	for _, ofCase := range cases {
		for _, v := range summary.ByVariant(ofCase.Items) {
			l.Add(slices.Insert(outcomeCells(v.Items), 0, table.Text(ofCase.Key), table.Text(v.Key.Label))...)
		}
	}
	return l
}

func comparisonTable(s *summary.Study) listing {
	l := newListing("comparison", "Each method against the first on its case: median ratios over pairs of answers on the same economy and grid, "+
		"from the finest shared grid down to half of it. Below 1 is better. An exact answer has no ratio of errors, and different solvers none of steps.", 1,
		"Case", "Method", "Pairs", capital(s.Accuracy().String()), "Steps", "Time")
	for i, c := range s.Comparisons {
		if i == 0 || s.Comparisons[i-1].Case != c.Case {
			l.Add(table.Text(c.Case), table.Text(c.Base.Label), table.Cell{}, table.Count(1), table.Count(1), table.Count(1))
		}
		l.Add(table.Text(c.Case), table.Text(c.Variant.Label), table.Count(c.Pairs), table.Number(c.Error, 2), table.Number(c.Steps, 2), table.Number(c.Seconds, 2))
	}
	return l
}

func convergenceTable(c summary.Convergence) listing {
	l := newListing(slug("convergence", c.Grid), fmt.Sprintf("The order k in %s ~ 1/G^k on the %s, fitted by least squares to the median error on each grid, "+
		"with its standard error, and that error on the finest.", c.Error, c.GridName()), 1,
		"Case", "Method", "Grids", "Order", "±", "Finest grid", "Its error")
	for _, curve := range c.Curves {
		fit, last := summary.Fit{Slope: math.NaN(), Spread: math.NaN()}, curve.Grids[len(curve.Grids)-1]
		if curve.Fit != nil {
			fit = *curve.Fit
		}
		l.Add(table.Text(curve.Case), table.Text(curve.Variant.Label), table.Count(len(curve.Grids)),
			table.Fixed(-fit.Slope, 2), table.Fixed(fit.Spread, 2), table.Count(int(last.Key)), table.Scientific(c.Error.Median(last.Items)))
	}
	return l
}

func effectTable(option string, effects []summary.Effect) listing {
	l := newListing(slug("effect", option), fmt.Sprintf("The effect of %s over all cases and grids. Steps are the geometric mean of all runs, failed ones too.", option), 1,
		"Method", option, "Runs", "No answer", "Steps")
	for _, e := range effects {
		for _, level := range e.Levels {
			l.Add(table.Text(e.Variant.Name), table.Text(level.Name()), table.Count(len(level.Runs)), table.Percent(level.Failures()), stepCell(level.Steps()))
		}
	}
	return l
}

// quantities are the parts of an answer that tables show, in order.
var quantities = []struct {
	kind harness.Kind
	name string
}{
	{harness.Price, "Price"}, {harness.Allocation, "Allocation"}, {harness.Level, "Level"},
	{harness.LindahlTax, "Lindahl tax"}, {harness.Income, "Income"}, {harness.EquivalentVariation, "Equivalent variation"},
}

// valueRows adds a row for each value that some of the runs have, with a column for each run.
func (l *listing) valueRows(s *summary.Study, runs []*summary.Run) {
	for _, q := range quantities {
		rows := map[string][]table.Cell{}
		for j, r := range runs {
			for _, v := range s.Values(r) {
				if v.Kind != q.kind || !r.Answered() {
					continue
				}
				name := summary.Subject(v)
				if rows[name] == nil {
					rows[name] = append([]table.Cell{table.Text(q.name), table.Text(name)}, make([]table.Cell, len(runs))...)
					l.Add(rows[name]...)
				}
				rows[name][2+j] = table.Number(v.Value, 4)
			}
		}
	}
}

// answerTable sets out the answers themselves, when they are few.
func answerTable(s *summary.Study) listing {
	l := newListing("answers", "The answers, with prices that sum to 1.", 1, "Quantity", "Of")
	if len(s.Runs) > summary.FewRuns {
		return l
	}
	for _, r := range s.Runs {
		l.Headings = append(l.Headings, r.Name()+" on "+r.String())
	}
	l.valueRows(s, s.Runs)
	return l
}

func sweepTable(s *summary.Study, sweep summary.Sweep) listing {
	caption := fmt.Sprintf("The equilibrium of %s at some values of %s, by method %s, with prices that sum to 1.", sweep.Case, sweep.Key, sweep.Runs[0].Name())
	if len(sweep.Held) > 0 {
		caption += fmt.Sprintf(" Held fixed: %s.", sweep.Held)
	}
	l := newListing("sweep", caption, 1, "Quantity", "Of")
	runs := summary.Spread(sweep.Runs, 5)
	for _, r := range runs {
		l.Headings = append(l.Headings, sweep.Place(r))
	}
	l.valueRows(s, runs)
	return l
}
