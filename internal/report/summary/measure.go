package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/walraslab/walraslab/harness"
)

// A Measure is a cost of a run: less is better.
type Measure int

const (
	PriceError Measure = iota
	AllocationError
	Residual
	Steps
	Seconds
	Evaluations
)

// Rounding is the error below which an answer is exact for our purposes.
// Smaller errors are noise, and are neither fitted nor compared.
const Rounding = 1e-13

func (m Measure) String() string {
	return [...]string{"price error", "allocation error", "residual", "steps", "time", "evaluations"}[m]
}

// Of is the run's measure, or NaN.
func (m Measure) Of(r *Run) float64 {
	return [...]float64{r.priceError, r.allocationError, r.residual, r.steps, r.seconds, r.evaluations}[m]
}

// Least is the smallest value that means something. It stands in for 0 in
// ratios and on log axes.
func (m Measure) Least() float64 {
	return [...]float64{1e-16, 1e-16, 1e-16, 1, 1e-7, 1}[m]
}

// cost is the run's measure, at least Least, and infinite for a failure.
func (m Measure) cost(r *Run) float64 {
	if r.Failed() {
		return math.Inf(1)
	}
	return max(m.Of(r), m.Least())
}

// Median is the median cost of some runs. It is infinite if half of them
// failed, and NaN if the measure applies to none.
func (m Measure) Median(runs []*Run) float64 { return median(each(runs, m.cost)) }

// Typical is the median over the runs that gave an answer.
func (m Measure) Typical(runs []*Run) float64 {
	return median(each(where(runs, (*Run).Answered), m.Of))
}

func (m Measure) applies(runs []*Run) bool {
	return slices.ContainsFunc(runs, func(r *Run) bool { return r.Answered() && !math.IsNaN(m.Of(r)) })
}

// Accuracy is the best measure of error that the study has.
func (s *Study) Accuracy() Measure {
	if PriceError.applies(s.Runs) {
		return PriceError
	}
	return Residual
}

// Work is steps if they can be compared, and otherwise time: a step of one
// solver is nothing like a step of another.
func Work(runs []*Run) Measure {
	if len(distinct(where(runs, (*Run).tried), func(r *Run) harness.Setting { return r.Method.Options.Get("solver") })) > 1 {
		return Seconds
	}
	return Steps
}

// Count is evaluations, which mean the same for every method, or steps in a result that has none.
func Count(runs []*Run) Measure {
	if Evaluations.applies(runs) {
		return Evaluations
	}
	return Steps
}

// median ignores NaN, and is NaN if nothing is left.
func median(xs []float64) float64 {
	xs = slices.DeleteFunc(slices.Clone(xs), math.IsNaN)
	if len(xs) == 0 {
		return math.NaN()
	}
	slices.Sort(xs)
	return (xs[(len(xs)-1)/2] + xs[len(xs)/2]) / 2
}

// ratioMedian is the median on a log scale, so that a to b and b to a agree.
func ratioMedian(ratios []float64) float64 { return math.Exp(median(each(ratios, math.Log))) }

// A Fit is y = Factor × x^Slope, by least squares on the logarithms.
type Fit struct {
	Factor, Slope float64
	// Spread is the slope's standard error.
	Spread float64
}

// fitPower needs three values of x, the largest at least twice the smallest:
// over a narrower range a slope is only luck.
func fitPower(xs, ys []float64) (Fit, bool) {
	if len(distinct(xs, same)) < 3 || slices.Max(xs) < 2*slices.Min(xs) {
		return Fit{}, false
	}
	xs, ys = each(xs, math.Log), each(ys, math.Log)
	intercept, slope := stat.LinearRegression(xs, ys, nil, false)
	var squares float64
	for i, x := range xs {
		squares += math.Pow(ys[i]-intercept-slope*x, 2)
	}
	n := float64(len(xs))
	return Fit{math.Exp(intercept), slope, math.Sqrt(squares / (n - 2) / (stat.Variance(xs, nil) * (n - 1)))}, true
}
