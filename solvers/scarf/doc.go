// Package scarf finds the equilibrium of a closed economy by simplicial
// methods, which need no starting point and no derivatives.
//
// [Solver] is Scarf's algorithm as the 1972 report has it. Prices are the
// points of a grid. Each is labelled with the most profitable producer's
// vector, negated, or with demand if no producer makes a profit. A walk from a
// corner of the grid ends at a primitive set, a cluster of neighbouring points
// whose labels combine to give the endowment, and the answer is an average of
// that set.
//
// References:
//   - J. E. Poirier and J. M. Harrington, Use of General Equilibrium in Regional
//     Water Resource Planning, US EPA 16110 FIO, 1972, pp. 49-97.
package scarf
