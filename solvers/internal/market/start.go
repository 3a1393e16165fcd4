package market

import "math"

const (
	// settled is the fall in a price too small to be worth another pass.
	settled = 0.98
	// maxLowerings stops prices from falling for ever where production is circular.
	maxLowerings = 12
)

// StartPrices returns positive prices that do not depend on units. An owned
// good costs 1 over its endowment, and then each good that can be made is
// lowered to its cheapest unit cost, shared equally among joint products.
func (s *System) StartPrices() []float64 {
	goods := len(s.Markets) + len(s.Public)
	buffer := make([]float64, 2*goods)
	st := starter{s, buffer[:goods], buffer[goods:]}
	for i := range st.prices {
		st.prices[i] = math.Inf(1)
	}
	for i, w := range s.Endowment {
		st.prices[i] = 1 / w
	}
	for lowerings := 0; lowerings < maxLowerings; {
		priced, lowered := st.pass(false)
		if !priced && !lowered {
			// Goods that need one another have no first price; leave those inputs out.
			if priced, _ = st.pass(true); !priced {
				break
			}
		}
		if !priced {
			lowerings++
		}
	}
	st.priceTheRest()
	return st.prices[:len(s.Markets):len(s.Markets)]
}

// A starter holds prices that are infinite until something gives them a value.
type starter struct {
	*System
	prices, logs []float64
}

// pass lowers prices to each producer's cost in turn. If partial, it prices
// only goods that have none yet, by the inputs that have one.
func (st starter) pass(partial bool) (priced, lowered bool) {
	for j := range st.Producers {
		p := &st.Producers[j]
		cost, outputs := st.unitCost(p, partial)
		if !(cost > 0) || math.IsInf(cost, 1) {
			continue
		}
		for k, i := range p.Fixed.Index {
			if p.Fixed.Value[k] <= 0 {
				continue
			}
			price, first := cost/(outputs*p.Fixed.Value[k]), math.IsInf(st.prices[i], 1)
			if first || !partial && price < st.prices[i] {
				priced, lowered = priced || first, lowered || price < settled*st.prices[i]
				st.prices[i] = price
			}
		}
	}
	return priced, lowered
}

func (st starter) unitCost(p *Producer, partial bool) (cost, outputs float64) {
	for k, i := range p.Fixed.Index {
		if amount := p.Fixed.Value[k]; amount > 0 {
			outputs++
		} else if amount < 0 && !(partial && math.IsInf(st.prices[i], 1)) {
			cost -= amount * st.prices[i]
		}
	}
	if !p.Smooth() {
		return cost, outputs
	}
	known := math.Inf(1)
	for _, good := range p.Inputs.Goods {
		first, count := st.span(good)
		paid := 0.0
		for _, price := range st.prices[first : first+count] {
			paid += price
		}
		st.logs[good] = math.Log(paid)
		known = min(known, st.logs[good])
	}
	for _, good := range p.Inputs.Goods {
		if math.IsInf(st.logs[good], 1) {
			if !partial || math.IsInf(known, 1) {
				return math.Inf(1), outputs
			}
			st.logs[good] = known
		}
	}
	return cost + math.Exp(p.Inputs.LogScale+p.Inputs.logIndex(st.logs)), outputs
}

// priceTheRest gives each good that nobody owns or makes at a cost a price at
// which using it does not pay, or failing that the geometric mean of the others.
func (st starter) priceTheRest() {
	prices := st.prices[:len(st.Markets)]
	var missing []int
	for i, price := range prices {
		if math.IsInf(price, 1) {
			missing, prices[i] = append(missing, i), 0
		}
	}
	if missing == nil {
		return
	}
	logSum := 0.0
	for _, price := range prices {
		if price > 0 {
			logSum += math.Log(price)
		}
	}
	for _, i := range missing {
		for j := range st.Producers {
			net := st.Producers[j].Fixed
			if used := -net.At(i); used > 0 {
				prices[i] += max(0, net.Dot(prices)) / used
			}
		}
		if prices[i] == 0 {
			prices[i] = math.Exp(logSum / float64(max(1, len(prices)-len(missing))))
		}
	}
}
