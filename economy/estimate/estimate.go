// Package estimate fits a consumer's CES demand to observed prices and purchases.
//
// The share of spending on good j is s_j = b_j p_j^(1-e) / sum_k b_k p_k^(1-e). The
// fit minimises the squared errors in all shares of all observations, so no good
// is left out and purchases of 0 are allowed. Prices are taken as exogenous. The
// standard errors are White's, or with lags Newey and West's.
//
// References:
//   - W. K. Newey and K. D. West, A simple, positive semi-definite, heteroskedasticity
//     and autocorrelation consistent covariance matrix, Econometrica 55(3), 1987.
package estimate

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/walraslab/walraslab/economy"
)

// An Estimate is a CES consumer's tastes, with standard errors.
type Estimate struct {
	Elasticity, ElasticityError float64
	// Goods names the weights, which sum to 1 and depend on the prices' units.
	Goods                 []string
	Weights, WeightErrors []float64
	Observations          int
	// SumOfSquares is that of the errors in shares.
	SumOfSquares float64
}

// Consumer returns one with the estimated tastes, and no endowment.
func (e *Estimate) Consumer(name string) economy.Consumer {
	c := economy.Consumer{Name: name, Form: economy.CES, Elasticity: e.Elasticity, Weights: economy.Bundle{}}
	for j, good := range e.Goods {
		c.Weights[good] = e.Weights[j]
	}
	return c
}

const (
	// leastVariation is the spread in log relative prices that rounding a price to a few digits could explain.
	leastVariation = 1e-6
	// mostCondition is where a covariance matrix has no digit left.
	mostCondition = 1e13
	// stationary is a Gauss-Newton step, in the parameters, that counts as none.
	stationary = 1e-6
)

// A model has the parameters 1-e, then the log of each later weight over the first.
// Log prices are taken from their means, which keeps those two kinds apart.
type model struct {
	logPrices, shares [][]float64 // by observation, then good
	means             []float64
}

// Fit estimates tastes from the data. Lags is the number of earlier observations
// whose errors may go with each one's, as in a time series. The error says why the
// data cannot identify the tastes.
func Fit(d *Data, lags int) (*Estimate, error) {
	if err := d.check(lags); err != nil {
		return nil, err
	}
	m, start := newModel(d)
	if m.variation() < leastVariation {
		return nil, errors.New("relative prices are the same in every observation, so they cannot show an elasticity")
	}
	// With the Gauss-Newton matrix for its Hessian. The step below judges the result.
	result, _ := optimize.Minimize(optimize.Problem{
		Func: func(x []float64) float64 { return m.linearize(x, nil, nil) / 2 },
		Grad: func(gradient, x []float64) { copy(gradient, m.scores(x, nil).sum) },
		Hess: func(a *mat.SymDense, x []float64) { m.scores(x, a) },
	}, start, &optimize.Settings{GradientThreshold: 1e-13, MajorIterations: 500}, &optimize.Newton{})
	if result == nil {
		return nil, errNoMinimum
	}
	a := mat.NewSymDense(len(start), nil)
	g := m.scores(result.X, a)
	var cholesky mat.Cholesky
	var inverse mat.SymDense
	if !cholesky.Factorize(a) || cholesky.Cond() > mostCondition || cholesky.InverseTo(&inverse) != nil {
		return nil, errNoMinimum
	}
	var step mat.VecDense
	if step.MulVec(&inverse, mat.NewVecDense(len(start), g.sum)); !(step.Norm(math.Inf(1)) < stationary*(1+floats.Norm(result.X, math.Inf(1)))) {
		return nil, errNoMinimum
	}
	return m.estimate(d, result.X, g.covariance(&inverse, lags)), nil
}

var errNoMinimum = errors.New("the data cannot identify the tastes: the fit keeps improving as the elasticity or a weight runs off without limit")

func newModel(d *Data) (m *model, start []float64) {
	n, count := len(d.Goods), float64(len(d.Prices))
	m, start = &model{means: make([]float64, n)}, make([]float64, n)
	for t, prices := range d.Prices {
		logs := make([]float64, n)
		for j, price := range prices {
			logs[j] = math.Log(price)
		}
		shares := floats.ScaleTo(make([]float64, n), 1/floats.Sum(d.Spending[t]), d.Spending[t])
		floats.AddScaled(m.means, 1/count, logs)
		floats.Add(start, shares)
		m.logPrices, m.shares = append(m.logPrices, logs), append(m.shares, shares)
	}
	for _, logs := range m.logPrices {
		floats.Sub(logs, m.means)
	}
	for j := n - 1; j >= 0; j-- { // elasticity 1, and the mean shares
		start[j] = math.Log(start[j] / start[0])
	}
	return m, start
}

// variation is the largest departure of a log relative price from its mean.
func (m *model) variation() (largest float64) {
	for _, logs := range m.logPrices {
		largest = max(largest, floats.Max(logs)-floats.Min(logs))
	}
	return largest
}

