// Package linear solves the linear systems of Newton's method on an economy.
//
// An economy's Jacobian is a diagonal plus one outer product for each agent
// and nest. A [Matrix] records it in that form (matrix.go). A [System] adds the
// producers' rows and columns and the price normalisation (system.go), and
// factors the whole in whichever of three ways suits its pattern:
//
//   - dense.go eliminates the producers and factors the rest by dense LU;
//   - woodbury.go uses the Woodbury identity, for exchange with few consumers;
//   - sparse.go keeps each large outer product as one more unknown, and factors
//     by sparse LU.
//
// vector.go has the sparse vectors that all of these are made of.
package linear
