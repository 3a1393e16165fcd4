package forms

import "math"

// A CES is a nest whose members are numbered. At their prices p, one unit costs
//
//	exp(LogScale) * (sum_k Weights_k p_k^(1-E))^(1/(1-E)).
//
// Unless E is 0 the weights sum to 1, so that the limit at E = 1 exists. It is
// exp(LogScale) * prod_k p_k^Weights_k.
type CES struct {
	E        float64
	Members  []int
	Weights  []float64
	LogScale float64
}

const (
	// NearOne is how close to 1 an elasticity may come before dividing by 1-E
	// costs more than three digits.
	NearOne = 1e-3
	// MaxExponent keeps a power, times any sensible weight, within float64's range.
	MaxExponent = 200
	// sumRounding is the rounding error allowed in weights that are meant to sum to 1.
	sumRounding = 1e-12
)

// NewCES returns the nest whose unit cost is (sum_k b_k p_k^(1-e))^(1/(1-e)).
// It keeps the slices, and rescales the weights b in place.
func NewCES(e float64, members []int, b []float64) CES {
	f := CES{E: e, Members: members, Weights: b}
	sum := rescale(b)
	// Near 1, the power 1/(1-e) would blow a rounding error in the sum up into a scale.
	if r := 1 - e; r != 0 && (math.Abs(r) >= NearOne || math.Abs(sum-1) > sumRounding) {
		f.LogScale = math.Log(sum) / r
	}
	return f
}

// NewCobbDouglas returns the nest whose unit cost is prod_k (p_k/b_k)^b_k,
// once the shares b have been rescaled in place to sum to 1.
func NewCobbDouglas(members []int, b []float64) CES {
	f := CES{E: 1, Members: members, Weights: b}
	rescale(b)
	for _, share := range b {
		f.LogScale -= share * math.Log(share)
	}
	return f
}

// rescale makes weights sum to 1, and returns their former sum.
func rescale(weights []float64) (sum float64) {
	for _, b := range weights {
		sum += b
	}
	for k := range weights {
		weights[k] /= sum
	}
	return sum
}

// Shape returns the nest without its weights.
func (f *CES) Shape() Shape { return Shape{f.E, len(f.Members)} }

// Curved reports whether the members' shares of the cost need powers of prices.
func (f *CES) Curved() bool { return f.E != 0 && f.E != 1 }

// Free counts the members whose log price is minus infinity.
func (f *CES) Free(logs []float64) (count int) {
	for _, i := range f.Members {
		if math.IsInf(logs[i], -1) {
			count++
		}
	}
	return count
}

// Leading returns the log price whose power p^(1-E) is largest, leaving out free
// members. Powers taken relative to it cannot overflow.
func (f *CES) Leading(logs []float64) float64 {
	leading := math.NaN()
	for _, i := range f.Members {
		if math.IsInf(logs[i], -1) {
			continue
		}
		if math.IsNaN(leading) || (1-f.E)*(logs[i]-leading) > 0 {
			leading = logs[i]
		}
	}
	return leading
}

// LogIndex returns the log of the unit cost, less LogScale, from log prices.
// It is accurate at any elasticity and any range of prices.
func (f *CES) LogIndex(logs []float64) float64 {
	if f.Shape().Costless(f.Free(logs)) {
		return math.Inf(-1)
	}
	r, sum := 1-f.E, 0.0
	if r == 0 {
		for k, i := range f.Members {
			sum += f.Weights[k] * logs[i]
		}
		return sum
	}
	base := f.Leading(logs)
	if math.Abs(r) < NearOne { // the powers are all near 1, so sum their differences from it
		for k, i := range f.Members {
			sum += f.Weights[k] * math.Expm1(r*(logs[i]-base))
		}
		return base + math.Log1p(sum)/r
	}
	for k, i := range f.Members {
		sum += f.Weights[k] * math.Exp(r*(logs[i]-base))
	}
	return base + math.Log(sum)/r
}
