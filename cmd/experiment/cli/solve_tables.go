package cli

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers"
)

// printHeading names the economy, and the method as the flags gave it.
func (j *solveJob) printHeading() {
	var parts []string
	for _, f := range j.optionFlags {
		opt := f.option
		if opt.Has(j.options) && (f.texts != nil || slices.Contains([]string{"model", "solver", "grid", "alloc_grid"}, opt.Key)) {
			parts = append(parts, f.name()+" "+opt.Get(j.options))
		}
	}
	fmt.Fprintln(j.cmd.OutOrStdout(), printable(j.name+": "+strings.Join(parts, ", ")))
}

func printEquilibria(w io.Writer, name string, e *economy.Economy, answers []answer) {
	sum := 0
	for _, a := range answers {
		sum += *a.index
	}
	fmt.Fprintf(w, "%s: equilibria found: %d; sum of their indices: %+d\n", printable(name), len(answers), sum)
	for i, a := range answers {
		fmt.Fprintf(w, "\nEquilibrium %d of %d, index %+d\n", i+1, len(answers), *a.index)
		printAnswer(w, e, a)
	}
}

func printAnswer(w io.Writer, e *economy.Economy, a answer) {
	printStatus(w, a)
	if a.Prices == nil {
		return
	}
	if !a.Status.Usable() {
		fmt.Fprintln(w, "\nThe tables show where the method stopped. They are NOT an equilibrium.")
	}
	printTrade(w, e, a)
	printTable(w, "producer", names(a.Levels), numberColumn("level", values(a.Levels)), percentColumn("change", a.changes.Levels))
	price := "price"
	if a.numeraire != "" {
		price += " in " + a.numeraire
	}
	printTable(w, "market", names(a.Prices), numberColumn(price, values(a.Prices)), percentColumn("change", a.changes.Prices),
		numberColumn("demand", values(a.Demand)), numberColumn("supply", a.tidySupply()))
	if a.changes.Prices != nil && a.numeraire == "" {
		fmt.Fprintln(w, "Changes in prices are against the market value of the consumers' benchmark purchases.")
	}
	goods, bads := a.PublicSupply[:len(e.PublicGoods)], a.PublicSupply[len(e.PublicGoods):]
	printTable(w, "public good", names(goods), numberColumn("supply", values(goods)))
	printTable(w, "public bad", names(bads), numberColumn("level", values(bads)))
	printTable(w, "tax", names(a.TaxRevenue), numberColumn("revenue", values(a.TaxRevenue)))
	printTable(w, "equal yield for", names(a.TaxFactors), numberColumn("tax factor", values(a.TaxFactors)))
	printTable(w, "price floor", names(a.Unemployment), numberColumn("share unemployed", values(a.Unemployment)))
	printConsumers(w, e, a)
}

func printStatus(w io.Writer, a answer) {
	status := a.Status.String()
	if a.Message != "" {
		status += ": " + printable(a.Message)
	}
	var facts []string
	if !math.IsNaN(a.Residual) {
		facts = append(facts, fmt.Sprintf("residual %.2g, local residual %.2g", a.Residual, a.LocalResidual))
	}
	if !math.IsNaN(a.DemandScale) {
		facts = append(facts, fmt.Sprintf("demand scale %.4f", a.DemandScale))
	}
	facts = append(facts, fmt.Sprint("steps ", a.Steps))
	if a.Pivots > 0 {
		facts = append(facts, fmt.Sprint("pivots ", a.Pivots))
	}
	threeDigits := time.Duration(math.Pow10(len(strconv.FormatInt(int64(a.Elapsed), 10)) - 3))
	facts = append(facts, fmt.Sprint("time ", a.Elapsed.Round(threeDigits)))
	fmt.Fprintf(w, "%s\n%s\n", status, strings.Join(facts, ", "))
}

