package economy

import (
	"strconv"

	"github.com/walraslab/walraslab/internal/names"
	"github.com/walraslab/walraslab/internal/taxbase"
	"github.com/walraslab/walraslab/internal/text"
)

func (c *checker) taxes() {
	index := names.NewIndex(len(c.Taxes))
	adjusts := map[string]bool{} // whether a consumer's tax factor multiplies anything
	for i := range c.Taxes {
		t, at := &c.Taxes[i], place{role: taxes, index: i}
		c.name(at, taxes.name, t.Name, &index)
		c.taxBase(at, t)
		c.taxAmount(at, t)
		c.taxRevenue(at, t)
		adjusts[t.AdjustsFor] = adjusts[t.AdjustsFor] || t.Rate != 0 || t.Charge != 0
	}
	for i, t := range c.Taxes {
		if t.AdjustsFor != "" && !adjusts[t.AdjustsFor] {
			c.errorf(place{role: taxes, index: i, key: "adjusts_for"},
				"a tax of 0 cannot adjust, since its factor multiplies it; with rate = 1 the factor is the rate")
		}
	}
}

func (c *checker) taxBase(at place, t *Tax) {
	c.distinct(at.in("goods"), t.Goods)
	for _, good := range t.Goods {
		c.good(at.in("goods"), good, bundleRule{allowed: anyGood, advice: "; a bad cannot be taxed"})
	}
	if !taxBases.Valid(t.On) {
		c.errorf(at.in("on"), "on is missing%s", text.Hint("", taxBases[OnInputs:]))
		return
	}
	payers, others := producers, consumers
	if t.On == OnPurchases {
		payers, others = consumers, producers
	}
	c.distinct(at.in("paid_by"), t.PaidBy)
	for _, name := range t.PaidBy {
		if c.named(others).Has(name) && !c.named(payers).Has(name) {
			c.errorf(at.in("paid_by"), "%q is a %s, but a tax on %s is paid by %ss", name, others.name, t.On, payers.name)
			continue
		}
		c.agentNamed(at.in("paid_by"), payers, name)
	}
}

func (c *checker) distinct(at place, names []string) {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			c.errorf(at, "%s lists %.80q twice", at.key, name)
		}
		seen[name] = true
	}
}

const rateOrCharge = "a tax has a rate, or a charge with charge_in, not both; write two taxes"

func (c *checker) taxAmount(at place, t *Tax) {
	c.number(at.in("rate"), t.Rate, finite)
	c.number(at.in("charge"), t.Charge, finite)
	c.number(at.in("benchmark_rate"), t.BenchmarkRate, finite)
	switch {
	case t.Rate != 0 && (t.Charge != 0 || t.ChargeIn != ""):
		c.errorf(at.in("rate"), rateOrCharge)
	case t.ChargeIn != "":
		c.good(at.in("charge_in"), t.ChargeIn, bundleRule{allowed: privateGood, advice: "; a charge is in a private good"})
	case t.Charge != 0:
		c.errorf(at.in("charge"), "a charge needs charge_in: the good in which it is counted")
	}
}

func (c *checker) taxRevenue(at place, t *Tax) {
	sum := 0.0
	for name, weight := range t.Revenue {
		c.agentNamed(at.in("revenue").of(name), consumers, name)
		c.number(at.in("revenue").of(name), weight, nonNegative)
		sum += weight
	}
	if len(t.Revenue) > 0 && sum == 0 {
		c.errorf(at.in("revenue"), "revenue needs at least one consumer with a weight above 0")
	}
	if t.AdjustsFor == "" {
		return
	}
	i, known := c.agentNamed(at.in("adjusts_for"), consumers, t.AdjustsFor)
	if known && c.Consumers[i].Form != Calibrated {
		c.errorf(at.in("adjusts_for"), "adjusts_for needs a calibrated consumer, whose benchmark purchases are the yield, but %q is %q",
			t.AdjustsFor, c.Consumers[i].Form)
	}
}

