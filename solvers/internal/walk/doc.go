// Package walk is Scarf's algorithm, for any labelling: the constructive proof
// of his Fundamental Theorem.
//
// The grid is the integer vectors k with sum G and k[i] >= Q[i]. A point on a
// bound is labelled with a unit vector, and any other with a vector that the
// caller's [Labelling] chooses. The theorem says that some primitive set
// ([Set]) has labels that form a feasible basis ([Basis]) of Bx = w. The walk
// finds one by complementary pivoting. It starts in a corner of the grid, where
// the basis is the identity, and repeats a step of three parts:
//
//  1. Label the newest vertex (walk.go).
//  2. Pivot that label into the basis. The ratio test says which label leaves
//     (basis.go; the arithmetic is in inverse.go).
//  3. Replace the vertex whose label left: the replacement step (set.go).
//
// It ends when the corner's unit vector leaves the basis, or labels a vertex.
//
// Around it, boundary.go chooses the bounds Q and walks again on wider or finer
// grids, and options.go turns a user's choices into that [Plan].
//
// # Rounding error
//
// The proof assumes exact arithmetic and no ties in the ratio test. So w is
// perturbed, tiny pivots are passed over (tolerances.go), the inverse is
// recomputed at intervals, and the final basis is checked afresh (basis.go). A
// walk that still leaves the grid, cycles (cycle.go) or ends on an infeasible
// basis is repeated with other tolerances, and at last is a [NumericalFailure].
//
// # Kernels
//
// Nearly all the work of a pivot is in two kernels. They are written in Go
// (portable.go), and in assembly with the same operations in the same order. They
// round alike too, but for portable Go on amd64, which does not fuse a
// multiplication with an addition. That can change a walk only at a tie closer
// than the perturbation.
//
// References:
//   - H. Scarf with T. Hansen, The Computation of Economic Equilibria, Yale
//     University Press, 1973.
//   - J. E. Poirier and J. M. Harrington, Use of General Equilibrium in Regional
//     Water Resource Planning, US EPA 16110 FIO, 1972, pp. 49-96. Page numbers
//     in this package are the report's.
package walk
