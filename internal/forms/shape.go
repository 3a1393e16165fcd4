// Package forms holds the one functional form that every agent is built from:
// a nest with a constant elasticity of substitution (CES).
//
// A nest combines members, which are goods or other nests. Leontief and
// Cobb-Douglas functions are nests of elasticity 0 and 1, and an elasticity of
// transformation t among outputs (CET) is an elasticity of -t.
//
// [Shape] says what follows from the elasticity alone, for the checks of an
// economy and the solvers' diagnostics. [CES] adds weights, and gives unit costs.
package forms

// A Shape is a nest without its weights. Members counts those with a weight above 0.
type Shape struct {
	Elasticity float64
	Members    int
}

// Costless reports whether the nest's unit cost is 0 when so many members are free.
// From elasticity 1 up, one free member can stand in for the rest.
func (s Shape) Costless(free int) bool {
	return free == s.Members || free > 0 && s.Elasticity >= 1
}

// Unlimited reports whether there is no cheapest mix when so many members are
// free, because more of a free one would always do better.
func (s Shape) Unlimited(free int) bool { return free > 0 && s.Elasticity > 0 }

// Insatiable reports whether a consumer with these tastes has no best choice
// when so many members are free. One who earns nothing is satisfied with
// nothing, unless the free members alone give utility.
func (s Shape) Insatiable(free int, earns bool) bool {
	return free > 0 && (free == s.Members || s.Elasticity > 1 || s.Elasticity > 0 && earns)
}

// Obtainable reports whether the nest can be had when so many members cannot.
// Only above elasticity 1 can the rest replace a member altogether.
func (s Shape) Obtainable(missing int) bool {
	return missing == 0 || s.Elasticity > 1 && missing < s.Members
}
