package calibrate

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/text"
)

// checkDischarges checks what it can of [discharges] without the tables.
func checkDischarges(t *tomlfile.Value) {
	if t == nil {
		return
	}
	t.Only("file", "column", "charge", "charge_in", "abatement", "value")
	t.Need("file").Text()
	t.Need("column").Text()
	if atLeast(t.Get("charge"), 0); t.Get("charge") != nil {
		t.Need("charge_in").Text()
	}
	for _, a := range t.Tables("abatement") {
		a.Only("name", "cost", "input", "limit")
		a.Need("name").Text()
		a.Need("input").Text()
		positive(a.Need("cost"))
		atLeast(a.Get("limit"), 0)
	}
	if v := t.Get("value"); v != nil {
		v.Only("good", "willingness_to_pay", "cut", "quantity", "elasticity", "lindahl")
		v.Need("good").Text()
		v.Get("lindahl").Bool()
		for _, key := range []string{"willingness_to_pay", "cut", "quantity"} {
			positive(v.Need(key))
		}
		positive(v.Get("elasticity"))
		if cut := v.Get("cut"); cut.Float() > 1 {
			cut.Errorf("cut is a share of the discharges, so it cannot be %g; write 45%% as 0.45", cut.Float())
		}
	}
}

// discharge is the good that stands for the right to discharge.
func (b *builder) discharge() string {
	return b.good("discharge", b.root.Get("discharges").Get("column").Text())
}

