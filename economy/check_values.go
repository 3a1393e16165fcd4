package economy

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/names"
	"github.com/walraslab/walraslab/internal/text"
)

// An interval is the values that a number may have.
type interval struct {
	low, high float64
	words     string
}

var (
	finite      = interval{-math.MaxFloat64, math.MaxFloat64, "a finite number"}
	nonNegative = interval{0, math.MaxFloat64, "a finite number, 0 or more"}
	positive    = interval{math.SmallestNonzeroFloat64, math.MaxFloat64, "a finite number above 0"}
	share       = interval{0, 1, "from 0 to 1"}
)

func (s interval) holds(x float64) bool { return s.low <= x && x <= s.high }

func (c *checker) number(at place, x float64, s interval) {
	if !s.holds(x) {
		c.errorf(at, "%s must be %s, not %g", at, s.words, x)
	}
}

// A bundleRule says what a table of goods may hold.
type bundleRule struct {
	amounts interval
	allowed goodKind
	// advice follows the message about a good of another kind.
	advice string
	// supplies are the kinds of which a positive amount is a source.
	supplies goodKind
}

const useEmits = "; put it in emits, with a negative amount if it is taken in"

var (
	netRule     = bundleRule{finite, anyKind, "", anyKind}
	inputRule   = bundleRule{nonNegative, anyGood, useEmits, 0}
	outputRule  = bundleRule{nonNegative, anyGood, useEmits, anyGood}
	emitsRule   = bundleRule{finite, anyBad, "; only bads and public_bads are emitted", anyBad}
	amountsRule = bundleRule{nonNegative, anyKind, "", 0}
	// Owning a public good supplies only the owner's market.
	endowmentRule = bundleRule{nonNegative, anyKind, "", privateGood | privateBad}
	fixedRule     = bundleRule{nonNegative, anyGood, "; a bad cannot be bought", 0}
	toleranceRule = bundleRule{nonNegative, anyBad, "; a tolerance is for bads and public_bads", 0}
	floorRule     = bundleRule{nonNegative, privateGood, "; price floors are for private goods", 0}
	worldRule     = bundleRule{positive, privateGood, "; only private goods can be traded", 0}
	frictionRule  = bundleRule{nonNegative, anyGood, "; trade cannot use up a bad", 0}
)

// bundle checks a bundle's goods and numbers, and returns their sum: NaN if a
// number is wrong.
func (c *checker) bundle(at place, b Bundle, rule bundleRule) (sum float64) {
	if len(b) == 0 { // as most are, and ranging over one is not free
		return 0
	}
	for good, x := range b {
		if i, ok := c.index.Find(good); !ok || c.kinds[i]&rule.allowed == 0 {
			c.good(at.of(good), good, rule)
		} else if x > 0 && c.kinds[i]&rule.supplies != 0 {
			c.supplied[i] = true
		}
		sum += x
		if !rule.amounts.holds(x) {
			c.number(at.of(good), x, rule.amounts)
			sum = math.NaN()
		}
	}
	return sum
}

// good returns the index of a good that the place names, or notes a mistake.
func (c *checker) good(at place, name string, rule bundleRule) (int, bool) {
	i, ok := c.index.Find(name)
	switch {
	case ok && c.kinds[i]&rule.allowed == 0:
		c.errorf(at, "%s names %q, which is a %s%s", at.key, name, c.kinds[i], rule.advice)
		return i, false
	case ok, c.index.Len() == 0: // with no goods at all, one message says enough
	case at.role != nil && at.goods[0] != "" && slices.Contains(at.role.allKeys, name):
		c.errorf(at, "unknown good %q in %s; if it is the %s's own key, move it out of that table", name, at.key, at.role.name)
	default:
		c.errorf(at, "unknown good %.80q in %s%s", name, at.key, nameHint{name, &c.index})
	}
	return i, ok
}

// is reports whether a name is that of a good of one of some kinds.
func (c *checker) is(name string, kinds goodKind) bool {
	i, ok := c.index.Find(name)
	return ok && c.kinds[i]&kinds != 0
}

// name checks the name of the next table of a kind, and adds it to those before it.
func (c *checker) name(at place, kind, name string, index *names.Index) {
	at = at.in("name")
	first, repeated := index.Find(name)
	switch fault := nameFault(name); {
	case name == "":
		c.errorf(at, "name is missing")
	case fault != "":
		c.errorf(at, "the name %.80q %s", name, fault)
	case repeated:
		c.errorf(at, "%s %d has the same name; each needs its own", kind, first+1)
	default:
		index.Add(name)
		return
	}
	index.Skip()
}

// agentNamed returns the index of an agent that the place names, or notes a mistake.
func (c *checker) agentNamed(at place, r *role, name string) (int, bool) {
	i, ok := c.named(r).Find(name)
	if !ok {
		c.errorf(at, "unknown %s %.80q in %s%s", r.name, name, at.key, nameHint{name, c.named(r)})
	}
	return i, ok
}

// A nameHint lists the valid names only if its message is shown.
type nameHint struct {
	name  string
	valid *names.Index
}

func (h nameHint) String() string { return text.Hint(h.name, h.valid.All()).String() }