// softmax sets the shares for exponents x[j] + x[0] logs[j], where the first good's x is 0.
func softmax(shares, x, logs []float64) {
	copy(shares, x)
	shares[0] = 0
	floats.AddScaled(shares, x[0], logs)
	total := floats.LogSumExp(shares)
	for j, exponent := range shares {
		shares[j] = math.Exp(exponent - total)
	}
}

// differentiate sets the Jacobian of softmax.
func differentiate(jacobian *mat.Dense, shares, logs []float64) {
	mean := floats.Dot(shares, logs)
	for j, share := range shares {
		row := jacobian.RawRowView(j)
		floats.ScaleTo(row, -share, shares)
		row[j] += share
		row[0] = share * (logs[j] - mean)
	}
}

// linearize returns the sum of squares, and visits each observation's errors and Jacobian.
func (m *model) linearize(x []float64, jacobian *mat.Dense, visit func(errors []float64)) (sum float64) {
	fitted := make([]float64, len(x))
	for t, logs := range m.logPrices {
		softmax(fitted, x, logs)
		if visit != nil {
			differentiate(jacobian, fitted, logs)
		}
		floats.Sub(fitted, m.shares[t])
		if sum += floats.Dot(fitted, fitted); visit != nil {
			visit(fitted)
		}
	}
	return sum
}

// scores are J'u for each observation, and their sum, which is the gradient.
type scores struct {
	each []*mat.VecDense
	sum  []float64
}

// scores also sets a, unless it is nil, to the sum of J'J.
func (m *model) scores(x []float64, a *mat.SymDense) scores {
	n := len(x)
	g, jacobian := scores{sum: make([]float64, n)}, mat.NewDense(n, n, nil)
	if a != nil {
		a.Zero()
	}
	m.linearize(x, jacobian, func(errors []float64) {
		score := mat.NewVecDense(n, nil)
		score.MulVec(jacobian.T(), mat.NewVecDense(n, errors))
		floats.Add(g.sum, score.RawVector().Data)
		if g.each = append(g.each, score); a != nil {
			a.SymRankK(a, 1, jacobian.T())
		}
	})
	return g
}

// covariance is the sandwich T/(T-1) A^-1 B A^-1, where B sums the scores' products up to some lags apart.
func (g scores) covariance(inverse *mat.SymDense, lags int) *mat.Dense {
	n, count := len(g.sum), float64(len(g.each))
	b := mat.NewSymDense(n, nil)
	for t, score := range g.each {
		b.SymRankOne(b, 1, score)
		for lag := 1; lag <= min(lags, t); lag++ {
			b.RankTwo(b, 1-float64(lag)/float64(lags+1), score, g.each[t-lag])
		}
	}
	var covariance mat.Dense
	covariance.Product(inverse, b, inverse)
	covariance.Scale(count/(count-1), &covariance)
	return &covariance
}

// estimate turns the parameters into tastes. The weights are the shares at prices
// of 1, and their errors follow by the delta method.
func (m *model) estimate(d *Data, x []float64, covariance *mat.Dense) *Estimate {
	n := len(x)
	e := &Estimate{
		Elasticity: 1 - x[0], ElasticityError: math.Sqrt(covariance.At(0, 0)), Goods: d.Goods,
		Weights: make([]float64, n), Observations: len(d.Prices), SumOfSquares: m.linearize(x, nil, nil),
	}
	atOne, jacobian := floats.ScaleTo(make([]float64, n), -1, m.means), mat.NewDense(n, n, nil)
	softmax(e.Weights, x, atOne)
	differentiate(jacobian, e.Weights, atOne)
	for j := range n {
		row := jacobian.RowView(j)
		e.WeightErrors = append(e.WeightErrors, math.Sqrt(max(0, mat.Inner(row, covariance, row))))
	}
	return e
}

func (d *Data) check(lags int) error {
	n, count := len(d.Goods), len(d.Prices)
	switch {
	case n < 2 || n > mostGoods:
		return fmt.Errorf("an estimate needs from 2 to %d goods, not %d", mostGoods, n)
	case count < leastObservations || len(d.Spending) != count:
		return fmt.Errorf("an estimate with standard errors needs prices and spending for at least %d observations, not %d", leastObservations, min(count, len(d.Spending)))
	case lags < 0 || lags >= count:
		return fmt.Errorf("lags must be from 0 to %d, one less than the observations, not %d", count-1, lags)
	}
	bought := make([]float64, n)
	for t, prices := range d.Prices {
		spending := d.Spending[t]
		if len(prices) != n || len(spending) != n || floats.HasNaN(prices) || !(floats.Min(prices) > 0) || math.IsInf(floats.Sum(prices)+floats.Sum(spending), 0) ||
			floats.Min(spending) < 0 || !(floats.Sum(spending) > 0) {
			return fmt.Errorf("observation %d needs a price above 0 for each good, and spending that is never below 0 and not all 0", t+1)
		}
		floats.Add(bought, spending)
	}
	if j := floats.MinIdx(bought); bought[j] == 0 {
		return fmt.Errorf("%q is never bought, so its weight is 0 and has no error; leave it out", d.Goods[j])
	}
	return nil
}
