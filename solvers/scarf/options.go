package scarf

import (
	"github.com/walraslab/walraslab/internal/enum"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// What a zero Grid and a zero Box mean, on prices and on allocations.
const (
	DefaultGrid = walk.DefaultGrid
	DefaultBox  = walk.DefaultBox
)

// Averaging says how the final primitive set becomes one answer (pp. 96-97).
type Averaging int

const (
	// Barycenter is the plain mean of the vertices. Its error falls as 1/Grid.
	Barycenter Averaging = iota
	// LP is Scarf's linear program, which freezes smooth producers' input mix.
	LP
	// LPLinearized lets the input mix vary, and the weights range more widely.
	LPLinearized
)

var averagingNames = enum.Names[Averaging]{"barycenter", "lp", "lp-linearized"}

func (a Averaging) String() string { return averagingNames.String(a) }

// MarshalText writes the option's value as it stands in files and flags.
func (a Averaging) MarshalText() ([]byte, error) { return averagingNames.Marshal(a) }

// UnmarshalText reads the option's value, in any letter case.
func (a *Averaging) UnmarshalText(text []byte) error { return averagingNames.Unmarshal(a, text) }

// A Boundary is a strategy for the lower bounds of a grid, of prices or of
// allocations (pp. 46, 90, 105). Higher bounds make a shorter walk, but may
// shut out the answer.
//
// The zero Boundary means Fixed if bounds are given, and otherwise Natural, or
// Widen where some coordinate has no natural bound.
type Boundary int

const (
	// Natural keeps to the real limits: 0 for prices, and the export caps for
	// allocations.
	Natural Boundary = iota + 1
	// Fixed keeps to the given bounds, or else to a box round a first answer.
	// A final set that touches a bound above the natural one is no solution.
	Fixed
	// Widen starts as Fixed does, and lowers the bounds that the final set
	// touches until it touches none.
	Widen
	// Refine solves on a coarse grid, then in a box round that answer on a grid
	// about four times finer, widening as needed, and so on.
	Refine
)

var boundaryNames = enum.Names[Boundary]{Natural: "natural", Fixed: "fixed", Widen: "widen", Refine: "refine"}

func (b Boundary) String() string { return boundaryNames.String(b) }

// MarshalText writes the option's value as it stands in files and flags.
func (b Boundary) MarshalText() ([]byte, error) { return boundaryNames.Marshal(b) }

// UnmarshalText reads the option's value, in any letter case.
func (b *Boundary) UnmarshalText(text []byte) error { return boundaryNames.Unmarshal(b, text) }
