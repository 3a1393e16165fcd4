package market

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/internal/forms"
	"github.com/walraslab/walraslab/solvers/internal/linear"
)

// A System is an economy whose names have been resolved to indices. Once
// linked (link.go) it is never changed, so searches may share it.
type System struct {
	Markets []string
	Kinds   []Kind // by market
	Public  []PublicGood
	// Funds counts the pools of tax revenue: one for each way of sharing it out.
	Funds int
	// Yields has an entry for each tax factor.
	Yields []Yield
	// Taxes names the economy's taxes, which levies refer to by number.
	Taxes []string

	// Nodes are listed after their members.
	Nodes      []Node
	Producers  []Producer
	Consumers  []Consumer
	Government int

	// Endowment is the total held in each market. Linking sets it.
	Endowment []float64
	// Reference has the benchmark's prices, 0 where it has none. It is nil if no agent is calibrated.
	Reference []float64
	// World is nil in a closed economy. Evaluators and closed-model solvers ignore it.
	World *World
	// Allocated marks the allocation model's systems, which may have Outside or debts.
	Allocated bool
	// Outside is demand that nobody pays for, under the report's closure, or nil.
	Outside []float64
	// Aliases name the goods that were merged into another's market.
	Aliases []Alias

	// stages groups the nodes so that each needs only those of earlier groups.
	// The Budget nodes, which none needs, are listed apart.
	stages  [][]int
	budgets []int
}

// An Alias is another name for a market.
type Alias struct {
	Name   string
	Market int
}

// A Kind says what is traded in a market.
type Kind uint8

const (
	Good      Kind = iota // a private good, or one consumer's market in a public good
	Bad                   // a private bad: no free disposal, and a price of either sign
	PublicBad             // one consumer's room below their tolerance; its price is shown negated
	Room                  // the same for a private bad; hidden
	Licence               // the right to export a money's worth of a capped good
)

// A PublicGood has one market for each consumer, in order from First.
type PublicGood struct {
	Name  string
	First int
}

// A Yield is an equal-yield closure: a factor on some taxes holds a consumer's utility at 1.
type Yield struct {
	Consumer int
	// Start is the factor that comes nearest to the benchmark rates.
	Start float64
}

// None is a missing index.
const None = -1

// A Node is a CES nest of goods, whose price is its unit cost plus its levies.
// Only a node of elasticity 0 has levies.
type Node struct {
	forms.CES
	Levies []Levy
	// Budget marks a consumer's top level. Its bundle is what one unit of spending
	// buys, which is known even where a free good makes the unit cost 0.
	Budget bool

	// pattern lists the unknowns that the node touches.
	pattern []int
	// slots has, for each member, where in pattern each of its unknowns is. It is
	// nil for a flat node, whose members are the pattern.
	slots [][]int
	// taxed says that there is a levy on the node or below it.
	taxed bool
	// nested says that another node holds it, and substitutable that one with an elasticity does.
	nested, substitutable bool
}

// A Levy is Coefficient times the price of the good Base, and times a tax
// factor if there is one. For a seller the coefficient is negated.
type Levy struct {
	Tax          int // in Taxes, or None for a price floor's
	Fund, Factor int // unknowns; Factor may be None
	Base         int
	Coefficient  float64
}

// A Producer's net output at unit level is its fixed vector plus its flows.
// In a fund's row, net output is minus the taxes that it pays in.
type Producer struct {
	Name string
	// Fixed has, once linked, an entry for every unknown that the producer touches.
	Fixed linear.Vector
	Flows []Flow
	// Calibrated says that the level is 1 in the benchmark.
	Calibrated bool
	// OwnUse is set if the producer uses up at least as much of an output as it makes.
	OwnUse *OwnUse

	Role Role
	// Market, Owner and Limit belong to a hidden producer: the market that it
	// serves, the consumer who bears a bad, and the endowment that can be idle.
	Market, Owner int
	Limit         float64

	taxed bool
}

// An OwnUse has the two amounts that a fixed vector shows only as their difference.
type OwnUse struct {
	Market     int
	Made, Used float64
}

// A Flow is an amount of a node: positive for outputs, negative for inputs.
type Flow struct {
	Node   int // as a good
	Amount float64

	slots []int // where in Fixed each unknown of the node is
}

// A Role says why a producer is there.
type Role uint8

const (
	Ordinary Role = iota
	// Bearing takes in a private bad, and uses up as much of its owner's room.
	Bearing
	// Unemployment buys a good at its price floor, with its owners' money. Its loss
	// is the price less the floor, so it runs only where the floor binds.
	Unemployment
)

// Smooth reports whether the producer's net output depends on prices.
func (p *Producer) Smooth() bool { return len(p.Flows) > 0 }

// A Consumer spends an income that is linear in the unknowns.
type Consumer struct {
	Name string
	// Endowment bears the income tax. Untaxed has room, and shares of funds.
	Endowment, Untaxed linear.Vector
	Money, TaxRate     float64
	// Tastes is a Budget node, and FixedPurchases a node or None; both as goods.
	Tastes, FixedPurchases int
	Calibrated             bool
	// Tolerances are by market, for public bads.
	Tolerances linear.Vector

	// Debts are goods that the consumer must buy first, as far as their income goes.
	Debts linear.Vector
	// Claims are what yields the income, after the income tax. Linking sets them.
	Claims linear.Vector
	// tradeShare is the consumer's part of the value of net imports, after tax.
	tradeShare float64
}

// An Answer is a proposed equilibrium. Tax revenue follows from it.
type Answer struct {
	Prices     []float64 // by market
	Levels     []float64 // by producer
	TaxFactors []float64 // by yield
	// NetImports are by traded good, and nil in an answer for the closed economy.
	NetImports []float64
}

