// Package walk is Scarf's Fundamental Theorem, for any labelling.
//
// The grid is the integer vectors k with sum G and k[i] >= Q[i]. A point on a
// bound is labelled with a unit vector, and any other with a vector that the
// caller chooses. The theorem says that some primitive set ([Set]) has labels
// that form a feasible basis ([Basis]) of Bx = w, and its proof is the walk
// that finds one: bring the newest vertex's label into the basis, replace the
// vertex whose label left, and repeat.
//
// References:
//   - J. E. Poirier and J. M. Harrington, Use of General Equilibrium in Regional
//     Water Resource Planning, US EPA 16110 FIO, 1972, pp. 49-96.
package walk
