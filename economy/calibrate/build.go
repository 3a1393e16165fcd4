package calibrate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/text"
)

// The goods that no account stands for.
const foreignExchange, governmentGood, investmentGood = "foreign-exchange", "government", "investment"

// A builder writes the economy of a balanced matrix.
type builder struct {
	*matrix
	economy *economy.Economy
	// paid and received are by account.
	paid, received [][]payment
	stages         map[int]*stages // by commodity
	households     []*householdBook
	// shared is what the households own in proportion to consumption; below 0, what they must buy.
	shared economy.Bundle
	// revenue is that of all taxes.
	revenue float64
	// factors has the factor account behind each factor's good.
	factors map[string]int

	goods, producers, taxes namespace
	factorTaxes             map[int]int // a tax account's factor
	immobile                map[int]bool
	listed                  map[string]bool // the goods in the economy
}

// A namespace gives each thing a name of its own.
type namespace struct {
	names map[string]string // by key
	taken map[string]bool
}

// name returns the name of what a key identifies. If the wanted one is another's, it gets a number.
func (n *namespace) name(key, wanted string) string {
	if name, known := n.names[key]; known {
		return name
	}
	if n.names == nil {
		n.names, n.taken = map[string]string{}, map[string]bool{}
	}
	name := wanted
	for k := 2; n.taken[name]; k++ {
		name = wanted + "." + strconv.Itoa(k)
	}
	n.names[key], n.taken[name] = name, true
	return name
}

// good returns a good of the economy, which it adds if it is new.
func (b *builder) good(kind, wanted string) string {
	name := b.goods.name(kind+" "+wanted, wanted)
	if !b.listed[name] {
		b.listed[name], b.economy.Goods = true, append(b.economy.Goods, name)
	}
	return name
}

func (b *builder) foreignExchange() string { return b.good("", foreignExchange) }

func build(m *matrix) (*economy.Economy, error) {
	b := &builder{matrix: m, shared: economy.Bundle{}, factors: map[string]int{}, stages: map[int]*stages{}, listed: map[string]bool{}}
	b.economy = &economy.Economy{
		Name: m.root.Get("name").Text(), Description: m.root.Get("description").Text(),
		Source: cmp.Or(m.root.Get("source").Text(), "Calibrated to "+m.file),
	}
	b.goods.name(" "+foreignExchange, foreignExchange) // before any account can take it
	b.splitSectors()
	b.paid, b.received = make([][]payment, len(m.accounts)), make([][]payment, len(m.accounts))
	for _, p := range m.payments {
		b.paid[p.from], b.received[p.to] = append(b.paid[p.from], p), append(b.received[p.to], p)
	}
	b.resolveNames()
	discharges, err := b.readDischarges()
	if err = cmp.Or(m.root.Err(), err); err != nil {
		return nil, err
	}
	for c := range b.each(commodity) {
		b.stages[c] = b.newStages(c)
	}
	for a := range b.each(activity) {
		b.addActivity(a, discharges[a])
	}
	for c := range b.each(commodity) {
		b.addStages(c)
	}
	b.addFinalUse(government, governmentGood)
	b.addFinalUse(investment, investmentGood)
	if !b.addHouseholds() {
		return nil, fmt.Errorf("%s: no account under households buys anything, so the economy would have no consumer", m.file)
	}
	b.addEnvironment(discharges)
	b.finish()
	return b.economy, m.root.Err()
}

// each yields the accounts of a role that have any payment.
func (b *builder) each(r role) func(func(int) bool) {
	return func(yield func(int) bool) {
		for k, a := range b.accounts {
			if a.role == r && len(b.paid[k])+len(b.received[k]) > 0 && !yield(k) {
				return
			}
		}
	}
}