// readDischarges returns them by account. The table has activities in its first column.
func (b *builder) readDischarges() ([]float64, error) {
	amounts, key := make([]float64, len(b.accounts)), b.root.Get("discharges")
	if key == nil {
		return amounts, nil
	}
	s, err := b.open(key.Get("file").Text(), "")
	if err != nil {
		key.Get("file").Errorf("%v", err)
		return nil, nil
	}
	t, err := new(recipe).newTable(s)
	if err != nil {
		return nil, err
	}
	var headings []string
	for k, l := range t.columns {
		if headings = append(headings, l.name); l.name != key.Get("column").Text() {
			t.columns[k].role = ignored
		}
	}
	for k, l := range t.rows {
		if match(b.roles, l.name) == ignored {
			t.rows[k].role = ignored
		}
	}
	cells, err := t.dropIgnored(b.notation)
	if v := key.Get("column"); len(t.columns) != 1 {
		v.Errorf("%s must have one column %q%s", s.Name, v.Text(), text.Hint(v.Text(), headings))
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	for k, l := range t.rows {
		a, err := b.find(l.name, activity)
		switch x := cells[k][0]; {
		case err != nil:
			return nil, s.Errorf(l.index, 0, "%v", err)
		case x < 0:
			return nil, s.Errorf(l.index, t.columns[0].index, "a discharge cannot be below 0")
		case x > 0 && len(b.paid[a]) == 0:
			b.notef("dropped the discharge of %q, with its account", l.name)
		case x > 0:
			amounts[a] += x
		}
	}
	if floats.Sum(amounts) == 0 {
		key.Get("column").Errorf("no activity has a discharge above 0 in %s", s.Name)
	}
	return amounts, nil
}

// addEnvironment gives the households the right to today's discharges, adds the ways
// to abate them, and lists the consumers.
func (b *builder) addEnvironment(discharges []float64) {
	own := func(good string, amount float64) {
		for _, h := range b.households {
			h.Endowment[good] = h.share * amount
		}
	}
	if t := b.root.Get("discharges"); t != nil {
		own(b.discharge(), floats.Sum(discharges))
		for _, a := range t.Tables("abatement") {
			name := b.producers.name(fmt.Sprint("abatement ", a.Line()), a.Get("name").Text())
			net := economy.Bundle{b.discharge(): 1, b.listedGood(a.Get("input")): -a.Get("cost").Float()}
			if limit := a.Get("limit"); limit != nil {
				sites := b.good("sites", name+".sites")
				net[sites] = -1
				own(sites, limit.Float())
			}
			b.economy.Producers = append(b.economy.Producers, economy.Producer{Name: name, Form: economy.Activity, Net: net})
		}
		if charge := t.Get("charge"); charge != nil {
			b.addCharge(charge.Float(), b.listedGood(t.Get("charge_in")), len(t.Tables("abatement")) > 0)
		}
		if v := t.Get("value"); v != nil {
			b.addPublicGood(v, floats.Sum(discharges))
		}
	}
	for _, h := range b.households {
		b.economy.Consumers = append(b.economy.Consumers, h.Consumer)
	}
}

// listedGood returns the good that a value names, or that its account was merged into.
func (b *builder) listedGood(v *tomlfile.Value) string {
	name := v.Text()
	for _, r := range []role{commodity, factor} {
		if k, ok := b.merged[account{r, name}]; ok && !b.listed[name] {
			name = b.accounts[k].name
		}
	}
	if !b.listed[name] {
		v.Errorf("the economy has no good %.80q%s", name, text.Hint(name, b.economy.Goods))
	}
	return name
}

// addCharge charges each unit discharged, and pays as much for each unit abated.
func (b *builder) addCharge(charge float64, in string, abatement bool) {
	t := economy.Tax{Name: b.taxes.name("charge", "charge"), On: economy.OnInputs, Goods: []string{b.discharge()}, Charge: charge, ChargeIn: in}
	for _, p := range b.economy.Producers {
		if p.Inputs[b.discharge()] > 0 {
			t.PaidBy = append(t.PaidBy, p.Name)
		}
	}
	b.economy.Taxes = append(b.economy.Taxes, t)
	if abatement {
		b.economy.Taxes = append(b.economy.Taxes, economy.Tax{
			Name: b.taxes.name("reward", "reward"), On: economy.OnOutputs, Goods: t.Goods, Charge: -charge, ChargeIn: in,
		})
	}
}

// addPublicGood gives each household Q of it to own and to buy, at the price m for
// which one that spends C would pay W to have kQ. With r = 1 - 1/elasticity,
//
//	m = (C/Q) (1 - (1 - W/C)^r) / (k^r - 1),  or at r = 0,  -(C/Q) ln(1 - W/C) / ln k.
func (b *builder) addPublicGood(v *tomlfile.Value, discharges float64) {
	good := b.goods.name("public", v.Get("good").Text())
	quantity, elasticity := v.Get("quantity").Float(), cmp.Or(v.Get("elasticity").Float(), 1)
	logK, r := math.Log1p(v.Get("cut").Float()*discharges/quantity), 1-1/elasticity
	b.economy.PublicGoods = []string{good}
	for _, h := range b.households {
		logKept := math.Log1p(-h.share * v.Get("willingness_to_pay").Float() / h.outlay)
		if math.IsNaN(logKept) || math.IsInf(logKept, 0) {
			v.Get("willingness_to_pay").Errorf("willingness_to_pay is more than all that %q spends; give it in the table's money", h.Name)
			return
		}
		ratio := -logKept / logK
		if r != 0 {
			ratio = -math.Expm1(r*logKept) / math.Expm1(r*logK)
		}
		h.Nests = []economy.Nest{{Name: "private", Purchases: h.Purchases, Elasticity: h.Elasticity}}
		h.Purchases, h.Elasticity, h.Endowment[good] = economy.Bundle{good: quantity}, elasticity, quantity
		h.ReferencePrices = economy.Bundle{good: round(h.outlay / quantity * ratio)}
	}
	if v.Get("lindahl").Bool() {
		name := b.producers.name("retire", "retire-"+b.discharge())
		// Each permit retired leaves a free receipt. A fixed purchase of receipts is a cap.
		net := economy.Bundle{b.discharge(): -1, good: 1, b.good("receipt", "retired-"+b.discharge()): 1}
		b.economy.Producers = append(b.economy.Producers, economy.Producer{Name: name, Form: economy.Activity, Net: net})
	}
}
