package economy

import (
	"slices"

	"github.com/walraslab/walraslab/internal/forms"
)

// canHaveNoIncome reports whether an equilibrium might leave some consumers with
// no income. It follows what must then hold, and says no only on a contradiction:
//   - what a consumer with no income owns is free;
//   - what can be made from free goods is free, or its maker would profit;
//   - whoever would take any amount of a free good has no income either.
func (n *network) canHaveNoIncome(stranded []int) bool {
	if n.hasLiabilities() {
		return true
	}
	d := deduction{network: n, noIncome: map[int]bool{}, free: map[string]bool{},
		buyers: map[string][]buyer{}, dear: make([]int, len(n.Consumers))}
	for i := range n.Consumers {
		for f := range n.Consumers[i].flows(place{}) {
			d.buyers[f.good] = append(d.buyers[f.good], buyer{i, f.elasticity, f.at.nest == 0})
			d.dear[i]++
		}
	}
	for _, i := range stranded {
		d.impoverish(i)
	}
	for ; len(d.queue) > 0; d.queue = d.queue[1:] {
		if !d.follow(d.queue[0]) {
			return false
		}
	}
	return len(d.noIncome) < len(n.Consumers) // or nothing has any value
}

// hasLiabilities reports whether anything can offset the value of an endowment,
// or give a free good a price to its buyer. The deduction then does not hold.
func (e *Economy) hasLiabilities() bool {
	return len(e.Bads)+len(e.PublicBads)+len(e.PriceFloors) > 0 ||
		slices.ContainsFunc(e.Taxes, func(t Tax) bool { return t.Rate < 0 || t.Charge != 0 || t.AdjustsFor != "" }) ||
		slices.ContainsFunc(e.Consumers, func(t Consumer) bool { return len(t.FixedPurchases) > 0 })
}

// A buyer is a consumer who wants a good, in a nest of some elasticity.
type buyer struct {
	consumer   int
	elasticity float64
	topLevel   bool
}

type deduction struct {
	*network
	noIncome map[int]bool
	free     map[string]bool
	queue    []string           // free goods whose consequences are still to follow
	buyers   map[string][]buyer // the consumers who want a good
	dear     []int              // by consumer: wanted goods not known to be free
}

func (d *deduction) impoverish(i int) {
	if d.noIncome[i] {
		return
	}
	d.noIncome[i] = true
	if d.Consumers[i].TaxRate < 1 {
		d.worthless(&d.Consumers[i])
	}
	if i == d.government {
		for payer := range d.Consumers {
			if d.Consumers[payer].TaxRate > 0 {
				d.worthless(&d.Consumers[payer])
			}
		}
	}
}

// worthless frees all that a consumer owns. A public good may still have a
// price to the others.
func (d *deduction) worthless(t *Consumer) {
	for good, amount := range t.Endowment {
		if amount > 0 && !d.public[good] {
			d.setFree(good)
		}
	}
	if t.Money > 0 {
		d.setFree(money)
	}
}

func (d *deduction) setFree(good string) {
	if !d.free[good] {
		d.free[good] = true
		d.queue = append(d.queue, good)
	}
}

// follow draws the consequences of a good being free. It is false if someone's
// demand would then have no limit even without an income.
func (d *deduction) follow(good string) bool {
	for _, r := range d.users[good] {
		if r.paid--; r.paid == 0 {
			for _, made := range r.makes {
				d.setFree(made)
			}
		}
	}
	for _, b := range d.buyers[good] {
		// Two members stand for any nest in which others are not yet known to be free.
		shape := forms.Shape{Elasticity: b.elasticity, Members: 2}
		d.dear[b.consumer]--
		if d.dear[b.consumer] == 0 || b.topLevel && shape.Insatiable(1, false) {
			return false
		}
		if shape.Unlimited(1) {
			d.impoverish(b.consumer)
		}
	}
	return true
}
