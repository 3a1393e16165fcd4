// Package interior solves the complementarity problem of package market by
// Newton's method, with exact derivatives.
//
// An equilibrium has price*surplus = 0 in each market and level*loss = 0 for each
// producer, with all four at least 0. Three phases approach it from the interior,
// where every price and level is above 0, and a fourth lands on it.
//
//  1. Mehrotra's predictor-corrector (mehrotra.go) drives all those products to 0
//     together. It is quick to tell which goods are free and which producers idle,
//     but blind to a market whose value is below the products' common size.
//  2. Newton's method in logarithms (logarithmic.go) weighs each market on its own
//     scale. It takes over when the products have vanished and some small market
//     is still wrong. It goes first where the start is good and values differ
//     widely: in a calibrated economy, and in a large sparse one. Whichever of
//     phases 1 and 2 goes first, the other starts afresh if it fails.
//  3. A homotopy (homotopy.go) follows the products' path by its length, round
//     any turns. It is slow and sure, and for callers to try when the others fail.
//  4. The active-set finish (activeset.go) starts from any of these, once the
//     errors are small. It sets free prices and idle levels to exactly 0, takes
//     Newton steps on the rest, and mends the active set where it proves wrong.
//
// Every step solves one linear system, which newton_system.go sets up. method.go
// keeps the best answer of all attempts. free_goods.go says which prices cannot be
// 0, index.go tells a regular equilibrium from one of a continuum, and program.go
// solves the convex program of package cone with the same steps.
//
// Tax revenue is not iterated on: each evaluation derives it exactly.
//
// References:
//   - S. Mehrotra, On the implementation of a primal-dual interior point
//     method, SIAM Journal on Optimization 2(4), 1992.
//   - C. T. Kelley and D. E. Keyes, Convergence analysis of pseudo-transient
//     continuation, SIAM Journal on Numerical Analysis 35(2), 1998.
//   - E. L. Allgower and K. Georg, Numerical Continuation Methods, Springer, 1990.
package interior
