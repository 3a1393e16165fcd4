package calibrate

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// stages are a commodity's way from its makers to its users. Its three goods are
// one and the same where a stage would do nothing.
type stages struct {
	made, home, sold string
	output, exports  float64
	// supplied says that it has imports, margins or taxes. reexported says that its
	// exports are not below its output, so that they must come from all its supply.
	supplied, reexported bool
}

// negligible is the share of an amount that is only rounding error.
const negligible = 1e-11

func (b *builder) newStages(c int) *stages {
	s, name := &stages{}, b.accounts[c].name
	for _, p := range b.paid[c] {
		if b.accounts[p.to].role == activity && p.amount > 0 {
			s.output += p.amount
		} else {
			s.supplied = true
		}
	}
	for _, p := range b.received[c] {
		if b.accounts[p.from].role == world {
			s.exports += p.amount
		}
	}
	s.reexported = s.exports > 0 && s.exports >= s.output*(1-negligible)
	s.sold, s.home = name, name
	if s.supplied || s.reexported {
		s.home = name + ".home"
	}
	if s.made = s.home; s.exports > 0 {
		s.made = name + ".made"
	}
	return s
}

// A book is one account's payments, as goods and taxes.
type book struct {
	*builder
	name            string
	inputs, factors economy.Bundle
	// byProducts are negative inputs.
	byProducts economy.Bundle
	// taxes are the payments to taxes, tariffs and the government, and the negative ones to factors.
	taxes []payment
}

// newBook reads what an account buys. A buyer's payment to the world or the
// government is a transfer; a producer's is for imports, or a tax.
func (b *builder) newBook(name string, payments []payment, producer bool) *book {
	k := &book{builder: b, name: name, inputs: economy.Bundle{}, factors: economy.Bundle{}, byProducts: economy.Bundle{}}
	for _, p := range payments {
		switch to := b.accounts[p.to]; {
		case to.role == commodity:
			k.inputs[b.good("commodity", to.name)] += p.amount
		case to.role == activity && b.accounts[p.from].role != commodity:
			b.addProducts(k.inputs, p.to, p.amount)
		case to.role == importedInputs || to.role == world && producer:
			k.inputs[b.foreignExchange()] += p.amount
		case to.role == factor && p.amount > 0:
			k.factors[b.factorGood(p.to, name)] += p.amount
		case to.role == tax || to.role == tariff || to.role == factor || to.role == government && producer:
			k.taxes = append(k.taxes, p)
		}
	}
	for good, amount := range k.inputs {
		if amount <= 0 {
			delete(k.inputs, good)
		}
		if amount < 0 {
			k.byProducts[good] = -amount
		}
	}
	return k
}

func (b *builder) factorGood(f int, user string) string {
	name := b.accounts[f].name
	if b.immobile[f] {
		name += "." + user
	}
	good := b.good("factor", name)
	b.factors[good] = f
	return good
}

// addProducts adds some of an activity's output to a bundle, in the mix that it sells to commodities.
func (b *builder) addProducts(to economy.Bundle, a int, amount float64) {
	mix := economy.Bundle{}
	for _, p := range b.received[a] {
		if s := b.stages[p.from]; s != nil && p.amount > 0 {
			mix[b.good("commodity", s.made)] = p.amount
		}
	}
	if len(mix) == 0 { // it sells only directly
		mix[b.good("product", b.accounts[a].name+".made")] = 1
	}
	sum := total(mix)
	for good, part := range mix {
		to[good] += amount * (part / sum)
	}
}

// levy adds a producer's taxes. Each is on its sales, but a factor tax or a tariff is on that input if it has any.
func (k *book) levy(producer string, sales economy.Bundle, imports float64) {
	for _, p := range k.taxes {
		t := economy.Tax{On: economy.OnOutputs, PaidBy: []string{producer}}
		base := sales
		if f, ok := k.factorTaxes[p.to]; ok {
			for good, amount := range k.factors {
				if k.builder.factors[good] == f {
					t.On, base = economy.OnInputs, economy.Bundle{good: amount}
				}
			}
		} else if k.accounts[p.to].role == tariff && imports > 0 {
			t.On, base = economy.OnInputs, economy.Bundle{k.foreignExchange(): imports}
		}
		k.addTax(t, p, base)
	}
}

func (b *builder) addTax(t economy.Tax, p payment, base economy.Bundle) {
	t.Name = b.taxes.name(fmt.Sprint(len(b.economy.Taxes)), b.accounts[p.to].name+"."+t.PaidBy[0])
	t.Goods, t.Rate = sortedGoods(base), p.amount/total(base)
	t.BenchmarkRate = t.Rate
	b.economy.Taxes = append(b.economy.Taxes, t)
	b.revenue += p.amount
}

func (b *builder) newProducer(kind, name string) economy.Producer {
	return economy.Producer{Name: b.producers.name(kind+" "+name, name), Form: economy.Calibrated}
}

// setOutputs puts a producer's sales beside its by-products, in a nest if they can be transformed.
func setOutputs(p *economy.Producer, sales, byProducts economy.Bundle, transformation float64) {
	if len(sales) == 1 {
		transformation = 0
	}
	if len(byProducts) == 0 {
		p.Outputs, p.Transformation = sales, transformation
		return
	}
	p.Outputs = byProducts
	p.Nests = append(p.Nests, economy.Nest{Name: "products", Outputs: sales, Transformation: transformation})
}

