package solvers

import "github.com/walraslab/walraslab/internal/enum"

// A Status says what became of a search. The zero Status is Failed.
type Status int

const (
	Failed          Status = iota // the method broke down, or its answer is not an equilibrium
	Solved                        // the residual is within the tolerance
	Approximate                   // a grid method ended normally
	OnBoundary                    // the final set touches a false bound, so it is no solution
	WrongDirections               // a good should be traded the other way
	Unbounded                     // some production is profitable without limit
	StepLimit                     // the method used all the steps allowed
	Timeout                       // the context's deadline passed
	Skipped                       // in an experiment, the method does not suit the case
)

var statusNames = enum.Names[Status]{"failed", "solved", "approximate", "on-boundary", "wrong-directions", "unbounded", "step-limit", "timeout", "skipped"}

// Usable reports whether the status comes with an answer: Solved or Approximate.
func (s Status) Usable() bool { return s == Solved || s == Approximate }

// String returns the status as results spell it, such as "on-boundary".
func (s Status) String() string { return statusNames.String(s) }

// MarshalText implements [encoding.TextMarshaler].
func (s Status) MarshalText() ([]byte, error) { return statusNames.Marshal(s) }

// UnmarshalText implements [encoding.TextUnmarshaler], in any letter case.
func (s *Status) UnmarshalText(text []byte) error { return statusNames.Unmarshal(s, text) }