// taxedFlows checks that each tax falls on something, and that the rates on a
// flow leave its price above 0.
func (c *checker) taxedFlows() {
	if len(c.Taxes) == 0 {
		return
	}
	f := flowChecker{checker: c, touched: make([]bool, len(c.Taxes)), worst: map[place]mistake{}}
	for i, t := range c.Taxes {
		f.index[t.On].Add(i, t.PaidBy, t.Goods)
	}
	for i := range c.Producers {
		p := &c.Producers[i]
		for x := range p.flows(place{}) {
			f.check(p.Name, x.side, x.good, p.Form == Calibrated)
		}
	}
	for i := range c.Consumers {
		t := &c.Consumers[i]
		for x := range t.flows(place{}) {
			f.check(t.Name, OnPurchases, x.good, t.Form == Calibrated)
		}
		for _, good := range held(t.FixedPurchases) {
			f.check(t.Name, OnPurchases, good, false)
		}
	}
	for _, m := range f.worst {
		c.errorf(m.at, m.format, m.args...)
	}
	for i, t := range c.Taxes {
		if !f.touched[i] {
			c.errorf(place{role: taxes, index: i, key: "on"}, "the tax touches no flow: %s", untouched(&t))
		}
	}
}

type flowChecker struct {
	*checker
	index   [OnPurchases + 1]taxbase.Index
	touched []bool
	// worst keeps one mistake for each rate, however many flows it spoils.
	worst map[place]mistake
}

func (f *flowChecker) check(agent string, side TaxBase, good string, calibrated bool) {
	if f.is(good, anyBad) {
		return
	}
	on := f.index[side].On(agent, good)
	for _, i := range on {
		f.touched[i] = true
	}
	f.bracket("rate", agent, side, good, on, func(t *Tax) float64 {
		if t.AdjustsFor != "" { // its factor is not known yet
			return 0
		}
		return t.Rate
	})
	if calibrated {
		f.bracket("benchmark_rate", agent, side, good, on, func(t *Tax) float64 { return t.BenchmarkRate })
	}
}

// bracket checks that 1 + the sum of a buyer's rates, or 1 - the sum of a
// seller's, is above 0. It blames the tax that lowers the price most.
func (f *flowChecker) bracket(key, agent string, side TaxBase, good string, on []int, rate func(*Tax) float64) {
	sign, bound, verb := 1.0, "above -1", "pays"
	if side == OnOutputs {
		sign, bound, verb = -1, "below 1", "keeps"
	}
	sum, blamed := 0.0, -1
	for _, i := range on {
		sum += rate(&f.Taxes[i])
		if blamed < 0 || sign*rate(&f.Taxes[i]) < sign*rate(&f.Taxes[blamed]) {
			blamed = i
		}
	}
	if 1+sign*sum > 0 {
		return
	}
	at := place{role: taxes, index: blamed, key: key}
	// Of one agent's goods, which come in random order, the first by name stays.
	if m, noted := f.worst[at]; noted && (m.args[1] != agent || m.args[3].(string) <= good) {
		return
	}
	f.worst[at] = mistake{at, "with this %s, the price that %q %s for %q is not above 0: the rates on it sum to %g, and must be %s",
		[]any{key, agent, verb, good, sum, bound}}
}

// untouched says why a tax falls on nothing.
func untouched(t *Tax) string {
	const shown = 3
	quoted := func(names []string) string {
		list := make([]string, len(names))
		for i, name := range names {
			list[i] = strconv.Quote(name)
		}
		return text.List(list, shown)
	}
	whose := "anyone's " + t.On.String()
	if len(t.PaidBy) > 0 {
		whose = "the " + t.On.String() + " of " + quoted(t.PaidBy)
	}
	if len(t.Goods) == 0 {
		return "there is no good among " + whose
	}
	return quoted(t.Goods) + " cannot be found among " + whose
}

func (c *checker) floors() {
	if len(c.PriceFloors) == 0 {
		return
	}
	owned := map[string]bool{}
	for _, t := range c.Consumers {
		for good, amount := range t.Endowment {
			owned[good] = owned[good] || amount > 0
		}
	}
	for good, bundle := range c.PriceFloors {
		at := place{key: "price_floors"}.of(good)
		c.bundle(at, bundle, floorRule)
		_, known := c.good(at, good, floorRule)
		switch {
		case !known:
		case len(bundle) == 0:
			c.errorf(at, "%s is empty; give the bundle whose value is the floor", at)
		case bundle[good] >= 1:
			c.errorf(at.of(good), "%s must be below 1: no price is above itself", at.of(good))
		case !owned[good]:
			c.errorf(at, "nobody owns %q, so none can be unemployed to hold up its price", good)
		}
	}
}
