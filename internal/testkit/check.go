package testkit

import (
	"cmp"
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
)

// Residual is the residual of a result for an economy without frictions. It
// works from the economy's own names and the textbook formulas, slowly.
func Residual(e *economy.Economy, r *solvers.Result) float64 {
	a := audit{Economy: e, prices: bundle(r.Prices), sold: economy.Bundle{}, bought: economy.Bundle{}}
	imports, sum := bundle(r.NetImports), 0.0
	for _, market := range e.Markets() {
		if !(r.Prices.Of(market) >= 0) {
			return math.Inf(1)
		}
		sum += a.prices[market]
	}
	a.fault(math.Abs(sum - 1))
	if len(imports) > 0 {
		a.trade(imports)
	}
	for t, income := range a.incomes(a.worth(imports)) {
		a.consume(e.Consumers[t], income)
	}
	waste, turnover := 0.0, 0.0
	for _, p := range e.Producers {
		waste = max(waste, a.produce(p, r.Levels.Of(p.Name)))
	}
	for market, price := range a.prices {
		sold, bought := a.sold[market], a.bought[market]
		turnover += price * max(sold, bought)
		waste = max(waste, price*(sold-bought))
		if bought > sold {
			a.fault(1 - sold/bought)
		}
	}
	a.fault(waste / turnover)
	return a.worst
}

type audit struct {
	*economy.Economy
	prices, sold, bought economy.Bundle
	worst                float64
}

func bundle(amounts solvers.Amounts) economy.Bundle {
	b := economy.Bundle{}
	for _, amount := range amounts {
		b[amount.Name] = amount.Value
	}
	return b
}

func (a *audit) fault(size float64) {
	if math.IsNaN(size) {
		size = math.Inf(1)
	}
	a.worst = max(a.worst, size)
}

func (a *audit) flow(b economy.Bundle, factor float64) {
	for market, amount := range b {
		a.sold[market] += max(0, amount*factor)
		a.bought[market] += max(0, -amount*factor)
	}
}

func (a *audit) worth(b economy.Bundle) (sum float64) {
	for market, amount := range b {
		sum += amount * a.prices[market]
	}
	return sum
}

// inMarkets restates goods in the markets of the given consumers, without zeros.
func (a *audit) inMarkets(b economy.Bundle, consumers ...economy.Consumer) economy.Bundle {
	markets := economy.Bundle{}
	for good, amount := range b {
		if amount != 0 && !slices.Contains(a.PublicGoods, good) {
			markets[good] = amount
		} else if amount != 0 {
			for _, c := range consumers {
				markets[good+"["+c.Name+"]"] = amount
			}
		}
	}
	return markets
}

func (a *audit) money() (total float64) {
	for _, c := range a.Consumers {
		total += c.Money
	}
	return total
}

func (a *audit) trade(imports economy.Bundle) {
	a.flow(imports, 1)
	spent, volume, rate := 0.0, a.money(), 0.0
	for good, price := range a.World.Prices {
		spent, volume, rate = spent+price*imports[good], volume+price*math.Abs(imports[good]), max(rate, a.prices[good]/price)
	}
	if volume == 0 {
		volume = 1
	}
	a.fault(math.Abs(spent-a.money()) / volume)
	for good, price := range a.World.Prices {
		room := math.Inf(1)
		if limit, ok := a.World.ExportCaps[good]; ok {
			room = (price*imports[good] + limit) / volume
		}
		if rate > 0 {
			a.fault(math.Abs(min(1-a.prices[good]/(rate*price), room)))
		}
	}
}

func (a *audit) incomes(gain float64) []float64 {
	incomes, taxes, government := make([]float64, len(a.Consumers)), 0.0, len(a.Consumers)-1
	for t, c := range a.Consumers {
		share := 1 / float64(len(a.Consumers))
		if a.money() > 0 {
			share = c.Money / a.money()
		}
		gross := share*gain + a.worth(a.inMarkets(c.Endowment, c))
		incomes[t], taxes = gross*(1-c.TaxRate), taxes+gross*c.TaxRate
		if c.Name == a.Government {
			government = t
		}
	}
	incomes[government] += taxes
	return incomes
}

func elasticity(form economy.Form, given float64) float64 {
	if form == economy.CobbDouglas {
		return 1
	}
	return given
}

func (a *audit) consume(c economy.Consumer, income float64) {
	a.flow(a.inMarkets(c.Endowment, c), 1)
	weights, e, free := a.inMarkets(c.Weights, c), elasticity(c.Form, c.Elasticity), 0
	for market := range weights {
		if a.prices[market] == 0 {
			free++
		}
	}
	if free == len(weights) || free > 0 && (e > 1 || e > 0 && income > 0) {
		a.fault(math.Inf(1))
	}
	if income == 0 {
		return
	}
	for market, weight := range weights {
		index := 0.0 // relative to this good's price, to keep the powers in range
		for other, b := range weights {
			if price := a.prices[other]; price > 0 {
				index += b * price * math.Pow(a.prices[market]/price, e)
			}
		}
		a.flow(economy.Bundle{market: weight * income / index}, -1)
	}
}

// produce returns the producer's loss.
func (a *audit) produce(p economy.Producer, level float64) float64 {
	net := p.Net
	if p.Form != economy.Activity {
		var cost float64
		if net, cost = a.cheapest(p); net == nil {
			revenue := a.worth(a.inMarkets(economy.Bundle{p.Output: 1}, a.Consumers...))
			if level != 0 {
				a.fault(math.Inf(1))
			} else if revenue > cost {
				a.fault((revenue - cost) / (revenue + cost))
			}
			return 0
		}
	}
	net = a.inMarkets(net, a.Consumers...)
	a.flow(net, level)
	profit, gross := a.worth(net), 0.0
	for market, amount := range net {
		gross += math.Abs(amount) * a.prices[market]
	}
	if !(level >= 0) {
		a.fault(math.Inf(1))
	} else if profit > 0 {
		a.fault(profit / gross)
	}
	return -profit * level
}

// cheapest returns a smooth producer's net output, or nil if an input is free, and its unit cost.
func (a *audit) cheapest(p economy.Producer) (net economy.Bundle, cost float64) {
	e, scale, paid := elasticity(p.Form, p.Elasticity), cmp.Or(p.Scale, 1), economy.Bundle{}
	least := math.Inf(1)
	for good, b := range p.Inputs {
		if b > 0 {
			paid[good] = a.worth(a.inMarkets(economy.Bundle{good: 1}, a.Consumers...))
			least = min(least, paid[good])
		}
	}
	if least == 0 && e >= 1 {
		return nil, 0
	}
	unit, sum := cmp.Or(least, 1), 0.0
	for good, price := range paid {
		switch b := p.Inputs[good]; {
		case p.Form == economy.CobbDouglas:
			sum += b * math.Log(price/b)
		case math.Abs(1-e) < 1e-9:
			sum += b * math.Log(price)
		default:
			sum += b * math.Pow(price/unit, 1-e)
		}
	}
	if cost = math.Exp(sum); math.Abs(1-e) >= 1e-9 {
		cost = unit * math.Pow(sum, 1/(1-e))
	}
	if least == 0 && e > 0 {
		return nil, cost / scale
	}
	net = economy.Bundle{p.Output: 1}
	for good, price := range paid {
		net[good] -= p.Inputs[good] * math.Pow(cost/price, e) / scale
	}
	return net, cost / scale
}
