// Package generate makes test economies of any size from a seed.
//
// A family, a size and a seed give the same economy on every platform and with
// every version of Go, and each economy has an equilibrium. Except in
// [Trading], the size is the number of markets: a public good counts once for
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
)

var familyNames = enum.Names[Family]{"", "exchange", "complements", "activity", "regional", "units", "trading"}

// maxMarkets is the most that [economy.Economy.Check] allows.
const maxMarkets = 5000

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
}

// Families lists every family.
func Families() []Family {
	return []Family{Exchange, Complements, Activity, Regional, Units, Trading}
}

// New makes the economy of family f with the given size and seed, up to 5,000
// markets. Its name joins the three, as in "regional-30-1".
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
		names[i] = fmt.Sprint(prefix, i+1)
	}
	return names
}
