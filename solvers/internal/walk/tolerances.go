package walk

// tolerances keep the ratio test sound under degeneracy and rounding error.
type tolerances struct {
	// perturbation is added to each row of w, times the row's scale and a
	// factor from 1 to 2 of its own (Charnes's method). Real economies own none
	// of many goods, so without it the ratio test ties and the walk cycles.
	perturbation float64
	// leastPivot is the share of a column's largest entry below which an entry
	// is taken for rounding error.
	leastPivot float64
}

// defaultTolerances lie between rounding error, which reaches about 1e-12 by
// the time that the inverse is recomputed, and the relative difference between
// neighbouring labels, which is about 1 over the grid's sum.
var defaultTolerances = tolerances{perturbation: 1e-9, leastPivot: 1e-9}

// retryTolerances are tried in turn after a [NumericalFailure].
var retryTolerances = []tolerances{
	// The walk may have passed over a true pivot, as it can where labels differ
	// by little and their entries by much.
	{perturbation: 1e-9, leastPivot: 1e-14},
	// Or rounding error outweighed the perturbation, in a nearly singular basis.
	{perturbation: 1e-7, leastPivot: 1e-11},
	{perturbation: 1e-5, leastPivot: 1e-9},
}
