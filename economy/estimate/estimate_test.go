package estimate_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy/estimate"
)

// simulate draws a consumer with weights 0.5, 0.3 and 0.2, whose spending has the given relative noise.
func simulate(random *rand.Rand, observations int, elasticity, noise float64) *estimate.Data {
	d := &estimate.Data{Goods: []string{"x", "y", "z"}}
	for range observations {
		var prices, spending []float64
		for _, weight := range []float64{0.5, 0.3, 0.2} {
			p := math.Exp(0.4 * random.NormFloat64())
			prices, spending = append(prices, p), append(spending, weight*math.Pow(p, 1-elasticity)*(1+noise*random.NormFloat64()))
		}
		d.Prices, d.Spending = append(d.Prices, prices), append(d.Spending, spending)
	}
	return d
}

func ExampleFit() {
	e, err := estimate.Fit(simulate(rand.New(rand.NewPCG(1, 1)), 20, 0.6, 0), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f\n", e.Elasticity, e.Weights)
	// Output: 0.6000 [0.5000 0.3000 0.2000]
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials = 1000
	random, covered := rand.New(rand.NewPCG(1, 2)), 0
	for range trials {
		e, err := estimate.Fit(simulate(random, 100, 1.7, 0.05), 0)
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(e.Elasticity-1.7) < 1.96*e.ElasticityError {
			covered++
		}
	}
	if t.Log(covered); covered < 925 || covered > 975 { // 3.6 standard deviations
		t.Errorf("the 95%% interval covers the elasticity %d times in %d", covered, trials)
	}
}

func TestPricesThatNeverChangeGiveNoNumber(t *testing.T) {
	d := simulate(rand.New(rand.NewPCG(1, 3)), 30, 2, 0.05)
	for k := range d.Prices {
		d.Prices[k] = []float64{float64(k + 1), 2 * float64(k+1), 3 * float64(k+1)}
	}
	if e, err := estimate.Fit(d, 0); err == nil {
		t.Errorf("got %+v", e)
	}
}

func TestATotalIsNotAnObservation(t *testing.T) {
	path := filepath.Join(t.TempDir(), "survey.csv")
	if err := os.WriteFile(path, []byte("year,price.x,price.y,spending.x,spending.y\n1,1,1,7,3\n2,1,2,6,4\n3,2,1,8,2\nall,4,4,21,9\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := estimate.Load(path); err == nil || !strings.Contains(err.Error(), "A5") {
		t.Errorf("got %v", err)
	}
}
