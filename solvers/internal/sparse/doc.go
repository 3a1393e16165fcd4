// Package sparse solves large sparse linear systems by LU factorization.
//
// It is our own because gonum has no sparse LU, and the fast ones (KLU, SuperLU,
// UMFPACK) need cgo. docs/performance.md compares it with KLU.
//
//   - matrix.go gathers the entries, and notices when their pattern changes.
//   - order.go orders the columns to limit fill, by approximate minimum degree.
//     That depends on the pattern alone, so it is done once.
//   - factor.go is Gilbert and Peierls's left-looking elimination, with
//     threshold partial pivoting. While the pivots of the last factorization
//     stay large enough, it reuses them and the factors' pattern.
//   - solve.go substitutes, and refines the solution.
//
// A Newton system has a few dense rows and columns, for incomes and for the price
// level. They are left to the end, where they cause no fill.
//
// References:
//   - J. R. Gilbert and T. Peierls, Sparse partial pivoting in time proportional
//     to arithmetic operations, SIAM J. Sci. Stat. Comput. 9(5), 1988.
//   - S. C. Eisenstat and J. W. H. Liu, Exploiting structural symmetry in a sparse
//     partial pivoting code, SIAM J. Sci. Comput. 14(1), 1993.
//   - T. A. Davis, J. R. Gilbert, S. I. Larimore and E. G. Ng, A column approximate
//     minimum degree ordering algorithm, ACM Trans. Math. Softw. 30(3), 2004.
package sparse
