// Package harness turns an experiment file into a plan, the plan into runs,
// and each run into a row of results.
//
// An experiment is cases times methods times whatever either sweeps. A run's
// row holds its status, its cost, its distance from an exact equilibrium and
// the answer itself. A method that fails, runs out of time or does not suit
// the case still gives a row, which says why.
package harness
