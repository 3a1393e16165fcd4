package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers/internal/market"
)

// A reading is an answer, evaluated.
type reading struct {
	*market.System
	market.Answer
	ev           *market.Evaluator
	residuals    market.Residuals
	sold, bought []float64
	// material is the relative error that the answer's roughness cannot explain.
	material float64
}

func read(s *market.System, a market.Answer) *reading {
	r := &reading{System: s, Answer: a, ev: s.NewEvaluator()}
	r.residuals = r.ev.Grade(a)
	r.sold, r.bought = r.ev.Volumes(a)
	// The square root lies midway, in digits, between the answer's error and 1.
	r.material = math.Sqrt(min(max(r.residuals.Global, 1e-10), 0.1))
	return r
}

// nearly is a global residual so small that what is left lies in markets whose value is vanishing.
const nearly = 1e-6

// Failure says in economic terms why the best answer found is no equilibrium.
func Failure(s *market.System, a market.Answer) string {
	if a.Prices == nil {
		return "demand was unlimited, or too large to compute, at every price tried"
	}
	r := read(s, a)
	reason := r.unreachableYield()
	if reason == "" {
		reason = r.bankruptcy()
	}
	if reason == "" && r.residuals.Global < nearly {
		reason = r.vanishingIncome()
	}
	if reason == "" && r.residuals.Global < nearly {
		reason = r.vanishingPrice()
	}
	if reason != "" {
		return "there seems to be no equilibrium: " + reason
	}
	return fmt.Sprintf("at the best prices found, with residual %.3g and local residual %.3g, %s", r.residuals.Global, r.residuals.Local, r.worst())
}

// Bankruptcy says who cannot pay their way in an answer, or is empty.
func Bankruptcy(s *market.System, a market.Answer) string { return read(s, a).bankruptcy() }

// Warnings explain why an answer may be no equilibrium, however small its global residual.
func Warnings(s *market.System, a market.Answer, solved bool) (warnings []string) {
	if !solved {
		if reason := read(s, a).vanishingIncome(); reason != "" {
			warnings = append(warnings, "this economy may have no equilibrium: "+reason)
		}
	}
	if j, ok := RunawayProducer(s, a); ok {
		warnings = append(warnings, fmt.Sprintf("%s turns over a million times all that is owned, "+
			"so the residuals cannot see a small shortage of its goods", s.Producers[j].Name))
	}
	return warnings
}

// worst names the largest fault of a market or producer, on its own scale.
func (r *reading) worst() string {
	worst, fault := 0.0, "demand could not be computed"
	note := func(size float64, format, name string) {
		if size > worst {
			worst, fault = size, fmt.Sprintf(format, name)
		}
	}
	// Shortages and profits are in both residuals, so they count for more.
	const lesser = 1e-3
	for i, name := range r.Markets {
		note(1-r.sold[i]/r.bought[i], "the supply of %s fell short of demand", name)
		if r.Kinds[i] == market.Bad {
			note(1-r.bought[i]/r.sold[i], "some %s was neither treated nor borne", name)
		} else if r.Prices[i] > 0 {
			note(lesser*(1-r.bought[i]/r.sold[i]), "%s was in surplus, but still had a price", name)
		}
	}
	for j, profit := range r.ev.Profits {
		p, margin := &r.Producers[j], profit/r.ev.Gross(j)
		if p.Role == market.Unemployment {
			note(margin, "the price of %s was below its floor", r.Markets[p.Market])
			continue
		}
		note(margin, "%s could still make a profit", p.Name)
		if r.Levels[j] > 0 {
			note(-lesser*margin, "%s ran at a loss", p.Name)
		}
	}
	return fault
}

// unreachableYield names a consumer whose utility is further from 1 than the other errors explain.
func (r *reading) unreachableYield() string {
	for k, y := range r.Yields {
		utility := r.ev.Spending[y.Consumer] / r.ev.UtilityCost(y.Consumer)
		if math.Abs(utility-1) > max(nearly, r.residuals.Global/2) {
			return fmt.Sprintf("no rate of the taxes that adjust for %s was found to raise the yield; the best, at a factor of %.4g, pays for %.4g times the benchmark purchases",
				r.Consumers[y.Consumer].Name, r.TaxFactors[k], utility)
		}
	}
	return ""
}

