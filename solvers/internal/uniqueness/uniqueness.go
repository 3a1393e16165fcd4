// Package uniqueness says what one equilibrium shows about the others: whether it
// lies in a continuum, and its index.
//
// The indices of an economy's regular equilibria sum to +1, so one of index -1
// proves that there are at least two more.
package uniqueness

import (
	"context"
	"fmt"

	"github.com/walraslab/walraslab/solvers/internal/interior"
	"github.com/walraslab/walraslab/solvers/internal/market"
)

// A Finding is what holds near an equilibrium.
type Finding struct {
	// Index is +1 or -1, or 0 if the equilibrium is not regular.
	Index int
	// Loose names a market whose price is not unique, if there is one.
	Loose string
	// OtherTrade says that other net imports would do at the same prices.
	OtherTrade bool
}

// Examine examines an equilibrium, with its trade if it has any.
func Examine(ctx context.Context, s *market.System, a market.Answer) Finding {
	v := Near(s, a)
	regularity := interior.Examine(ctx, v.Closed, v.Close(a))
	if regularity.Loose != market.None {
		return Finding{Loose: v.Closed.Markets[regularity.Loose]}
	}
	return Finding{Index: regularity.Index, OtherTrade: a.NetImports != nil && otherTrade(ctx, s, a)}
}

// HasIndexTheorem reports whether a system's indices must sum to +1. Under equal
// yield they need not: a yield is usually raised at two rates, or at none.
func HasIndexTheorem(s *market.System) bool { return len(s.Yields) == 0 }

// TradeNotUnique is the warning for [Finding.OtherTrade].
const TradeNotUnique = "equilibrium net imports are not unique: others clear every market at the same prices"

// OthersExist is the warning for an index of -1.
const OthersExist = "this equilibrium has index -1, so there are at least three equilibria, " +
	"and its response to a change may be the opposite of the others'; solve --all seeks them"

// PricesNotUnique is the warning for [Finding.Loose].
func PricesNotUnique(market string) string {
	return fmt.Sprintf("equilibrium prices are not unique: that of %s can move against the others", market)
}

// Warnings says what an equilibrium proves about others.
func Warnings(ctx context.Context, s *market.System, a market.Answer) []string {
	switch f := Examine(ctx, s, a); {
	case f.Loose != "":
		return []string{PricesNotUnique(f.Loose)}
	case f.Index < 0 && HasIndexTheorem(s):
		return []string{OthersExist}
	case f.OtherTrade:
		return []string{TradeNotUnique}
	}
	return nil
}
