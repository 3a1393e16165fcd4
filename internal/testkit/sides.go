package testkit

import (
	"cmp"
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// A side is one agent's inputs, outputs or purchases, in calibrated form.
type side struct {
	*audit
	on       economy.TaxBase
	consumer string // empty for a producer
	taxes    []economy.Tax
	// top holds the goods in Inputs, and the elasticity negated for outputs.
	top        economy.Nest
	nests      []economy.Nest
	reference  economy.Bundle
	calibrated bool
	omitted    map[string]bool
}

// A part is a good or a nest: its benchmark value, its price over the benchmark's,
// and its goods at level 1, which are nil if it would take an unlimited amount.
type part struct {
	value, index float64
	goods        economy.Bundle
	// insatiable says that even with no income there is no best choice.
	insatiable bool
}

func (a *audit) newSide(on economy.TaxBase, agent string, goods economy.Bundle, elasticity float64) *side {
	s := &side{audit: a, on: on, top: economy.Nest{Inputs: goods, Elasticity: elasticity}, omitted: map[string]bool{}}
	for _, t := range a.Taxes {
		if t.On == on && (len(t.PaidBy) == 0 || slices.Contains(t.PaidBy, agent)) {
			s.taxes = append(s.taxes, t)
		}
	}
	return s
}

func elasticity(form economy.Form, given float64) float64 {
	if form == economy.CobbDouglas {
		return 1
	}
	return given
}

func (a *audit) purchases(c *economy.Consumer) *side {
	s := a.newSide(economy.OnPurchases, c.Name, c.Weights, elasticity(c.Form, c.Elasticity))
	s.consumer = c.Name
	if c.Form == economy.Calibrated {
		s.top.Inputs, s.nests, s.reference, s.calibrated = c.Purchases, c.Nests, c.ReferencePrices, true
	}
	return s
}

// sides restates any producer by its choice at prices of 1.
func (a *audit) sides(p *economy.Producer) (inputs, outputs *side) {
	e, used, made := elasticity(p.Form, p.Elasticity), economy.Bundle{}, add(economy.Bundle{}, p.Outputs, 1)
	for good, amount := range p.Net {
		if kind := a.kinds[good]; kind == "" || kind == "public" {
			used[good], made[good] = -amount, amount
		}
	}
	if p.Output != "" {
		made[p.Output] = 1
	}
	factor := 1 / cmp.Or(p.Scale, 1) // the unit cost at those prices, to the power e
	switch sum := total(p.Inputs); {
	case p.Form == economy.CobbDouglas:
		factor /= sum
		for _, b := range p.Inputs {
			factor *= math.Pow(b/sum, -b/sum)
		}
	case p.Form == economy.CES && math.Abs(sum-1) > 1e-12:
		factor *= math.Pow(sum, e/(1-e))
	}
	inputs = a.newSide(economy.OnInputs, p.Name, add(used, p.Inputs, factor), e)
	outputs = a.newSide(economy.OnOutputs, p.Name, made, -p.Transformation)
	for _, s := range []*side{inputs, outputs} {
		s.nests, s.reference, s.calibrated = p.Nests, p.ReferencePrices, p.Form == economy.Calibrated
	}
	return inputs, outputs
}

func (s *side) sign() float64 {
	if s.on == economy.OnOutputs {
		return -1
	}
	return 1
}

func (s *side) untaxed(good string) float64 {
	if s.kinds[good] == "bad" { // room costs what bearing the bad would earn
		return -s.prices[good]
	}
	return s.worth(s.inMarkets(economy.Bundle{good: 1}, s.consumer))
}

// levies yields each tax on a good, with what it takes on one unit.
func (s *side) levies(good string) func(func(economy.Tax, float64) bool) {
	return func(yield func(economy.Tax, float64) bool) {
		for _, t := range s.taxes {
			if len(t.Goods) > 0 && !slices.Contains(t.Goods, good) || s.kinds[good] == "bad" || s.kinds[good] == "public bad" {
				continue
			}
			amount := t.Rate*s.untaxed(good) + t.Charge*s.prices[t.ChargeIn]
			if t.AdjustsFor != "" {
				amount *= s.result.TaxFactors.Of(t.AdjustsFor)
			}
			if !yield(t, amount) {
				return
			}
		}
	}
}

func (s *side) price(good string) float64 {
	price := s.untaxed(good)
	for _, amount := range s.levies(good) {
		price += s.sign() * amount
	}
	return price
}

// revenue is what the taxes on some goods bring each consumer.
func (s *side) revenue(goods economy.Bundle) economy.Bundle {
	gets := economy.Bundle{}
	for good, quantity := range goods {
		for t, amount := range s.levies(good) {
			shares := economy.Bundle(t.Revenue)
			if len(shares) == 0 {
				shares = economy.Bundle{s.government(): 1}
			}
			add(gets, shares, quantity*amount/total(shares))
		}
	}
	return gets
}

func (s *side) whole() part { return s.nest("", s.top.Inputs, s.top.Elasticity) }

func (s *side) nest(name string, goods economy.Bundle, e float64) part {
	var parts []part
	for good, quantity := range goods {
		if quantity <= 0 || s.omitted[good] {
			continue
		}
		then, rate := 1.0, 0.0
		if price, given := s.reference[good]; given {
			then = cmp.Or(price, 1e-150) // in fixed proportion, only value times index counts
		}
		for t := range s.levies(good) {
			if s.calibrated {
				rate += t.BenchmarkRate
			}
		}
		then *= 1 + s.sign()*rate
		parts = append(parts, part{value: quantity * then, index: s.price(good) / then, goods: economy.Bundle{good: quantity}})
	}
	for _, n := range s.nests {
		if n.Parent != name {
			continue
		}
		held := map[economy.TaxBase]economy.Bundle{economy.OnInputs: n.Inputs, economy.OnOutputs: n.Outputs, economy.OnPurchases: n.Purchases}
		if child := s.nest(n.Name, held[s.on], n.Elasticity-n.Transformation); child.value > 0 {
			parts = append(parts, child)
		}
	}
	return combine(e, parts)
}

// combine is the best mix of parts at elasticity e.
func combine(e float64, parts []part) part {
	whole, free := part{goods: economy.Bundle{}}, 0
	for _, p := range parts {
		whole.value += p.value
		if p.index <= 0 {
			free++
		}
	}
	if len(parts) == 0 {
		return whole
	}
	whole.insatiable = free == len(parts) || free > 0 && e > 1
	if e < 0 && free == len(parts) {
		e = 0
	}
	if e > 0 && (free == len(parts) || free > 0 && e >= 1) {
		return part{value: whole.value, insatiable: whole.insatiable}
	}
	whole.index = meanIndex(e, whole.value, parts)
	for _, p := range parts {
		switch {
		case p.goods == nil || e > 0 && p.index <= 0:
			whole.goods = nil
			return whole
		case e == 0:
			add(whole.goods, p.goods, 1)
		case p.index > 0:
			add(whole.goods, p.goods, math.Pow(whole.index/p.index, e))
		}
	}
	return whole
}

// meanIndex is the power mean of order 1-e, taken relative to the part that leads it.
func meanIndex(e, value float64, parts []part) (mean float64) {
	if e == 0 {
		for _, p := range parts {
			mean += p.value / value * p.index
		}
		return mean
	}
	lead := 0.0
	for _, p := range parts {
		if p.index > 0 && (lead == 0 || (1-e)*(p.index-lead) > 0) {
			lead = p.index
		}
	}
	near := math.Abs(1-e) < 1e-3
	for _, p := range parts {
		switch log := math.Log(max(p.index, 0) / lead); {
		case e == 1:
			mean += p.value / value * log
		case near:
			mean += p.value / value * math.Expm1((1-e)*log)
		default:
			mean += p.value / value * math.Exp((1-e)*log)
		}
	}
	switch {
	case e == 1:
		return lead * math.Exp(mean)
	case near:
		return lead * math.Exp(math.Log1p(mean)/(1-e))
	}
	return lead * math.Pow(mean, 1/(1-e))
}
