package solvers

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/enum"
	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/start"
)

// A Start says at which prices a search begins. Scarf's algorithm, which begins
// in a corner, ignores it. A bad's price always begins at 0. The zero Start is the default.
type Start struct {
	Rule StartRule
	// Seed is for RandomStart.
	Seed uint64
	// Prices, in place of a Rule, are by market and above 0. A market left out has
	// its default, scaled to go with them.
	Prices map[string]float64
}

// A StartRule is a way to choose starting prices.
type StartRule int

const (
	// DefaultStart is the reference prices, or else prices made from endowments
	// and unit costs, which do not depend on the goods' units.
	DefaultStart StartRule = iota
	// EqualStart is the same price in every market.
	EqualStart
	// RandomStart multiplies each default price by a factor from 1/4 to 4.
	RandomStart
)

var startRuleNames = enum.Names[StartRule]{"default", "equal", "random"}

func (r StartRule) String() string { return startRuleNames.String(r) }

// MarshalText writes the option's value as it stands in files and flags.
func (r StartRule) MarshalText() ([]byte, error) { return startRuleNames.Marshal(r) }

// UnmarshalText reads the option's value, in any letter case.
func (r *StartRule) UnmarshalText(text []byte) error { return startRuleNames.Unmarshal(r, text) }

// Check reports what is wrong with the start, for an economy that has passed its own Check.
func (s Start) Check(e *economy.Economy) error {
	if len(s.Prices) == 0 {
		return s.check(nil)
	}
	return s.check(market.New(e))
}

func (s Start) check(system *market.System) error {
	if _, err := s.Rule.MarshalText(); err != nil {
		return fmt.Errorf("start: %w", err)
	}
	if len(s.Prices) == 0 {
		return nil
	}
	if s.Rule != DefaultStart {
		return fmt.Errorf("start_prices takes the place of start %v; give only one", s.Rule)
	}
	markets := make(map[string]market.Kind, len(system.Markets))
	for i, name := range system.Markets {
		markets[name] = system.Kinds[i]
	}
	var mistakes []error
	for _, name := range slices.Sorted(maps.Keys(s.Prices)) {
		kind, known := markets[name]
		switch price := s.Prices[name]; {
		case !known || kind == market.Room:
			mistakes = append(mistakes, fmt.Errorf("start_prices names %q, which is not a market%v", name, text.Hint(name, system.Markets[:system.Shown()])))
		case kind != market.Good:
			mistakes = append(mistakes, fmt.Errorf("start_prices names the bad %q, whose start cannot be chosen", name))
		case !(price > 0) || math.IsInf(price, 1):
			mistakes = append(mistakes, fmt.Errorf("start_prices has %g for %q, and it must be a finite number above 0", price, name))
		}
	}
	return errors.Join(mistakes...)
}

func (s Start) choice() start.Choice {
	return start.Choice{Equal: s.Rule == EqualStart, Random: s.Rule == RandomStart, Seed: s.Seed, Given: s.Prices}
}