// splitSectors makes each an activity, and a commodity that has its receipts, imports and tariffs.
func (b *builder) splitSectors() {
	activities := map[int]int{}
	for k, a := range b.accounts {
		if a.role == sector {
			activities[k] = len(b.accounts)
			b.accounts[k].role = commodity
			b.accounts = append(b.accounts, account{activity, a.name})
		}
	}
	output := make([]float64, len(b.accounts))
	for k := range b.payments {
		p := &b.payments[k]
		if a, split := activities[p.from]; split && b.accounts[p.to].role != world && b.accounts[p.to].role != tariff {
			output[p.from] += p.amount
			p.from = a
		}
	}
	for k, amount := range output {
		if amount != 0 {
			b.payments = append(b.payments, payment{k, activities[k], amount})
		}
	}
	for label, k := range b.merged {
		if label.role == sector {
			b.merged[account{activity, label.name}], b.merged[account{commodity, label.name}] = activities[k], k
		}
	}
}

// find returns the account of a role that a name in the recipe means, before or after merging.
func (b *builder) find(name string, r role) (int, error) {
	if k := slices.Index(b.accounts, account{r, name}); k >= 0 {
		return k, nil
	} else if k, ok := b.merged[account{r, name}]; ok {
		return k, nil
	}
	var names []string
	for k := range b.each(r) {
		names = append(names, b.accounts[k].name)
	}
	return 0, fmt.Errorf("there is no account %.80q in %v%s", name, r, text.Hint(name, names))
}

// need is find, with a mistake noted at a value.
func (b *builder) need(v *tomlfile.Value, name string, r role) int {
	k, err := b.find(name, r)
	if err != nil {
		v.Errorf("%v", err)
	}
	return k
}

func (b *builder) resolveNames() {
	b.factorTaxes, b.immobile = map[int]int{}, map[int]bool{}
	for _, v := range b.root.Get("factor_taxes").Names() {
		b.factorTaxes[b.need(v, v.Key(), tax)] = b.need(v, v.Text(), factor)
	}
	for _, v := range b.root.Get("immobile").List() {
		b.immobile[b.need(v, v.Text(), factor)] = true
	}
	owners := map[string]role{"imports": commodity, "exports": commodity, "consumption": household}
	for _, kind := range elasticityKeys {
		table := b.root.Get("elasticities").Get(kind)
		for k := 0; table.Kind() == tomlfile.Table && k < len(table.Names()); k++ {
			v := table.Names()[k]
			if v.Key() == "default" {
				continue
			}
			if a := b.accounts[b.need(v, v.Key(), cmp.Or(owners[kind], activity))]; a.name != v.Key() && !v.Faulty() {
				v.Errorf("%q is merged into %q, so give the elasticity under that name", v.Key(), a.name)
			}
		}
	}
}

// finish shares out the taxes, and drops the digits that only rounding error has set.
func (b *builder) finish() {
	e := b.economy
	var bundles []economy.Bundle
	addNests := func(nests []economy.Nest) {
		for _, n := range nests {
			bundles = append(bundles, n.Inputs, n.Outputs, n.Purchases)
		}
	}
	for _, p := range e.Producers {
		bundles = append(bundles, p.Inputs, p.Outputs)
		addNests(p.Nests)
	}
	for _, c := range e.Consumers {
		bundles = append(bundles, c.Purchases, c.Endowment, c.FixedPurchases)
		addNests(c.Nests)
	}
	for k := range e.Taxes {
		t := &e.Taxes[k]
		t.Rate, t.BenchmarkRate, t.Revenue = round(t.Rate), round(t.BenchmarkRate), map[string]float64{}
		for _, h := range b.households {
			t.Revenue[h.Name] = round(h.share)
		}
	}
	for _, bundle := range bundles {
		for good, amount := range bundle {
			bundle[good] = round(amount)
		}
	}
}

func round(x float64) float64 {
	const digits = 14
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}

// total adds a bundle up in a fixed order, so that the same table gives the same file.
func total(b economy.Bundle) (sum float64) {
	for _, good := range sortedGoods(b) {
		sum += b[good]
	}
	return sum
}

func sortedGoods(b economy.Bundle) []string { return slices.Sorted(maps.Keys(b)) }
