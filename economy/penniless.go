package economy

// canBePenniless reports whether an equilibrium might leave some consumers with
// no income. It follows what must then hold, and says no only on a contradiction:
//   - what a penniless consumer owns is free;
//   - what can be made from free goods is free, or its maker would profit;
//   - whoever would take any amount of a free good is penniless too.
func (n *network) canBePenniless(stranded []int) bool {
	d := deduction{network: n, penniless: map[int]bool{}, free: map[string]bool{},
		buyers: map[string][]int{}, dear: make([]int, len(n.Consumers))}
	for i, t := range n.Consumers {
		for _, good := range held(t.Weights) {
			d.buyers[good] = append(d.buyers[good], i)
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
	return len(d.penniless) < len(n.Consumers) // or nothing has any value
}

type deduction struct {
	*network
	penniless map[int]bool
	free      map[string]bool
	queue     []string         // free goods whose consequences are still to follow
	buyers    map[string][]int // the consumers who want a good
	dear      []int            // by consumer: wanted goods not known to be free
}

func (d *deduction) impoverish(i int) {
	if d.penniless[i] {
		return
	}
	d.penniless[i] = true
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
	for _, i := range d.buyers[good] {
		t := &d.Consumers[i]
		if d.dear[i]--; d.dear[i] == 0 || t.Elasticity > 1 {
			return false
		}
		if t.Form == CobbDouglas || t.Elasticity > 0 {
			d.impoverish(i)
		}
	}
	return true
}
