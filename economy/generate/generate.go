// Package generate makes test economies of any size from a seed.
//
// A family, a size and a seed give the same economy on every platform and with
// every version of Go, and each economy has an equilibrium. Except in
// [Trading] and [Applied], the size is the number of markets: a public good counts once for
// each consumer.
//
// The arguments for existence rest on one theorem. With constant returns,
// convex tastes and free disposal, an equilibrium exists if no mix of producers
// makes something from nothing and no consumer can be left without income at
// prices that clear the markets (McKenzie, 1959).
package generate

import (
	"fmt"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/enum"
)

// A Family is a kind of economy that is hard in its own way. The zero Family
// is invalid.
type Family int

const (
	// Exchange has five CES consumers, with elasticities from 0.2 to 3, and no
	// production. Sizes start at 2.
	Exchange Family = iota + 1
	// Complements is a ring of consumers, one for each good. Each owns mostly
	// that good, and wants it and the next, with an elasticity from 0.15 to
	// 0.3. Sizes start at 2.
	Complements
	// Activity has about two activities a good, joint products, and
	// intermediate goods that nobody owns. Many goods end up free and most
	// activities idle, so prices need not be unique. Sizes start at 2.
	Activity
	// Regional has the shape of the 1972 report's economy: smooth and fixed
	// technologies, pollution, and a public good. Sizes start at 3.
	Regional
	// Units is the Exchange, Activity or Regional economy of the same size and
	// seed, as the seed leaves 0, 1 or 2 when divided by 3, with each good's
	// unit scaled by a power of ten from 1e-3 to 1e3. Sizes start at 3.
	Units
	// Trading is a region with five markets of its own that also trades with
	// the world, and is the only family that is not closed. Its size is the
	// number of traded goods, from 2.
	Trading
	// Growth is Ramsey's model with durable capital, and four markets a period.
	// Prices fall up to 1e13-fold over the horizon. Sizes start at 5.
	Growth
	// Generations has overlapping generations that live three periods. Prices rise
	// or fall up to 1e26-fold. Sizes start at 3.
	Generations
	// Regions is a ring of trading regions of very different sizes, with four
	// markets each. Sizes start at 4.
	Regions
	// Chain is a supply chain whose first stages are worth next to nothing, each
	// with an idle backup. Sizes start at 2.
	Chain
	// Applied is calibrated to a balanced benchmark, with nests and taxes, and then
	// has its tax rates shocked. A seed that leaves 1 or 3 when divided by 4 adds
	// equal yield, and 2 or 3 a price floor. Its size is the number of sectors, from 2.
	Applied
	// Bads has wastes whose prices may have either sign, and a public bad. Sizes start at 4.
	Bads
)

var familyNames = enum.Names[Family]{"", "exchange", "complements", "activity", "regional", "units", "trading", "growth", "generations", "regions", "chain", "applied", "bads"}

const (
	// maxMarkets is for the families in which agents touch many markets.
	maxMarkets = 5000
	// maxSparse is for those in which each touches a few.
	maxSparse = 1_000_000
)

// withoutPrices drops the known prices of a family that has them.
func withoutPrices(build func(int, uint64) (*economy.Economy, []float64)) func(int, uint64) *economy.Economy {
	return func(size int, seed uint64) *economy.Economy {
		e, _ := build(size, seed)
		return e
	}
}

var recipes = [...]struct {
	description      string
	minSize, maxSize int
	build            func(size int, seed uint64) *economy.Economy
}{
	Exchange:    {"CES consumers and no production", 2, maxMarkets, exchange},
	Complements: {"A ring of consumers who each want two close complements", 2, maxMarkets, complements},
	Activity:    {"Fixed activities with joint products and intermediate goods", 2, maxMarkets, activity},
	Regional:    {"Smooth and fixed technologies, pollution and a public good", 3, maxMarkets, regional},
	Units:       {"Goods measured in units of very different sizes", 3, maxMarkets, units},
	Trading:     {"A small region that trades raw materials with the world", 2, maxMarkets - 5, trading},
	Growth:      {"Ramsey growth with durable capital", 5, maxSparse, withoutPrices(growth)},
	Generations: {"Overlapping generations", 3, maxSparse, withoutPrices(generations)},
	Regions:     {"A ring of trading regions", 4, maxSparse, regions},
	Chain:       {"A supply chain with idle backups", 2, maxSparse, withoutPrices(chain)},
	Applied:     {"A calibrated economy with nests and taxes, after a change in tax rates", 2, maxMarkets, applied},
	Bads:        {"Wastes that must be treated, used or borne", 4, maxMarkets, bads},
}

// Families lists every family.
func Families() []Family {
	return []Family{Exchange, Complements, Activity, Regional, Units, Trading, Growth, Generations, Regions, Chain, Applied, Bads}
}

// New makes the economy of family f with the given size and seed, up to 5,000
// markets, or a million for Growth, Generations, Regions and Chain. Its name joins the three, as in "regional-30-1".
func New(f Family, size int, seed uint64) (*economy.Economy, error) {
	if _, err := f.MarshalText(); err != nil {
		return nil, fmt.Errorf("unknown family: %w", err)
	}
	recipe := recipes[f]
	if size < recipe.minSize || size > recipe.maxSize {
		return nil, fmt.Errorf("family %s has sizes from %d to %d, not %d", f, recipe.minSize, recipe.maxSize, size)
	}
	e := recipe.build(size, seed)
	e.Name = fmt.Sprintf("%s-%d-%d", f, size, seed)
	e.Description = recipe.description
	e.Source = fmt.Sprintf("Generated: family %s, size %d, seed %d", f, size, seed)
	return e, nil
}

// KnownPrices returns the equilibrium prices of [New]'s economy, by market and with
// sum 1, from a closed form. It is nil unless f is Growth, Generations or Chain and
// the size is valid.
func KnownPrices(f Family, size int, seed uint64) []float64 {
	build := map[Family]func(int, uint64) (*economy.Economy, []float64){Growth: growth, Generations: generations, Chain: chain}[f]
	if build == nil || size < recipes[f].minSize || size > recipes[f].maxSize {
		return nil
	}
	_, prices := build(size, seed)
	sum := 0.0
	for _, price := range prices {
		sum += price
	}
	for i := range prices {
		prices[i] /= sum
	}
	return prices
}

// String returns the family's name in experiment files.
func (f Family) String() string { return familyNames.String(f) }

// MarshalText returns the family's name.
func (f Family) MarshalText() ([]byte, error) { return familyNames.Marshal(f) }

// UnmarshalText reads a family's name, in any letter case.
func (f *Family) UnmarshalText(text []byte) error { return familyNames.Unmarshal(f, text) }

// numbered returns prefix1, prefix2 and so on.
func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = indexed(prefix, i+1)
	}
	return names
}
