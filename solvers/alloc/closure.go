package alloc

import "github.com/walraslab/walraslab/internal/enum"

// A Closure says who pays when an allocation has a consumer sell more of a
// good than they hold, so that the shortfall must be bought at home.
type Closure int

const (
	// Funded has the seller pay, at home prices. Markets clear, and the answer
	// converges to the trade model's.
	Funded Closure = iota
	// Report has nobody pay, as in 1972. Demand then exceeds supply however
	// fine the grid. It exists to reproduce the report's tables.
	Report
)

var closureNames = enum.Names[Closure]{"funded", "report"}

func (c Closure) String() string { return closureNames.String(c) }

// MarshalText writes the option's value as it stands in files and flags.
func (c Closure) MarshalText() ([]byte, error) { return closureNames.Marshal(c) }

// UnmarshalText reads the option's value, in any letter case.
func (c *Closure) UnmarshalText(text []byte) error { return closureNames.Unmarshal(c, text) }
