package forms

import (
	"math"
	"testing"
)

func unitCost(f CES, prices ...float64) float64 {
	logs := make([]float64, len(prices))
	for i, p := range prices {
		logs[i] = math.Log(p)
	}
	return math.Exp(f.LogScale + f.LogIndex(logs))
}

func TestUnitCostsMatchTheirClosedForms(t *testing.T) {
	pair := []int{0, 1}
	for name, c := range map[string]struct {
		form CES
		want float64
	}{
		"fixed proportions": {NewCES(0, pair, []float64{2, 3}), 2*4 + 3*9},
		"complements":       {NewCES(0.5, pair, []float64{2, 3}), math.Pow(2*2+3*3, 2)},
		"substitutes":       {NewCES(2, pair, []float64{2, 3}), 1 / (2.0/4 + 3.0/9)},
		"transformation":    {NewCES(-1, pair, []float64{0.5, 0.5}), math.Sqrt((16 + 81) / 2.0)},
		"near 1":            {NewCES(1+1e-13, pair, []float64{0.5, 0.5}), 6},
		"elasticity 1000":   {NewCES(1000, pair, []float64{1, 1}), 4},
		"Cobb-Douglas":      {NewCobbDouglas(pair, []float64{1, 1}), 12},
	} {
		if got := unitCost(c.form, 4, 9); math.Abs(got/c.want-1) > 1e-13 {
			t.Errorf("%s: unit cost %v, want %v", name, got, c.want)
		}
	}
}

// Costless and Obtainable are the limits of the unit cost as a price nears 0 and infinity.
func TestShapeIsTheLimitOfTheCost(t *testing.T) {
	for _, e := range []float64{0, 0.5, 1, 2} {
		f := NewCES(e, []int{0, 1}, []float64{0.5, 0.5})
		if cheap := unitCost(f, 1e-200, 1) < 1e-50; cheap != f.Shape().Costless(1) {
			t.Errorf("elasticity %v: Costless is %v", e, !cheap)
		}
		if bounded := unitCost(f, 1e200, 1) < 1e50; bounded != f.Shape().Obtainable(1) {
			t.Errorf("elasticity %v: Obtainable is %v", e, !bounded)
		}
	}
}