// printTrade sets the traded goods' relative prices at home beside the world's.
func printTrade(w io.Writer, e *economy.Economy, a answer) {
	goods := names(a.NetImports)
	var world solvers.Amounts
	for _, good := range goods {
		world = append(world, solvers.Amount{Name: good, Value: e.World.Prices[good]})
	}
	printTable(w, "traded good", goods,
		numberColumn("world price", values(world)), numberColumn("relative", values(shares(world))),
		numberColumn("at home", values(a.tradedPrices())), numberColumn("allocation", values(a.Allocation)),
		numberColumn("net imports", values(a.NetImports)))
}

// tradedPrices are scaled to sum to 1, as in the report's tables.
func (a answer) tradedPrices() solvers.Amounts {
	prices := slices.Clone(a.NetImports)
	for i := range prices {
		prices[i].Value = a.Prices.Of(prices[i].Name)
	}
	return shares(prices)
}

func shares(amounts solvers.Amounts) solvers.Amounts {
	sum, scaled := 0.0, slices.Clone(amounts)
	for _, a := range amounts {
		sum += a.Value
	}
	for i := range scaled {
		scaled[i].Value /= sum
	}
	return scaled
}

// tidySupply shows as 0 what is left by rounding when producers use up a good.
// It goes by value, because quantities may be in any units.
func (a answer) tidySupply() []float64 {
	supply, spending := values(a.Supply), 0.0
	for i, p := range a.Prices {
		spending += math.Abs(p.Value) * a.Demand[i].Value
	}
	for i, p := range a.Prices {
		if a.Demand[i].Value == 0 && p.Value != 0 && math.Abs(p.Value*supply[i]) < 1e-10*spending {
			supply[i] = 0
		}
	}
	return supply
}

// maxSideBySide is the most consumers whose bundles fit side by side.
const maxSideBySide = 8

func printConsumers(w io.Writer, e *economy.Economy, a answer) {
	each := func(f func(solvers.Welfare) float64) (values []float64) {
		for _, c := range a.Consumers {
			values = append(values, f(c))
		}
		return values
	}
	var consumers []string
	for _, c := range a.Consumers {
		consumers = append(consumers, c.Name)
	}
	columns := []column{numberColumn("income", each(func(c solvers.Welfare) float64 { return c.Income }))}
	if slices.ContainsFunc(a.Consumers, func(c solvers.Welfare) bool { return c.Spending != c.Income }) {
		columns = append(columns, numberColumn("spending", each(func(c solvers.Welfare) float64 { return c.Spending })))
	}
	for _, bad := range e.Bads {
		if borne := each(func(c solvers.Welfare) float64 { return c.Borne.Of(bad) }); slices.ContainsFunc(borne, func(x float64) bool { return !math.IsNaN(x) }) {
			columns = append(columns, numberColumn("bears, "+bad, borne))
		}
	}
	for _, good := range names(a.PublicSupply) {
		columns = append(columns, numberColumn("Lindahl tax, "+good, each(func(c solvers.Welfare) float64 { return c.LindahlTaxes.Of(good) })))
	}
	columns = append(columns, numberColumn("utility", each(func(c solvers.Welfare) float64 { return c.Utility })),
		numberColumn("equivalent variation", values(a.changes.EquivalentVariations)), percentColumn("of spending", a.changes.Welfare))
	printTable(w, "consumer", consumers, columns...)
	switch {
	case a.changes.EquivalentVariations == nil:
	case a.baseline == baselineNoTrade:
		fmt.Fprintln(w, "The equivalent variation is the gain from trade, as income at the prices without trade.")
	default:
		fmt.Fprintln(w, "The equivalent variation is the gain against the benchmark, as income at the benchmark's prices.")
		printGains(w, a.changes.Welfare)
	}
	if len(a.Consumers) <= maxSideBySide {
		printBundles(w, a)
	} else {
		printPurchases(w, a)
	}
}

