package market

import (
	"math"

	"github.com/walraslab/walraslab/economy"
)

// A CES is a way to combine goods, with constant elasticity of substitution e.
// One unit of the combination costs
//
//	exp(logScale) * (sum_k weights_k p_k^(1-e))^(1/(1-e)).
//
// The weights sum to 1, so the limit at e = 1 exists: Cobb-Douglas.
type CES struct {
	E        float64
	Goods    []int
	Weights  []float64
	LogScale float64
}

const (
	// NearOne is how close to 1 an elasticity may come before dividing by 1-e
	// costs too many digits.
	NearOne = 1e-3
	// sumSlack is the rounding allowed in weights that are meant to sum to 1.
	sumSlack = 1e-12
)

func newCES(form economy.Form, elasticity float64, weights Sparse) CES {
	f := CES{E: elasticity, Goods: weights.Index, Weights: weights.Value}
	sum := 0.0
	for _, b := range f.Weights {
		sum += b
	}
	for k := range f.Weights {
		f.Weights[k] /= sum
	}
	switch r := 1 - elasticity; {
	case form == economy.Leontief:
		f.E, f.LogScale = 0, math.Log(sum)
	case form == economy.CobbDouglas:
		f.E = 1
		for _, b := range f.Weights {
			f.LogScale -= b * math.Log(b)
		}
	case r != 0 && (math.Abs(r) >= NearOne || math.Abs(sum-1) > sumSlack):
		f.LogScale = math.Log(sum) / r
	}
	return f
}

// curved reports whether spending shares need powers of prices.
func (f *CES) curved() bool { return f.E != 0 && f.E != 1 }

// dominant returns the log of the price whose power is largest, leaving out
// free goods. Powers taken relative to it cannot overflow.
func (f *CES) dominant(logs []float64) float64 {
	best := math.NaN()
	for _, i := range f.Goods {
		if l := logs[i]; !math.IsInf(l, -1) && !((1-f.E)*(l-best) <= 0) {
			best = l
		}
	}
	return best
}

// logIndex returns the log of the unit cost before scaling, given log prices.
func (f *CES) logIndex(logs []float64) float64 {
	r, sum := 1-f.E, 0.0
	free := f.freeGoods(logs)
	if free == len(f.Goods) || free > 0 && r <= 0 {
		return math.Inf(-1)
	}
	if r == 0 {
		return Sparse{f.Goods, f.Weights}.Dot(logs)
	}
	base := f.dominant(logs)
	if math.Abs(r) < NearOne {
		for k, i := range f.Goods {
			sum += f.Weights[k] * math.Expm1(r*(logs[i]-base))
		}
		return base + math.Log1p(sum)/r
	}
	for k, i := range f.Goods {
		sum += f.Weights[k] * math.Exp(r*(logs[i]-base))
	}
	return base + math.Log(sum)/r
}

// freeGoods counts the goods whose price is zero.
func (f *CES) freeGoods(logs []float64) int {
	free := 0
	for _, i := range f.Goods {
		if math.IsInf(logs[i], -1) {
			free++
		}
	}
	return free
}

// insatiable reports whether a consumer has no best choice when so many of the
// goods are free.
func (f *CES) insatiable(free int, earns bool) bool {
	return free > 0 && (free == len(f.Goods) || f.E > 1 || f.E > 0 && earns)
}

// substitute returns the same form after each good i is replaced by into[i],
// whose price times exp(logUnits[i]) is the old good's.
func (f *CES) substitute(t *Tally, into []int, logUnits []float64) CES {
	level := f.logIndex(logUnits)
	for k, i := range f.Goods {
		t.Add(into[i], f.Weights[k]*math.Exp((1-f.E)*(logUnits[i]-level)))
	}
	v := t.Take()
	return CES{E: f.E, Goods: v.Index, Weights: v.Value, LogScale: f.LogScale + level}
}
