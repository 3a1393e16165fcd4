package testkit

import (
	"math"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/solvers"
)

// Residual is the residual of a result for an economy without frictions. It
// works from the economy's own names and the textbook formulas, slowly.
func Residual(e *economy.Economy, r *solvers.Result) float64 { return check(e, r, false) }

// LocalResidual is likewise the local residual. It makes no allowance for
// equilibria that only tiny prices can state.
func LocalResidual(e *economy.Economy, r *solvers.Result) float64 { return check(e, r, true) }

// An audit works in the clean form: a public bad is room below the tolerance, at a price above 0.
type audit struct {
	*economy.Economy
	result *solvers.Result
	local  bool
	// kinds has "bad", "public" or "public bad" for each good that is not private.
	kinds                map[string]string
	prices, sold, bought economy.Bundle
	// incomes are by consumer, and tolerated the tolerances of those who bear each bad.
	incomes, tolerated economy.Bundle
	// worst is the largest relative fault, and waste the largest to be weighed by turnover.
	worst, waste float64
}

func check(e *economy.Economy, r *solvers.Result, local bool) float64 {
	a := &audit{
		Economy: e, result: r, local: local, kinds: map[string]string{}, prices: bundle(r.Prices),
		sold: economy.Bundle{}, bought: economy.Bundle{}, incomes: economy.Bundle{}, tolerated: economy.Bundle{},
	}
	for kind, goods := range map[string][]string{"bad": e.Bads, "public": e.PublicGoods, "public bad": e.PublicBads} {
		for _, good := range goods {
			a.kinds[good] = kind
		}
	}
	if !a.readPrices() {
		return math.Inf(1)
	}
	imports := bundle(r.NetImports)
	if len(imports) > 0 {
		a.trade(imports)
	}
	for good, basket := range e.PriceFloors {
		price, floor, idle := a.prices[good], a.worth(basket), r.Unemployment.Of(good)
		a.fault(max(math.Abs(min(idle, (price-floor)/(price+floor))), idle-1))
	}
	levels := bundle(r.Levels)
	for i := range e.Producers {
		a.produce(&e.Producers[i], levels[e.Producers[i].Name])
	}
	a.earn(a.worth(imports))
	a.consume()
	a.clear()
	return a.worst
}

func (a *audit) readPrices() bool {
	for _, bad := range a.PublicBads {
		for _, market := range a.markets(bad, "") {
			a.prices[market] *= -1
		}
	}
	sum := 0.0
	for _, market := range a.Markets() {
		price, given := a.prices[market]
		if !given || !(price >= 0) && a.kinds[market] != "bad" {
			return false
		}
		sum += math.Abs(price)
	}
	a.fault(math.Abs(sum - 1))
	return len(a.prices) == len(a.Markets())
}

func (a *audit) clear() {
	turnover := 0.0
	for market, price := range a.prices {
		sold, bought := a.sold[market], a.bought[market]
		turnover += math.Abs(price) * max(sold, bought)
		switch {
		case sold == bought:
		case a.kinds[market] == "bad":
			a.fault(math.Abs(sold-bought) / max(sold, bought, a.tolerated[market]))
		case bought > sold:
			a.fault(1 - sold/bought)
		case a.local && price > 0:
			a.fault(1 - bought/sold)
		default:
			a.waste = max(a.waste, price*(sold-bought))
		}
	}
	a.fault(a.waste / turnover)
}

func bundle(amounts solvers.Amounts) economy.Bundle {
	b := economy.Bundle{}
	for _, amount := range amounts {
		b[amount.Name] = amount.Value
	}
	return b
}

func add(to, from economy.Bundle, factor float64) economy.Bundle {
	for name, amount := range from {
		to[name] += factor * amount
	}
	return to
}

