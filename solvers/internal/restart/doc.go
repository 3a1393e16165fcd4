// Package restart has the simplicial methods that can start anywhere. Each round
// walks from the last one's answer, on a grid three times finer (rounds.go).
//
// The two methods differ only in how a round walks:
//   - merrill.go is Merrill's method, in Kuhn and MacKinnon's sandwich form, on
//     Scarf's primitive sets with one more coordinate.
//   - variable.go is van der Laan and Talman's, whose simplex starts as one point
//     and gains dimensions as it needs them.
//
// Both use the labels of label.go and the basis of workspace.go, and end at a
// simplex that answer.go reads. Merrill's round takes any other labels too,
// which package cone gives it.
//
// References:
//   - O. H. Merrill, Applications and Extensions of an Algorithm that Computes
//     Fixed Points of Certain Upper Semi-continuous Point to Set Mappings,
//     Ph.D. thesis, University of Michigan, 1972.
//   - H. W. Kuhn and J. G. MacKinnon, Sandwich method for finding fixed points,
//     Journal of Optimization Theory and Applications 17, 1975.
//   - G. van der Laan and A. J. J. Talman, A restart algorithm for computing fixed
//     points without an extra dimension, Mathematical Programming 17, 1979.
package restart