// Size counts the unknowns x: prices, funds and tax factors.
func (s *System) Size() int { return len(s.Markets) + s.Funds + len(s.Yields) }

// Shown counts the markets of an economy's own system that are not hidden.
func (s *System) Shown() int {
	if first := slices.Index(s.Kinds, Room); first >= 0 {
		return first
	}
	return len(s.Markets)
}

// IsPublic reports whether market i is one consumer's in a public good or bad.
func (s *System) IsPublic(i int) bool {
	return len(s.Public) > 0 && i >= s.Public[0].First && i < s.Public[len(s.Public)-1].First+len(s.Consumers)
}

// Node returns the node that a good stands for, or nil if it is an unknown.
func (s *System) Node(good int) *Node {
	if k := good - s.Size(); k >= 0 {
		return &s.Nodes[k]
	}
	return nil
}

// Signed reports whether unknown i is free in sign, so that its row is an equation.
func (s *System) Signed(i int) bool { return i >= len(s.Markets) || s.Kinds[i] == Bad }

// Unknowns writes an answer's x into dst, with no revenue, and returns it.
// Tax factors that the answer lacks take their starts.
func (s *System) Unknowns(dst []float64, a Answer) []float64 {
	clear(dst)
	copy(dst, a.Prices)
	factors := dst[len(s.Markets)+s.Funds:]
	for k, y := range s.Yields {
		factors[k] = y.Start
	}
	copy(factors, a.TaxFactors)
	return dst
}

// Answer returns a copy of the unknowns and levels, with prices normalised.
func (s *System) Answer(x, levels []float64) Answer {
	a := Answer{Prices: slices.Clone(x[:len(s.Markets)]), Levels: slices.Clone(levels)}
	if len(s.Yields) > 0 {
		a.TaxFactors = slices.Clone(x[len(s.Markets)+s.Funds:])
	}
	s.Normalize(a.Prices)
	return a
}

// Normalize scales prices so that the absolute values of those that are shown
// sum to 1, and returns their former sum.
func (s *System) Normalize(prices []float64) float64 {
	sum := s.priceSum(prices)
	for i := range prices {
		prices[i] /= sum
	}
	return sum
}

func (s *System) priceSum(prices []float64) (sum float64) {
	for i, p := range prices {
		if s.Kinds[i] != Room {
			sum += math.Abs(p)
		}
	}
	return sum
}

// Find returns the index of the market in which the named good is priced.
func (s *System) Find(name string) (int, bool) {
	for _, alias := range s.Aliases {
		if alias.Name == name {
			return alias.Market, true
		}
	}
	i := slices.Index(s.Markets, name)
	return i, i >= 0
}

// Leaves visits each market below a good, with factor times the weights on the
// way down. In fixed proportions that is the amount in factor units of the good.
func (s *System) Leaves(good int, factor float64, visit func(market int, amount float64)) {
	node := s.Node(good)
	if node == nil {
		visit(good, factor)
		return
	}
	for k, member := range node.Members {
		s.Leaves(member, factor*node.Weights[k], visit)
	}
}

// Trades visits the markets in which a producer buys, with a negative amount, or
// sells. A market may come more than once, and only fixed amounts are exact.
func (s *System) Trades(p *Producer, visit func(market int, amount float64)) {
	for k, i := range p.Fixed.Index {
		if p.Fixed.Value[k] != 0 {
			visit(i, p.Fixed.Value[k])
		}
	}
	for _, f := range p.Flows {
		s.Leaves(f.Node, f.Amount, visit)
	}
}

// Makes reports whether market i is among producer j's outputs.
func (s *System) Makes(j, i int) (makes bool) {
	s.Trades(&s.Producers[j], func(market int, amount float64) { makes = makes || market == i && amount > 0 })
	return makes
}

// Taxed reports whether any tax on a flow of goods is levied, or could be.
func (s *System) Taxed() bool {
	return slices.ContainsFunc(s.Nodes, func(n Node) bool {
		return slices.ContainsFunc(n.Levies, func(l Levy) bool { return l.Tax != None })
	})
}

// HasClosures reports whether there is an equal yield or a price floor.
func (s *System) HasClosures() bool {
	return len(s.Yields) > 0 || slices.ContainsFunc(s.Producers, func(p Producer) bool { return p.Role == Unemployment })
}

// HasBads reports whether some price is free in sign.
func (s *System) HasBads() bool { return slices.Contains(s.Kinds, Bad) }

// HasFixedPurchases reports whether some consumer has them.
func (s *System) HasFixedPurchases() bool {
	return slices.ContainsFunc(s.Consumers, func(c Consumer) bool { return c.FixedPurchases != None })
}

// CanOwe reports whether consumer t's spending is below 0 at some prices: through
// fixed purchases, subsidies or an endowment of a bad.
func (s *System) CanOwe(t int) bool {
	c := &s.Consumers[t]
	return c.FixedPurchases != None || slices.ContainsFunc(c.Claims.Index, s.Signed)
}

// Unfunded reports whether the system has the report's closure, in which
// nobody pays for outside demand.
func (s *System) Unfunded() bool { return s.Outside != nil }

// Money returns the consumers' total.
func (s *System) Money() (total float64) {
	for i := range s.Consumers {
		total += s.Consumers[i].Money
	}
	return total
}

// Wealth is the value of the endowment, with bads at their absolute prices.
func (s *System) Wealth(prices []float64) (sum float64) {
	for i, p := range prices {
		sum += math.Abs(p) * s.Endowment[i]
	}
	return sum
}
