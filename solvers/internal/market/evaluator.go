package market

import (
	"math"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// An Evaluator holds what the agents of a System choose at some unknowns x. It
// is a workspace: each evaluation overwrites it.
//
// Where an agent would take an unlimited amount of a free good, it shows none
// taken, as the report does, and the residuals are infinite.
type Evaluator struct {
	// X is the unknowns, and Prices its first part.
	X, Prices []float64
	// Demand is by unknown: the consumers' and the outside demand, times
	// DemandScale, and in a fund's row the taxes on it.
	Demand []float64
	// DemandScale is 1 unless outside demand is unfunded.
	DemandScale float64
	// Spending is what each consumer has left after fixed purchases and debts.
	Spending []float64
	// Profits are the producers' after tax, at unit level.
	Profits []float64
	// Evaluations counts the points at which prices were set.
	Evaluations int64

	system *System
	// paid is the price of each good after tax. Money paid into a fund has price 1.
	// logs and inverses are paid's; a price of 0 or less has -Inf and 0.
	paid, logs, inverses []float64
	// spread is the largest size of a log price: infinite if a good is free.
	spread float64

	nodes   []choice
	stages  []stage
	budgets stage
	// nets are the producers' net outputs, and gradients those of their profits.
	// Without taxes they are the same.
	nets, gradients []linear.Vector
	smooth          []int // the producers that have flows

	// repaid is the part of each consumer's debts that they can pay.
	repaid []float64
	// spendingIsGiven says that spending does not follow from incomes.
	spendingIsGiven bool

	sold, bought []float64 // by unknown
	// amounts are by node, and curvatures their outer products' factors in the Jacobian.
	amounts, curvatures []float64
	outside             [3]linear.Vector // Demand, Endowment and Outside, for the Jacobian
	revenue             *revenueSystem
	limit               *Evaluator
	storage             vec.Pool  // behind all the numbers above
	lists               []*choice // behind the stages
}

// System returns the system that ev evaluates.
func (ev *Evaluator) System() *System { return ev.system }

// Net returns producer j's net output at unit level, by unknown.
func (ev *Evaluator) Net(j int) *linear.Vector { return &ev.nets[j] }

// ProfitGradient returns the derivative of producer j's profit by x. It has Net's pattern.
func (ev *Evaluator) ProfitGradient(j int) *linear.Vector { return &ev.gradients[j] }

// Evaluate evaluates the closed economy at x, with the revenue that x has.
// Prices need not sum to 1.
func (ev *Evaluator) Evaluate(x []float64) {
	ev.EvaluateProducers(x)
	ev.EvaluateConsumers()
}

// EvaluateWithRevenue is Evaluate with the revenue that the levels and the
// consumers' own purchases yield, if those are multiplied by scale.
func (ev *Evaluator) EvaluateWithRevenue(x, levels []float64, scale float64) {
	ev.SetPrices(x)
	ev.deriveRevenue(levels, scale, 0)
	ev.spendIncomes(0)
}

// EvaluateAnswer evaluates the economy at an answer, with its trade if it has any.
func (ev *Evaluator) EvaluateAnswer(a Answer) {
	ev.SetPrices(ev.system.Unknowns(ev.X, a))
	gain := 0.0
	for g, amount := range a.NetImports {
		shipment := ev.system.World.shipment(g, amount)
		gain += shipment.Factor * shipment.Dot(a.Prices)
	}
	ev.deriveRevenue(a.Levels, 1, gain)
	ev.spendIncomes(gain)
}

// SetPrices does the part of an evaluation that needs no incomes: every nest's
// cheapest mix, and the producers' net outputs and profits.
func (ev *Evaluator) SetPrices(x []float64) {
	ev.EvaluateProducers(x)
	ev.ChooseBundles()
}

// EvaluateProducers is the first half of Evaluate, for a caller who may need no
// more than the producers' net outputs and profits.
func (ev *Evaluator) EvaluateProducers(x []float64) {
	ev.Evaluations++
	n := len(ev.Prices)
	vec.Log(ev.logs[:n], x[:n]) // first, since all else waits for it
	copy(ev.X, x)
	copy(ev.paid, x[:n])
	ev.spread = 0
	ev.noteLogs(0, n)
	for k := range ev.stages {
		ev.evaluateStage(&ev.stages[k])
	}
	for _, j := range ev.smooth {
		ev.setNet(j)
	}
	paid, profits := ev.paid, ev.Profits[:len(ev.nets)]
	for j := range profits {
		profits[j] = ev.nets[j].ShortDot(paid)
	}
}

// EvaluateConsumers is the second half.
func (ev *Evaluator) EvaluateConsumers() {
	ev.ChooseBundles()
	ev.spendIncomes(0)
}

// someFree reports whether some good's price is 0 or less.
func (ev *Evaluator) someFree() bool { return ev.spread > math.MaxFloat64 }

// noteLogs completes the entries of the goods from first to before end, once their prices and logs are set.
func (ev *Evaluator) noteLogs(first, end int) {
	paid, spread := ev.paid[first:end], ev.spread
	logs, inverses := ev.logs[first:][:len(paid)], ev.inverses[first:][:len(paid)]
	for i, price := range paid {
		if price > 0 {
			inverses[i] = 1 / price
		} else {
			inverses[i], logs[i] = 0, math.Inf(-1)
		}
		if size := math.Abs(logs[i]); size > spread {
			spread = size
		}
	}
	ev.spread = spread
}

func (ev *Evaluator) setNet(j int) {
	p := &ev.system.Producers[j]
	net, fixed := ev.nets[j].Value, p.Fixed.Value
	if len(p.Flows) == 1 && !p.taxed { // the usual case, in one pass: layOutProducers set the other entries
		f := &p.Flows[0]
		use := ev.choice(f.Node).use.Value[:len(f.slots)]
		for k, slot := range f.slots {
			net[slot] = fixed[slot] + f.Amount*use[k]
		}
		return
	}
	gradient := ev.gradients[j].Value
	copy(net, fixed)
	if p.taxed {
		copy(gradient, fixed)
	}
	for k := range p.Flows {
		f := &p.Flows[k]
		c := ev.choice(f.Node)
		scatter(net, f.slots, f.Amount, c.use.Value)
		if p.taxed {
			scatter(gradient, f.slots, f.Amount, c.gradient.Value)
		}
	}
}

// scatter adds factor times values to the given slots of dst.
func scatter(dst []float64, slots []int, factor float64, values []float64) {
	values = values[:len(slots)]
	for k, slot := range slots {
		dst[slot] += factor * values[k]
	}
}

// Gross returns producer j's revenue plus cost at unit level, with its net tax as a cost.
func (ev *Evaluator) Gross(j int) float64 {
	if !ev.system.Producers[j].taxed {
		return ev.nets[j].AbsDot(ev.paid)
	}
	goods := ev.nets[j].Below(len(ev.Prices))
	return goods.AbsDot(ev.paid) + math.Abs(goods.Dot(ev.paid)-ev.Profits[j])
}

// Unlimited reports whether a free input leaves producer j with no cheapest mix.
func (ev *Evaluator) Unlimited(j int) bool {
	for _, f := range ev.system.Producers[j].Flows {
		if ev.choice(f.Node).unlimited {
			return true
		}
	}
	return false
}

// AddNets adds to dst factor times the producers' net output at the given levels.
func (ev *Evaluator) AddNets(dst []float64, factor float64, levels []float64) {
	for j, level := range levels {
		if level != 0 {
			ev.nets[j].AddTo(dst, factor*level)
		}
	}
}

// AnyUnlimited reports whether a free good leaves any nest with no cheapest mix.
func (ev *Evaluator) AnyUnlimited() bool {
	for k := 0; ev.someFree() && k < len(ev.nodes); k++ {
		if ev.nodes[k].unlimited {
			return true
		}
	}
	return false
}
