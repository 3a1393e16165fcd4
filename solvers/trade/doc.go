// Package trade solves a region that trades with a larger economy, by turning
// it into a closed economy that any solver can take.
//
// Money becomes a good that nobody consumes. Importing a unit of a good uses
// its world price in money, and exporting a unit yields as much; frictions add
// other inputs to these two activities. An export cap is a stock of licences,
// owned in proportion to money, of which an export uses its money's worth.
//
// References:
//   - J. E. Poirier and J. M. Harrington, Use of General Equilibrium in Regional
//     Water Resource Planning, US EPA 16110 FIO, 1972, pp. 106-111.
package trade
