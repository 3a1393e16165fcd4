package trade

import "github.com/walraslab/walraslab/internal/enum"

// Directions says how the model learns which goods the region imports and
// which it exports. Without friction a good's two activities cancel, so
// Scarf's walk cannot be given both (pp. 108-110).
type Directions int

const (
	// Free needs no directions: goods that trade without friction merge with
	// money, unless their cap turns out to bind.
	Free Directions = iota
	// Given takes them from [Model.Flows].
	Given
	// Enumerate tries the 2^k choices for k traded goods until one holds.
	Enumerate
	// Allocation takes them from a crude run of the allocation model, as the
	// report advises (p. 111), and flips those that prove wrong.
	Allocation
)

var directionsNames = enum.Names[Directions]{"free", "given", "enumerate", "allocation"}

func (d Directions) String() string { return directionsNames.String(d) }

// MarshalText writes the option's value as it stands in files and flags.
func (d Directions) MarshalText() ([]byte, error) { return directionsNames.Marshal(d) }

// UnmarshalText reads the option's value, in any letter case.
func (d *Directions) UnmarshalText(text []byte) error { return directionsNames.Unmarshal(d, text) }

// A Flow is the direction in which one good is traded. The zero Flow is invalid.
type Flow int

const (
	Import Flow = iota + 1 // the region buys the good
	Export                 // the region sells the good
)

var flowNames = enum.Names[Flow]{Import: "import", Export: "export"}

func (f Flow) String() string { return flowNames.String(f) }

// MarshalText writes "import" or "export".
func (f Flow) MarshalText() ([]byte, error) { return flowNames.Marshal(f) }

// UnmarshalText reads "import" or "export", in any letter case.
func (f *Flow) UnmarshalText(text []byte) error { return flowNames.Unmarshal(f, text) }
