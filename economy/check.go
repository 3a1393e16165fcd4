package economy

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/walraslab/walraslab/internal/input/tomlfile"
	"github.com/walraslab/walraslab/internal/text"
)

// Check returns all that is wrong with the economy, one mistake to a line, or
// nil. It applies the rules that [Load] applies to a file. They include that a
// consumer's wants can be met, but not that an equilibrium exists: only solving
// shows that.
func (e *Economy) Check() error {
	if e == nil {
		return errors.New("there is no economy")
	}
	if err := checkSize(len(e.Goods), len(e.PublicGoods), len(e.Producers), len(e.Consumers)); err != nil {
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
	index    map[string]int // of a good in Goods, then PublicGoods
	supplied []bool         // by index: someone owns or makes it
	known    []string       // all the goods, once a hint has needed them
	found    []mistake
}

// mistakes checks an economy that is within the limits. Supply is judged only
// if nothing else is wrong, nor was lost in reading: a misspelt endowment is
// not a good that nobody owns.
func (e *Economy) mistakes(complete bool) []mistake {
	c := checker{Economy: e}
	c.goods()
	c.agents()
	c.world()
	if complete && len(c.found) == 0 && slices.Contains(c.supplied, false) {
		c.supply()
	}
	rank := func(p place) int { return slices.Index([]*role{nil, producers, consumers}, p.role) }
	slices.SortStableFunc(c.found, func(a, b mistake) int { // undoes the maps' random order
		p, q := a.at, b.at
		return cmp.Or(rank(p)-rank(q), p.index-q.index, cmp.Compare(p.key, q.key), slices.Compare(p.goods[:], q.goods[:]))
	})
	return c.found
}

func (c *checker) errorf(at place, format string, args ...any) {
	if len(c.found) < 10*tomlfile.MaxMistakes { // the reader may drop some as consequences
		c.found = append(c.found, mistake{at, format, args})
	}
}

// goods checks the lists of goods, and indexes them.
func (c *checker) goods() {
	count := len(c.Goods) + len(c.PublicGoods)
	if count == 0 {
		c.errorf(place{key: "goods"}, `there are no goods; list them as goods = ["a", "b"]`)
	}
	c.index, c.supplied = make(map[string]int, count), make([]bool, count)
	declare := func(key string, goods []string, offset int) {
		for i, good := range goods {
			at := place{key: key, index: i}
			if first, repeated := c.index[good]; repeated && first < offset {
				c.errorf(at, "%.80q is in both goods and public_goods; list it in only one", good)
			} else if repeated {
				c.errorf(at, "%s lists %.80q twice", key, good)
			} else if fault := nameFault(good); fault != "" {
				c.errorf(at, "%s: the name %.80q %s", key, good, fault)
			}
			c.index[good] = offset + i
		}
	}
	declare("goods", c.Goods, 0)
	declare("public_goods", c.PublicGoods, len(c.Goods))
	c.marketNames()
}

// marketNames checks that no two markets, such as "water[ann]", share a name.
func (c *checker) marketNames() {
	bracketed := func(good string) bool { return strings.Contains(good, "[") }
	if !slices.ContainsFunc(c.Goods, bracketed) && !slices.ContainsFunc(c.PublicGoods, bracketed) {
		return
	}
	owner := map[string]string{} // a market's good
	for i, market := range c.Markets() {
		if i < len(c.Goods) {
			owner[market] = market
			continue
		}
		g, t := (i-len(c.Goods))/len(c.Consumers), (i-len(c.Goods))%len(c.Consumers)
		if other, taken := owner[market]; taken && other != c.PublicGoods[g] {
			c.errorf(place{key: "public_goods", index: g},
				"the market in public good %q for consumer %q is called %q, and so is a market in %q; rename one of the goods",
				c.PublicGoods[g], c.Consumers[t].Name, market, other)
		}
		owner[market] = c.PublicGoods[g]
	}
}

// nameFault says what is wrong with a good's or an agent's name, if anything.
func nameFault(name string) string {
	switch {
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

// good returns the index of a good that the place names, or notes a mistake.
func (c *checker) good(at place, name string) (int, bool) {
	i, ok := c.index[name]
	switch {
	case ok, len(c.index) == 0: // with no goods at all, one message says enough
	case at.role != nil && at.goods[0] != "" && slices.Contains(at.role.allKeys(), name):
		c.errorf(at, "unknown good %q in %s; if it is the %s's own key, move it out of that table", name, at.key, at.role.name)
	default:
		if c.known == nil {
			c.known = slices.Concat(c.Goods, c.PublicGoods)
		}
		c.errorf(at, "unknown good %.80q in %s%s", name, at.key, text.Hint(name, c.known))
	}
	return i, ok
}

// A span is the values that a number may have.
type span struct {
	low, high float64
	words     string
}

var (
	finite      = span{-math.MaxFloat64, math.MaxFloat64, "a finite number"}
	nonNegative = span{0, math.MaxFloat64, "a finite number, 0 or more"}
	positive    = span{math.SmallestNonzeroFloat64, math.MaxFloat64, "a finite number above 0"}
	share       = span{0, 1, "from 0 to 1"}
)

func (s span) holds(x float64) bool { return s.low <= x && x <= s.high }

func (c *checker) number(at place, x float64, s span) {
	if !s.holds(x) {
		c.errorf(at, "%s must be %s, not %g", at, s.words, x)
	}
}

// bundle checks a bundle's goods and numbers, and returns their sum: NaN if a
// number is wrong. Of the first so many goods, it marks those that it holds.
func (c *checker) bundle(at place, b Bundle, s span, supplies int) (sum float64) {
	for good, x := range b {
		if i, ok := c.index[good]; !ok {
			c.good(at.of(good), good)
		} else if x > 0 && i < supplies {
			c.supplied[i] = true
		}
		if sum += x; !s.holds(x) {
			c.number(at.of(good), x, s)
			sum = math.NaN()
		}
	}
	return sum
}