// printBundles gives each consumer a column.
func printBundles(w io.Writer, a answer) {
	bought := map[string][]float64{} // by market, then consumer
	for t, c := range a.Consumers {
		for _, amount := range c.Consumption {
			if bought[amount.Name] == nil {
				bought[amount.Name] = slices.Repeat([]float64{math.NaN()}, len(a.Consumers))
			}
			bought[amount.Name][t] = amount.Value
		}
	}
	markets := slices.DeleteFunc(names(a.Prices), func(market string) bool { return bought[market] == nil })
	var columns []column
	for t, c := range a.Consumers {
		bundle := make([]float64, len(markets))
		for i, market := range markets {
			bundle[i] = bought[market][t]
		}
		columns = append(columns, numberColumn(c.Name, bundle))
	}
	printTable(w, "consumption", markets, columns...)
}

// printPurchases gives each purchase a line.
func printPurchases(w io.Writer, a answer) {
	var consumers []string
	var bought solvers.Amounts
	for _, c := range a.Consumers {
		consumers = append(consumers, slices.Repeat([]string{c.Name}, len(c.Consumption))...)
		bought = append(bought, c.Consumption...)
	}
	printTable(w, "consumer", consumers, textColumn("market", names(bought)), numberColumn("consumption", values(bought)))
}

// printTable leaves out a table with no rows, and a column with no values.
func printTable(w io.Writer, heading string, rows []string, columns ...column) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintln(w)
	columns = slices.DeleteFunc(columns, func(c column) bool { return len(c.cells) == 1 })
	printColumns(w, append([]column{textColumn(heading, rows)}, columns...)...)
}

// numberColumn gives its largest number six digits, and the others as many
// decimals. One that would then keep under three digits gets an exponent, and
// NaN is blank.
func numberColumn(heading string, xs []float64) column {
	largest := 0.0
	for _, x := range xs {
		if size := math.Abs(x); size > largest && size < 1e9 {
			largest = size
		}
	}
	decimals := 0
	if largest > 0 {
		decimals = min(max(5-int(math.Floor(math.Log10(largest)+1e-9)), 0), 8)
	}
	c := column{cells: []string{heading}, right: true}
	for _, x := range xs {
		cell := strconv.FormatFloat(x, 'f', decimals, 64)
		switch size := math.Abs(x); {
		case math.IsNaN(x):
			cell = ""
		case x == 0:
			cell = "0"
		case size >= 1e9 || size < math.Pow10(2-decimals):
			cell = strconv.FormatFloat(x, 'e', 4, 64)
		}
		c.cells = append(c.cells, cell)
	}
	return c
}

// percentColumn shows changes in per cent. NaN is blank.
func percentColumn(heading string, changes solvers.Amounts) column {
	c := column{cells: []string{heading}, right: true}
	for _, change := range changes {
		cell := text.Fixed(change.Value, 3) + "%"
		if math.IsNaN(change.Value) {
			cell = ""
		} else if cell != "0.000%" && change.Value > 0 {
			cell = "+" + cell
		}
		c.cells = append(c.cells, cell)
	}
	return c
}

// printGains draws who gains and who loses, as bars either side of 0.
func printGains(w io.Writer, welfare solvers.Amounts) {
	const width, visible, mostBars = 20, 5e-4, 40
	largest := 0.0
	for _, c := range welfare {
		if size := math.Abs(c.Value); size > largest && !math.IsInf(size, 1) {
			largest = size
		}
	}
	if len(welfare) < 2 || len(welfare) > mostBars || largest < visible {
		return
	}
	losses, gains := column{cells: []string{"loses"}, right: true}, column{cells: []string{"gains"}}
	for _, c := range welfare {
		loss, gain := "", ""
		if length := math.Round(width * c.Value / largest); length < 0 {
			loss = strings.Repeat("#", int(min(-length, width)))
		} else if length > 0 {
			gain = strings.Repeat("#", int(min(length, width)))
		}
		losses.cells, gains.cells = append(losses.cells, loss), append(gains.cells, gain)
	}
	printTable(w, "consumer", names(welfare), losses, column{cells: slices.Repeat([]string{"|"}, len(welfare)+1)}, gains)
}

func names(amounts solvers.Amounts) (names []string) {
	for _, a := range amounts {
		names = append(names, a.Name)
	}
	return names
}

func values(amounts solvers.Amounts) (values []float64) {
	for _, a := range amounts {
		values = append(values, a.Value)
	}
	return values
}