// bankruptcy names the consumer whose spending is furthest below 0, and what they must pay for.
func (r *reading) bankruptcy() string {
	if t := slices.Index(r.ev.Spending, slices.Min(r.ev.Spending)); t >= 0 && r.ev.Spending[t] < 0 && r.CanOwe(t) {
		c := &r.Consumers[t]
		var burdens []string
		if c.FixedPurchases != market.None {
			burdens = append(burdens, "their fixed purchases")
		}
		for _, i := range c.Claims.Index {
			burden := "the subsidies that they pay"
			if i < len(r.Markets) {
				burden = "the disposal of their " + r.Markets[i]
			}
			if r.ev.X[i] < 0 && !slices.Contains(burdens, burden) {
				burdens = append(burdens, burden)
			}
		}
		return fmt.Sprintf("%s is bankrupt, with too little income for %s", c.Name, text.List(burdens, 3))
	}
	for j, p := range r.Producers {
		if p.Role == market.Unemployment && r.Levels[j] > p.Limit {
			return fmt.Sprintf("the price floor of %s is too high to hold, even with all of it unemployed", r.Markets[p.Market])
		}
	}
	return ""
}

// inSurplus reports whether a good has a price, and yet is clearly in surplus.
func (r *reading) inSurplus(i int) bool {
	return i < len(r.Prices) && r.Prices[i] > 0 && r.sold[i]-r.bought[i] > r.material*r.sold[i]
}

// vanishingIncome names a consumer whose income is on its way to 0 with the price
// of a good that they want. At 0 they would take an unlimited amount, so no
// equilibrium lies there.
func (r *reading) vanishingIncome() string {
	little := min(r.material, 0.05) * r.Wealth(r.Prices)
	for t, c := range r.Consumers {
		income, fromSurpluses, cause := r.ev.Spending[t], 0.0, "has no income"
		for k, i := range c.Claims.Index {
			if worth := c.Claims.Value[k] * r.ev.X[i]; worth > 0 && r.inSurplus(i) {
				fromSurpluses += worth
				cause = fmt.Sprintf("lives on %s, which is in surplus and so should be free", r.Markets[i])
			}
		}
		if income > little || fromSurpluses < income/2 {
			continue
		}
		tastes := r.Node(c.Tastes)
		var free []int // a market for each member whose price is vanishing
		for _, member := range tastes.Members {
			first, all := market.None, true
			r.Leaves(member, 1, func(i int, _ float64) {
				first, all = i, all && (r.inSurplus(i) || income > 0 && r.Prices[i]*r.sold[i] <= little)
			})
			if all {
				free = append(free, first)
			}
		}
		if tastes.Shape().Insatiable(len(free), false) {
			return fmt.Sprintf("%s %s, and would take any amount of %s, whose price is on its way to 0; give %[1]s some of a good that is scarce",
				c.Name, cause, r.Markets[free[0]])
		}
	}
	return ""
}

// vanishingPrice names the good with the largest surplus, and who keeps it from being free.
func (r *reading) vanishingPrice() string {
	good, unsold := market.None, 0.0
	for i := range r.Markets {
		if r.inSurplus(i) && 1-r.bought[i]/r.sold[i] > unsold {
			good, unsold = i, 1-r.bought[i]/r.sold[i]
		}
	}
	if good == market.None {
		return ""
	}
	reason := fmt.Sprintf("the price of %s falls towards 0 with %s of it still unsold", r.Markets[good], text.Percent(unsold))
	if buyer := r.substitutingBuyer(good); buyer != "" {
		reason += ", but if it were free " + buyer + " would take any amount"
	}
	return reason
}

// substitutingBuyer names a running producer or a consumer who buys a good in a nest with an elasticity.
func (r *reading) substitutingBuyer(i int) string {
	var substitutes func(good int, elastic bool) bool
	substitutes = func(good int, elastic bool) bool {
		node := r.Node(good)
		if node == nil {
			return elastic && good == i
		}
		return slices.ContainsFunc(node.Members, func(member int) bool { return substitutes(member, elastic || node.E > 0) })
	}
	for j, p := range r.Producers {
		if r.Levels[j] > 0 && slices.ContainsFunc(p.Flows, func(f market.Flow) bool { return substitutes(f.Node, false) }) {
			return p.Name
		}
	}
	for _, c := range r.Consumers {
		if substitutes(c.Tastes, false) {
			return c.Name
		}
	}
	return ""
}
