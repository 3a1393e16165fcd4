package economy

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/names"
)

// Check returns all that is wrong with the economy, one mistake to a line, or
// nil. It applies the rules that [Load] applies to a file. They include that a
// consumer's wants can be met, but not that an equilibrium exists: only solving
// shows that.
func (e *Economy) Check() error {
	if e == nil {
		return errors.New("there is no economy")
	}
	if err := checkSize(len(e.Goods)+len(e.Bads), len(e.PublicGoods)+len(e.PublicBads), len(e.Producers), len(e.Consumers)); err != nil {
		return err
	}
	var errs []error
	for i, m := range e.mistakes(true) {
		if i == tomlfile.MaxMistakes {
			errs = append(errs, fmt.Errorf("there are more mistakes than these %d", i))
			break
		}
		errs = append(errs, fmt.Errorf("%s%s", e.heading(m.at), fmt.Sprintf(m.format, m.args...)))
	}
	return errors.Join(errs...)
}

type checker struct {
	*Economy
	index                        names.Index // of the goods in allGoods
	kinds                        []goodKind  // by index
	supplied                     []bool      // by index: someone owns or makes it
	producerIndex, consumerIndex names.Index
	found                        []mistake
}

// A goodKind is one of the four lists of goods, or a set of them.
type goodKind uint8

const (
	privateGood goodKind = 1 << iota
	privateBad
	publicGood
	publicBad

	anyGood = privateGood | publicGood
	anyBad  = privateBad | publicBad
	anyKind = anyGood | anyBad
)

func (k goodKind) String() string {
	return map[goodKind]string{privateGood: "private good", privateBad: "bad", publicGood: "public good", publicBad: "public bad"}[k]
}

// allGoods lists goods and bads in the order of their markets.
func (e *Economy) allGoods() []string {
	return slices.Concat(e.Goods, e.Bads, e.PublicGoods, e.PublicBads)
}

// goodIndex numbers them in that order.
func (e *Economy) goodIndex() names.Index {
	return names.IndexOf(e.Goods, e.Bads, e.PublicGoods, e.PublicBads)
}

// mistakes checks an economy that is within the limits. Taxed flows and supply
// are judged only if nothing else is wrong, nor was lost in reading: a misspelt
// endowment is not a good that nobody owns.
func (e *Economy) mistakes(complete bool) []mistake {
	c := checker{Economy: e}
	c.goods()
	c.agents()
	c.taxes()
	c.floors()
	c.world()
	if complete && len(c.found) == 0 {
		c.taxedFlows()
	}
	if complete && len(c.found) == 0 && slices.Contains(c.supplied, false) {
		c.supply()
	}
	if len(c.found) == 0 {
		return nil
	}
	rank := func(p place) int { return slices.Index([]*role{nil, producers, consumers, taxes}, p.role) }
	slices.SortStableFunc(c.found, func(a, b mistake) int { // undoes the maps' random order
		p, q := a.at, b.at
		return cmp.Or(rank(p)-rank(q), p.index-q.index, p.nest-q.nest,
			cmp.Compare(p.key, q.key), slices.Compare(p.goods[:], q.goods[:]))
	})
	return c.found
}

func (c *checker) errorf(at place, format string, args ...any) {
	if len(c.found) < 10*tomlfile.MaxMistakes { // the reader may drop some as consequences
		c.found = append(c.found, mistake{at, format, args})
	}
}

// A goodList is one of a file's lists of goods.
type goodList struct {
	key   string
	kind  goodKind
	names []string
}

func (e *Economy) goodLists() []goodList {
	return []goodList{
		{"goods", privateGood, e.Goods},
		{"bads", privateBad, e.Bads},
		{"public_goods", publicGood, e.PublicGoods},
		{"public_bads", publicBad, e.PublicBads},
	}
}

// goods checks the lists of goods, and indexes them.
func (c *checker) goods() {
	if len(c.Goods)+len(c.PublicGoods) == 0 {
		c.errorf(place{key: "goods"}, `there are no goods; list them as goods = ["a", "b"]`)
	}
	c.index = c.goodIndex()
	c.kinds = make([]goodKind, 0, c.index.Len())
	var keys [anyKind]string
	for _, list := range c.goodLists() {
		keys[list.kind] = list.key
		for i, good := range list.names {
			at := place{key: list.key, index: i}
			first, known := c.index.Find(good)
			repeated := known && first < len(c.kinds)
			switch fault := nameFault(good); {
			case repeated && c.kinds[first] != list.kind:
				c.errorf(at, "%.80q is in both %s and %s; list it in only one", good, keys[c.kinds[first]], list.key)
			case repeated:
				c.errorf(at, "%s lists %.80q twice", list.key, good)
			case fault != "":
				c.errorf(at, "%s: the name %.80q %s", list.key, good, fault)
			}
			c.kinds = append(c.kinds, list.kind)
		}
	}
	c.supplied = make([]bool, len(c.kinds))
	c.marketNames()
}

// marketNames checks that no two markets, such as "water[ann]", share a name.
func (c *checker) marketNames() {
	if len(c.PublicGoods)+len(c.PublicBads) == 0 {
		return
	}
	if !slices.ContainsFunc(c.allGoods(), func(good string) bool { return strings.Contains(good, "[") }) {
		return
	}
	owner := map[string]string{} // a market's good
	for _, list := range c.goodLists() {
		for i, good := range list.names {
			if list.kind == privateGood || list.kind == privateBad {
				owner[good] = good
				continue
			}
			for _, t := range c.Consumers {
				market := good + "[" + t.Name + "]"
				if other, taken := owner[market]; taken && other != good {
					c.errorf(place{key: list.key, index: i},
						"the market in %s %q for consumer %q is called %q, and so is a market in %q; rename one of the goods",
						list.kind, good, t.Name, market, other)
				}
				owner[market] = good
			}
		}
	}
}

// nameFault says what is wrong with a good's or an agent's name, if anything.
func nameFault(name string) string {
	switch {
	case isPlain(name):
	case strings.TrimSpace(name) == "":
		return "is empty"
	case !utf8.ValidString(name):
		return "is not UTF-8"
	case len(name) > maxNameLength && utf8.RuneCountInString(name) > maxNameLength:
		return fmt.Sprintf("is longer than the limit of %d characters", maxNameLength)
	case strings.ContainsFunc(name, unicode.IsControl):
		return "holds a control character, such as a tab or a line break"
	}
	return ""
}

// isPlain reports whether a name is short, and all visible ASCII, as nearly all are.
func isPlain(name string) bool {
	for i := range len(name) {
		if name[i] <= ' ' || name[i] > '~' {
			return false
		}
	}
	return name != "" && len(name) <= maxNameLength
}
