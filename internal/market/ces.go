package market

import (
	"math"

	"github.com/walraslab/walraslab/economy"
)

// A ces is a way to combine goods, with constant elasticity of substitution e.
// One unit of the combination costs
//
//	exp(logScale) * (sum_k weights_k p_k^(1-e))^(1/(1-e)).
//
// The weights sum to 1, so the limit at e = 1 exists: Cobb-Douglas.
type ces struct {
	e        float64
	goods    []int
	weights  []float64
	logScale float64
}

const (
	// nearOne is how close to 1 an elasticity may come before dividing by 1-e
	// costs too many digits.
	nearOne = 1e-3
	// sumSlack is the rounding allowed in weights that are meant to sum to 1.
	sumSlack = 1e-12
)

func newCES(form economy.Form, elasticity float64, weights Sparse) ces {
	f := ces{e: elasticity, goods: weights.Index, weights: weights.Value}
	sum := 0.0
	for _, b := range f.weights {
		sum += b
	}
	for k := range f.weights {
		f.weights[k] /= sum
	}
	switch r := 1 - elasticity; {
	case form == economy.Leontief:
		f.e, f.logScale = 0, math.Log(sum)
	case form == economy.CobbDouglas:
		f.e = 1
		for _, b := range f.weights {
			f.logScale -= b * math.Log(b)
		}
	case r != 0 && (math.Abs(r) >= nearOne || math.Abs(sum-1) > sumSlack):
		f.logScale = math.Log(sum) / r
	}
	return f
}

// curved reports whether spending shares need powers of prices.
func (f *ces) curved() bool { return f.e != 0 && f.e != 1 }

// dominant returns the log of the price whose power is largest, leaving out
// free goods. Powers taken relative to it cannot overflow.
func (f *ces) dominant(logs []float64) float64 {
	best := math.NaN()
	for _, i := range f.goods {
		if l := logs[i]; !math.IsInf(l, -1) && !((1-f.e)*(l-best) <= 0) {
			best = l
		}
	}
	return best
}

// logIndex returns the log of the unit cost before scaling, given log prices.
func (f *ces) logIndex(logs []float64) float64 {
	r, sum := 1-f.e, 0.0
	free := f.freeGoods(logs)
	if free == len(f.goods) || free > 0 && r <= 0 {
		return math.Inf(-1)
	}
	if r == 0 {
		return Sparse{f.goods, f.weights}.Dot(logs)
	}
	base := f.dominant(logs)
	if math.Abs(r) < nearOne {
		for k, i := range f.goods {
			sum += f.weights[k] * math.Expm1(r*(logs[i]-base))
		}
		return base + math.Log1p(sum)/r
	}
	for k, i := range f.goods {
		sum += f.weights[k] * math.Exp(r*(logs[i]-base))
	}
	return base + math.Log(sum)/r
}

// freeGoods counts the goods whose price is zero.
func (f *ces) freeGoods(logs []float64) int {
	free := 0
	for _, i := range f.goods {
		if math.IsInf(logs[i], -1) {
			free++
		}
	}
	return free
}

// insatiable reports whether a consumer has no best choice when so many of the
// goods are free.
func (f *ces) insatiable(free int, earns bool) bool {
	return free > 0 && (free == len(f.goods) || f.e > 1 || f.e > 0 && earns)
}

// substitute returns the same form after each good i is replaced by into[i],
// whose price times exp(logUnits[i]) is the old good's.
func (f *ces) substitute(t *tally, into []int, logUnits []float64) ces {
	level := f.logIndex(logUnits)
	for k, i := range f.goods {
		t.add(into[i], f.weights[k]*math.Exp((1-f.e)*(logUnits[i]-level)))
	}
	v := t.take()
	return ces{e: f.e, goods: v.Index, weights: v.Value, logScale: f.logScale + level}
}
