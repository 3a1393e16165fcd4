package economy

import (
	"fmt"
	"maps"
	"slices"

	"github.com/walraslab/walraslab/internal/forms"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// supply refuses an economy in which a consumer wants a good that cannot be
// had. At any finite price they would buy some, so an equilibrium must leave
// them no income. Some do, and the economy is refused only if that is impossible.
func (c *checker) supply() {
	n := newNetwork(c.Economy)
	lacks := func(t *Consumer, good string) bool {
		return n.sources[good] == 0 && t.Endowment[good] == 0 && !c.is(good, anyBad)
	}
	const format = "%s %q, which %s, so no price can clear its market; add an endowment or a producer, or remove the %s"
	var stranded []int
	var unmet, idle []mistake
	for i := range c.Consumers {
		t, at := &c.Consumers[i], place{role: consumers, index: i}
		for _, good := range held(t.FixedPurchases) {
			if lacks(t, good) {
				c.errorf(at.in("fixed_purchases").of(good), format, "must buy", good, lack{n, good}, "purchase")
			}
		}
		for f := range t.flows(at) {
			if !lacks(t, f.good) {
				continue
			}
			stranded = append(stranded, i)
			if len(unmet) > tomlfile.MaxMistakes {
				break
			}
			m := mistake{f.at, format, []any{"wants", f.good, lack{n, f.good}, "weight"}}
			if t.Form == Calibrated {
				m.args[3] = "purchase"
			}
			if t.Money > 0 && c.World != nil || len(held(t.Endowment)) > 0 || i == n.government {
				unmet = append(unmet, m)
			} else {
				idle = append(idle, m)
			}
		}
	}
	if len(stranded) == 0 || n.canHaveNoIncome(stranded) {
		return
	}
	// Those who own nothing are not to blame, unless nobody else is.
	if len(unmet) == 0 {
		unmet = idle
	}
	c.found = append(c.found, unmet...)
}

// held lists the goods of which a bundle has more than 0, in a fixed order.
func held(b Bundle) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(b)), func(good string) bool { return b[good] <= 0 })
}

// money stands among the goods under a name that none of them can have.
const money = ""

// A technique is a way to get goods: a producer, or an import.
type technique struct {
	name         string
	needs, makes []string
	// paid counts the needs that must be free before the technique costs nothing.
	paid    int
	blocked bool
}

// A network is who needs and who makes each good, without the amounts.
type network struct {
	*Economy
	public     map[string]bool
	government int
	users      map[string][]*technique
	sources    map[string]int   // the owners and techniques that can supply a good
	causes     map[string]cause // why a good that is made has no source
}

type cause struct {
	technique *technique
	need      string
}

func newNetwork(e *Economy) *network {
	n := &network{Economy: e, public: map[string]bool{}, government: len(e.Consumers) - 1,
		users: map[string][]*technique{}, sources: map[string]int{}, causes: map[string]cause{}}
	for i, t := range e.Consumers {
		if t.Name == e.Government {
			n.government = i
		}
		for _, good := range held(t.Endowment) {
			n.sources[good]++
		}
	}
	for _, good := range e.PublicGoods {
		n.public[good] = true
		n.sources[good] /= len(e.Consumers) // a producer needs it from every consumer
	}
	for _, r := range e.techniques() {
		for _, good := range r.needs {
			n.users[good] = append(n.users[good], r)
		}
		for _, good := range r.makes {
			n.sources[good]++
		}
	}
	n.block()
	return n
}

func (e *Economy) techniques() []*technique {
	bads := map[string]bool{}
	for _, bad := range slices.Concat(e.Bads, e.PublicBads) {
		bads[bad] = true
	}
	var techniques []*technique
	for i, p := range e.Producers {
		r := &technique{name: label(producers.name, i, p.Name)}
		for f := range p.flows(place{}) {
			switch {
			case bads[f.good]: // whether a bad can be absorbed depends on amounts
			case f.side == OnInputs:
				r.needs = append(r.needs, f.good)
			default:
				r.makes = append(r.makes, f.good)
			}
		}
		slices.Sort(r.needs)
		slices.Sort(r.makes)
		r.needs, r.makes = slices.Compact(r.needs), slices.Compact(r.makes)
		r.paid = len(r.needs)
		shape := forms.Shape{Elasticity: elasticity(p.Form, p.Elasticity), Members: len(r.needs)}
		if len(p.Nests) == 0 && shape.Costless(1) {
			r.paid = 1
		}
		techniques = append(techniques, r)
	}
	if e.World != nil {
		for _, good := range held(e.World.Prices) {
			needs := append(held(e.World.ImportCosts[good]), money)
			techniques = append(techniques, &technique{name: "importing it", needs: needs, makes: []string{good}, paid: len(needs)})
		}
	}
	return techniques
}

// block takes away the techniques that need a good with no source, and so on down
// the chain. Techniques that need one another's outputs stay: together they can run.
func (n *network) block() {
	lacking := slices.DeleteFunc(slices.Concat(n.Goods, n.PublicGoods), func(good string) bool { return n.sources[good] > 0 })
	for ; len(lacking) > 0; lacking = lacking[1:] {
		for _, r := range n.users[lacking[0]] {
			if r.blocked {
				continue
			}
			r.blocked = true
			for _, good := range r.makes {
				if n.sources[good]--; n.sources[good] == 0 {
					n.causes[good] = cause{r, lacking[0]}
					lacking = append(lacking, good)
				}
			}
		}
	}
}

// A lack puts into words why a good cannot be had.
type lack struct {
	*network
	good string
}

func (l lack) String() string {
	first, made := l.causes[l.good]
	if !made {
		return l.unowned(l.good)
	}
	text := fmt.Sprintf("cannot be supplied: %s needs %q, which ", first.technique.name, first.need)
	root := first.need
	for c, made := l.causes[root]; made; c, made = l.causes[root] {
		root = c.need
	}
	if root != first.need {
		text += fmt.Sprintf("in turn depends on %q, which ", root)
	}
	return text + l.unowned(root)
}

func (n *network) unowned(good string) string {
	if n.public[good] {
		return "is a public good that nobody makes and not every consumer owns"
	}
	return "nobody owns, makes or imports"
}