func (b *builder) addActivity(a int, discharge float64) {
	name := b.accounts[a].name
	p, k, sales := b.newProducer("activity", name), b.newBook(name, b.paid[a], true), economy.Bundle{}
	for _, r := range b.received[a] {
		switch s := b.stages[r.from]; {
		case s != nil && r.amount > 0:
			sales[b.good("commodity", s.made)] += r.amount
		case s != nil: // a sector whose costs sum to less than 0
			k.inputs[b.good("commodity", s.sold)] -= r.amount
		case b.accounts[r.from].role == world && r.amount > 0:
			sales[b.foreignExchange()] += r.amount
		case b.accounts[r.from].role == world:
			k.inputs[b.foreignExchange()] -= r.amount
		default:
			b.addProducts(sales, a, r.amount)
		}
	}
	p.Inputs, p.Elasticity = k.inputs, b.elasticity("inputs", name)
	parent := ""
	if discharge > 0 && p.Elasticity > 0 { // a discharge is free, so it must be in fixed proportion
		parent = "production"
		p.Nests = append(p.Nests, economy.Nest{Name: parent, Inputs: p.Inputs, Elasticity: p.Elasticity})
		p.Inputs, p.Elasticity = economy.Bundle{}, 0
	}
	if discharge > 0 {
		p.Inputs[b.discharge()], p.ReferencePrices = discharge, economy.Bundle{b.discharge(): 0}
	}
	if len(k.factors) > 0 {
		p.Nests = append(p.Nests, economy.Nest{Name: "value-added", Parent: parent, Inputs: k.factors, Elasticity: b.elasticity("factors", name)})
	}
	setOutputs(&p, sales, k.byProducts, b.elasticity("outputs", name))
	k.levy(p.Name, sales, k.inputs[foreignExchange])
	b.economy.Producers = append(b.economy.Producers, p)
}

// addStages adds a commodity's export stage, by transformation, and its supply stage, as Armington has it.
func (b *builder) addStages(c int) {
	s, name := b.stages[c], b.accounts[c].name
	good := func(name string) string { return b.good("commodity", name) }
	origin := economy.Bundle{}
	switch {
	case s.reexported && s.output > 0:
		origin[good(s.made)] = s.output
	case s.exports > 0 && !s.reexported:
		p := b.newProducer("stage", name+".export")
		p.Inputs, p.Transformation = economy.Bundle{good(s.made): s.output}, b.elasticity("exports", name)
		p.Outputs = economy.Bundle{good(s.home): s.output - s.exports, b.foreignExchange(): s.exports}
		b.economy.Producers = append(b.economy.Producers, p)
		fallthrough
	case s.output > 0:
		origin[good(s.home)] = s.output - s.exports
	}
	if !s.supplied && !s.reexported {
		return
	}
	p, k, sales := b.newProducer("stage", name+".supply"), b.newBook(name, b.paid[c], true), economy.Bundle{}
	used, gross := -s.exports, 0.0
	for _, r := range b.received[c] {
		used, gross = used+r.amount, gross+math.Abs(r.amount)
	}
	for _, r := range b.paid[c] {
		if b.accounts[r.to].role == activity && r.amount < 0 {
			used -= r.amount
		}
	}
	if used > negligible*gross {
		sales[good(s.sold)] = used
	} else if used < -negligible*gross { // by-products supply more than is used at home
		k.inputs[good(s.sold)] -= used
	}
	if s.reexported {
		sales[b.foreignExchange()] = s.exports
	}
	imports := k.inputs[foreignExchange]
	if imports > 0 {
		origin[b.foreignExchange()] = imports
		delete(k.inputs, foreignExchange)
	}
	if p.Inputs = k.inputs; len(origin) > 0 {
		p.Nests = []economy.Nest{{Name: "origin", Inputs: origin, Elasticity: b.elasticity("imports", name)}}
	}
	setOutputs(&p, sales, k.byProducts, b.elasticity("exports", name))
	k.levy(p.Name, sales, imports)
	b.economy.Producers = append(b.economy.Producers, p)
}

// addFinalUse adds the government or investment, as a producer in fixed proportions
// whose output the households must buy. What it sells is their endowment.
func (b *builder) addFinalUse(r role, name string) {
	var payments []payment
	for a := range b.each(r) {
		payments = append(payments, b.paid[a]...)
	}
	k := b.newBook(name, payments, false)
	for good, amount := range k.byProducts {
		b.shared[good] += amount
	}
	maps.Copy(k.inputs, k.factors)
	if len(k.inputs) == 0 {
		return
	}
	p, value := b.newProducer("final use", name), total(k.inputs)
	k.taxes = netByReceiver(k.taxes)
	for _, t := range k.taxes {
		value += t.amount
	}
	good := b.good("", name)
	p.Inputs, p.Outputs, b.shared[good] = k.inputs, economy.Bundle{good: value}, -value
	k.levy(p.Name, p.Outputs, k.inputs[foreignExchange])
	b.economy.Producers = append(b.economy.Producers, p)
}

// netByReceiver adds up the payments to each account.
func netByReceiver(payments []payment) (net []payment) {
	for _, p := range payments {
		if k := slices.IndexFunc(net, func(q payment) bool { return q.to == p.to }); k >= 0 {
			net[k].amount += p.amount
		} else {
			net = append(net, p)
		}
	}
	return net
}
