package economy

import "iter"

// A flow is a good that an agent buys or sells by choice, in whichever of its
// tables. Amounts of 0 are no flows.
type flow struct {
	at   place
	side TaxBase
	good string
	// elasticity is that of the table that lists it: of substitution, or among
	// outputs of transformation.
	elasticity float64
}

// A flowTable is one of an agent's tables of goods.
type flowTable struct {
	at         place
	side       TaxBase
	amounts    Bundle
	elasticity float64
}

// flows yields a producer's inputs and outputs, in no fixed order. What it
// emits is not among them, but an activity's bads are.
func (p *Producer) flows(at place) iter.Seq[flow] {
	if p.Form == Activity {
		return func(yield func(flow) bool) {
			for good, x := range p.Net {
				side := OnOutputs
				if x < 0 {
					side = OnInputs
				}
				if x != 0 && !yield(flow{at.in("net").of(good), side, good, 0}) {
					return
				}
			}
		}
	}
	outputs := flowTable{at.in("outputs"), OnOutputs, p.Outputs, p.Transformation}
	if p.Output != "" {
		outputs = flowTable{at.in("output"), OnOutputs, Bundle{p.Output: 1}, 0}
	}
	inputs := flowTable{at.in("inputs"), OnInputs, p.Inputs, elasticity(p.Form, p.Elasticity)}
	return flowsOf(append(nestTables(at, p.Nests), inputs, outputs))
}

// flows yields what a consumer chooses among, in no fixed order.
func (t *Consumer) flows(at place) iter.Seq[flow] {
	top := flowTable{at.in("weights"), OnPurchases, t.Weights, elasticity(t.Form, t.Elasticity)}
	if t.Form == Calibrated {
		top.at, top.amounts = at.in("purchases"), t.Purchases
	}
	return flowsOf(append(nestTables(at, t.Nests), top))
}

// elasticity returns the elasticity of substitution that a form implies.
func elasticity(f Form, stated float64) float64 {
	if f == CobbDouglas {
		return 1
	}
	return stated
}

func nestTables(at place, nests []Nest) []flowTable {
	var tables []flowTable
	for i, n := range nests {
		at := at.inNest(i)
		tables = append(tables,
			flowTable{at.in("inputs"), OnInputs, n.Inputs, n.Elasticity},
			flowTable{at.in("outputs"), OnOutputs, n.Outputs, n.Transformation},
			flowTable{at.in("purchases"), OnPurchases, n.Purchases, n.Elasticity})
	}
	return tables
}

func flowsOf(tables []flowTable) iter.Seq[flow] {
	return func(yield func(flow) bool) {
		for _, t := range tables {
			for good, x := range t.amounts {
				if x > 0 && !yield(flow{t.at.of(good), t.side, good, t.elasticity}) {
					return
				}
			}
		}
	}
}