func total(b economy.Bundle) (sum float64) {
	for _, amount := range b {
		sum += amount
	}
	return sum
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

// markets returns a good's: for a consumer their own, and with no consumer all of them.
func (a *audit) markets(good, consumer string) (markets []string) {
	if kind := a.kinds[good]; kind == "" || kind == "bad" {
		return []string{good}
	}
	for _, c := range a.Consumers {
		if consumer == "" || c.Name == consumer {
			markets = append(markets, good+"["+c.Name+"]")
		}
	}
	return markets
}

func (a *audit) inMarkets(b economy.Bundle, consumer string) economy.Bundle {
	markets := economy.Bundle{}
	for good, amount := range b {
		for _, market := range a.markets(good, consumer) {
			markets[market] = amount
		}
	}
	return markets
}

func (a *audit) government() string {
	if a.Government != "" {
		return a.Government
	}
	return a.Consumers[len(a.Consumers)-1].Name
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

// earn adds the value of endowments, and of a gain from trade, after the income tax.
func (a *audit) earn(gain float64) {
	money := a.money()
	for _, c := range a.Consumers {
		owned, share := add(economy.Bundle{}, c.Endowment, 1), 1/float64(len(a.Consumers))
		for _, bad := range a.PublicBads {
			owned[bad] = c.Tolerance[bad] - owned[bad]
		}
		for _, idle := range a.result.Unemployment {
			owned[idle.Name] *= 1 - idle.Value
		}
		if money > 0 {
			share = c.Money / money
		}
		owned = a.inMarkets(owned, c.Name)
		a.flow(owned, 1)
		gross := share*gain + a.worth(owned)
		a.incomes[c.Name] += gross * (1 - c.TaxRate)
		a.incomes[a.government()] += gross * c.TaxRate
	}
}

func (a *audit) produce(p *economy.Producer, level float64) {
	inputs, outputs := a.sides(p)
	used, made, fixed := inputs.whole(), outputs.whole(), economy.Bundle{}
	for good, amount := range add(add(economy.Bundle{}, p.Emits, 1), p.Net, 1) {
		switch a.kinds[good] {
		case "bad":
			fixed[good] = amount
		case "public bad":
			fixed[good] = -amount
		}
	}
	net := a.inMarkets(fixed, "")
	if !(level >= 0) || used.goods == nil && level > 0 {
		a.fault(math.Inf(1))
	}
	if used.goods == nil {
		if revenue, cost := made.value*made.index+a.worth(net), used.value*used.index; revenue > cost {
			a.fault((revenue - cost) / (revenue + cost))
		}
		return
	}
	add(add(net, a.inMarkets(made.goods, ""), 1), a.inMarkets(used.goods, ""), -1)
	paid := add(inputs.revenue(used.goods), outputs.revenue(made.goods), 1)
	a.flow(net, level)
	add(a.incomes, paid, level)
	profit, gross := a.worth(net)-total(paid), math.Abs(total(paid))
	for market, amount := range net {
		gross += math.Abs(amount * a.prices[market])
	}
	if profit > 0 || a.local && level > 0 && profit < 0 {
		a.fault(math.Abs(profit) / gross)
	}
	a.waste = max(a.waste, -profit*level)
}

// consume has each consumer spend. Spending brings taxes, which are spent in turn,
// so it sums that geometric series.
func (a *audit) consume() {
	sides := make([]*side, len(a.Consumers))
	returned := make([]economy.Bundle, len(sides)) // by a unit of each one's spending
	for t := range a.Consumers {
		c := &a.Consumers[t]
		s := a.purchases(c)
		a.flow(a.inMarkets(c.FixedPurchases, c.Name), -1)
		add(a.incomes, s.revenue(c.FixedPurchases), 1)
		for good, amount := range c.FixedPurchases {
			a.incomes[c.Name] -= amount * s.price(good)
		}
		if best := s.whole(); len(a.Taxes) > 0 && best.index > 0 {
			returned[t] = add(economy.Bundle{}, s.revenue(best.goods), 1/(best.value*best.index))
		}
		sides[t] = s
	}
	spending := a.incomes
	for round := 0; round < 500 && len(a.Taxes) > 0; round++ {
		next := add(economy.Bundle{}, a.incomes, 1)
		for t, c := range a.Consumers {
			add(next, returned[t], spending[c.Name])
		}
		spending = next
	}
	for t := range a.Consumers {
		a.spend(&a.Consumers[t], sides[t], spending[a.Consumers[t].Name])
	}
}

func (a *audit) spend(c *economy.Consumer, s *side, spending float64) {
	if len(a.result.NetImports) == 0 {
		a.waste = max(a.waste, -spending)
	}
	best, utility := a.choose(c, s, spending)
	if best.insatiable || spending > 0 && (best.goods == nil || best.index <= 0) {
		a.fault(math.Inf(1))
	}
	if slices.ContainsFunc(a.Taxes, func(t economy.Tax) bool { return t.AdjustsFor == c.Name }) {
		a.fault(math.Abs(utility - 1))
	}
	wanted := add(economy.Bundle{}, best.goods, utility)
	for good, room := range wanted {
		if a.kinds[good] == "bad" {
			wanted[good] = c.Tolerance[good] - room
			a.tolerated[good] += c.Tolerance[good]
		}
	}
	a.flow(a.inMarkets(wanted, c.Name), -1)
}

// choose leaves out each private bad that the consumer is not paid enough to bear.
// For a calibrated consumer that is right only if they bear some of each.
func (a *audit) choose(c *economy.Consumer, s *side, spending float64) (best part, utility float64) {
	for bad := range c.Tolerance {
		s.omitted[bad] = a.kinds[bad] == "bad" && a.prices[bad] >= 0
	}
	for refused := true; refused; {
		budget := spending
		for bad, limit := range c.Tolerance {
			if a.kinds[bad] == "bad" && !s.omitted[bad] {
				budget -= a.prices[bad] * limit
			}
		}
		best, utility, refused = s.whole(), 0, false
		if budget != 0 {
			utility = budget / (best.value * best.index)
		}
		for bad, limit := range c.Tolerance {
			if a.kinds[bad] == "bad" && utility*best.goods[bad] >= limit {
				s.omitted[bad], refused = true, true
			}
		}
	}
	return best, utility
}
