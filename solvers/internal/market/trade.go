package market

import "math"

// A Route says how a traded good enters the trade model.
type Route int

const (
	// Merged goods keep their world price ratios and share money's market.
	// It suits a good with no friction, and ignores any export cap.
	Merged Route = iota
	Imported
	Exported
	BothWays
)

// An Opening is an open economy restated as a closed one, in which money and
// export licences are goods, and importing and exporting are activities.
//
// The closed system's markets are the goods that are not merged, then money,
// then licences. Its producers are the economy's own, then the trades.
type Opening struct {
	Closed *System
	// Money is money's market in it.
	Money int

	open   *System
	routes []Route
	// into and units say, for each good of the open economy, which good of the
	// closed one stands for it, and how many units of that it is worth.
	into  []int
	units []float64
	// unit is how much money one unit in money's market stands for.
	unit float64
	// licences has each traded good's licence market, or 0 for none.
	licences []int
	// trades has, for each added producer, its traded good and +1 or -1.
	trades []trade
}

type trade struct {
	good int
	sign float64
}

// Open restates s, which has a World, with one route for each traded good.
func (s *System) Open(routes []Route) *Opening {
	o := &Opening{Closed: &System{government: s.government}, open: s, routes: routes}
	o.layOutMarkets()
	c := o.Closed
	t := NewTally(len(c.Markets) + len(c.Public))
	logUnits := make([]float64, len(o.units))
	for i, units := range o.units {
		logUnits[i] = math.Log(units)
	}

	c.Consumers = make([]Consumer, len(s.Consumers))
	for i, share := range s.moneyShares() {
		from := &s.Consumers[i]
		tastes := from.Tastes.substitute(t, o.into, logUnits)
		o.restate(t, from.Endowment)
		t.Add(o.Money, from.Money/o.unit)
		for g, licence := range o.licences {
			if licence > 0 {
				t.Add(licence, share*s.World.Goods[g].Cap/o.unit)
			}
		}
		c.Consumers[i] = Consumer{Name: from.Name, Endowment: t.Take(), Tastes: tastes, taxRate: from.taxRate}
	}
	c.settleIncomes(t)

	c.Producers = make([]Producer, 0, len(s.Producers))
	for j := range s.Producers {
		from := &s.Producers[j]
		var inputs *CES
		if from.Smooth() {
			inputs = new(from.Inputs.substitute(t, o.into, logUnits))
		}
		o.restate(t, from.Fixed)
		c.Producers = append(c.Producers, c.newProducer(from.Name, t, inputs))
	}
	o.addTrades(t)
	return o
}

// layOutMarkets names the closed system's markets.
func (o *Opening) layOutMarkets() {
	s, c := o.open, o.Closed
	o.into, o.units = make([]int, len(s.Markets)+len(s.Public)), make([]float64, len(s.Markets)+len(s.Public))
	// Money is counted in a unit made of world prices, so that its price on a
	// grid is like the goods' and does not depend on the user's unit.
	mean := 0.0
	for g, good := range s.World.Goods {
		mean += good.Price / float64(len(s.World.Goods))
		if o.routes[g] == Merged {
			o.unit += good.Price
			o.units[good.Market] = good.Price
		}
	}
	if o.unit == 0 {
		o.unit = mean
	}
	for i, name := range s.Markets {
		if o.units[i] == 0 {
			o.into[i] = len(c.Markets)
			c.Markets = append(c.Markets, name)
		}
	}
	o.Money, c.aliases = len(c.Markets), make(map[string]int)
	c.Markets = append(c.Markets, "money")
	for i, price := range o.units {
		o.units[i] = 1
		if price > 0 {
			o.into[i], o.units[i] = o.Money, price/o.unit
			c.aliases[s.Markets[i]] = o.Money
		}
	}
	o.licences = make([]int, len(s.World.Goods))
	for g, good := range s.World.Goods {
		if o.exports(g) && !math.IsInf(good.Cap, 1) {
			o.licences[g] = len(c.Markets)
			c.Markets = append(c.Markets, "licence["+s.Markets[good.Market]+"]")
			c.licences++
		}
	}
	for g, good := range s.Public {
		o.into[len(s.Markets)+g] = len(c.Markets) + g
		c.Public = append(c.Public, PublicGood{good.Name, o.into[good.First]})
	}
}

// IsLicence reports whether market i is one that [System.Open] added for an export cap.
func (s *System) IsLicence(i int) bool { return i >= len(s.Markets)-s.licences }

// Trades returns the traded good that the closed system's producer j imports or
// exports, if it is not one of the economy's own.
func (o *Opening) Trades(j int) (good int, ok bool) {
	if k := j - len(o.open.Producers); k >= 0 {
		return o.trades[k].good, true
	}
	return 0, false
}

func (o *Opening) exports(g int) bool {
	return (o.routes[g] == Exported || o.routes[g] == BothWays) && o.open.World.Goods[g].Cap > 0
}

// restate adds a vector over the open economy's markets to t, in the closed one's.
func (o *Opening) restate(t *Tally, v Sparse) {
	for k, i := range v.Index {
		t.Add(o.into[i], v.Value[k]*o.units[i])
	}
}

func (o *Opening) addTrades(t *Tally) {
	add := func(verb string, g int, sign float64, goods Sparse) {
		good := o.open.World.Goods[g]
		o.restate(t, goods)
		t.Add(o.Money, -sign*good.Price/o.unit)
		o.Closed.Producers = append(o.Closed.Producers, o.Closed.newProducer(verb+o.open.Markets[good.Market], t, nil))
		o.trades = append(o.trades, trade{g, sign})
	}
	for g, good := range o.open.World.Goods {
		if o.routes[g] == Imported || o.routes[g] == BothWays {
			add("import ", g, 1, good.imports)
		}
		if o.exports(g) {
			if o.licences[g] > 0 {
				t.Add(o.licences[g], -good.Price/o.unit)
			}
			add("export ", g, -1, good.exports)
		}
	}
}
