// Package economy says what an economy is: its goods, its producers and
// consumers, and the larger economy that it may trade with. It reads, checks
// and writes economy files, and knows no solver.
//
// References:
//   - J. E. Poirier and J. M. Harrington, Use of General Equilibrium in Regional
//     Water Resource Planning, US EPA 16110 FIO, 1972, pp. 9-24 and appendix A.
package economy

import "slices"

// An Economy is read from a file with [Load], or written as a literal with
// named fields. Solvers never change one.
type Economy struct {
	Name, Description, Source string

	// Goods are the private goods, each with one market.
	Goods []string
	// PublicGoods each have one market for every consumer, whose price is that
	// consumer's Lindahl price.
	PublicGoods []string
	// Bads cannot be thrown away free, so their prices may have either sign.
	Bads []string
	// PublicBads are borne by every consumer alike. Each has one market for
	// every consumer, whose price is at most 0.
	PublicBads []string

	// Government is the consumer who receives the income tax. Empty means the
	// last consumer.
	Government string

	Producers []Producer
	Consumers []Consumer
	Taxes     []Tax

	// PriceFloors holds a good's price at or above the value of a bundle.
	// Where a floor binds, a share of the good's endowment is unemployed.
	PriceFloors map[string]Bundle

	// World is nil in a closed economy.
	World *World
}

// A Bundle gives a number for each of some goods, by name.
type Bundle map[string]float64

// A Form names an agent's technology or tastes. The zero Form is invalid.
type Form int

const (
	Activity    Form = iota + 1 // a producer's fixed vector of inputs and outputs
	Leontief                    // a consumer's fixed proportions
	CobbDouglas                 // fixed shares of spending
	CES                         // a constant elasticity of substitution
	Calibrated                  // nested CES functions, stated by their benchmark quantities
)

// A Producer has constant returns to scale.
type Producer struct {
	Name string
	Form Form

	// Net is an Activity at unit level: inputs negative, outputs positive.
	Net Bundle

	// Output is the one good that a CobbDouglas or CES producer makes, and
	// Inputs are the weights of the goods that it uses. A Calibrated producer's
	// Inputs are benchmark quantities at level 1.
	Output string
	Inputs Bundle
	// Scale multiplies the output of given inputs. Zero means 1.
	Scale float64
	// Elasticity of substitution: for CES, or among a Calibrated producer's
	// top-level inputs.
	Elasticity float64

	// Outputs are a Calibrated producer's benchmark quantities at level 1, and
	// Transformation is the elasticity of transformation among them.
	Outputs        Bundle
	Transformation float64
	// ReferencePrices are benchmark prices before tax. A good left out has 1.
	ReferencePrices Bundle
	Nests           []Nest

	// Emits are the bads that come with each unit of level, in fixed amounts.
	// A negative amount is taken in. An Activity lists its bads in Net.
	Emits Bundle
}

// A Nest groups some of a Calibrated agent's goods, and other nests, under an
// elasticity of their own. It is on one side: inputs, outputs or purchases.
type Nest struct {
	Name string
	// Parent is the nest that holds this one. Empty means the top level.
	Parent string

	// Inputs, Outputs and Purchases are benchmark quantities.
	Inputs, Outputs, Purchases Bundle
	// Elasticity is for inputs and purchases, and Transformation for outputs.
	Elasticity, Transformation float64
}

// A Consumer sells an endowment and spends the proceeds.
type Consumer struct {
	Name    string
	Form    Form
	Weights Bundle
	// Elasticity of substitution: for CES, or among a Calibrated consumer's
	// top-level purchases. A file that leaves the latter out means 1.
	Elasticity float64

	// Purchases are a Calibrated consumer's benchmark quantities, without the fixed ones.
	Purchases Bundle
	// ReferencePrices are benchmark prices before tax. A good left out has 1.
	ReferencePrices Bundle
	Nests           []Nest

	// FixedPurchases are bought first, at any price.
	FixedPurchases Bundle
	// Tolerance is the most of each bad that the consumer can bear. A weight on
	// a bad applies to the tolerance less the amount borne.
	Tolerance Bundle

	Endowment Bundle
	// Money buys goods from the World, and is worthless without one.
	Money float64
	// TaxRate is the share of income handed to the government, from 0 to 1.
	TaxRate float64
}

// A Tax is levied on some agents' inputs, outputs or purchases. A negative one
// is a subsidy.
type Tax struct {
	Name string
	On   TaxBase
	// Goods and PaidBy narrow the tax to some goods and some agents. Empty means all.
	Goods, PaidBy []string

	// Rate is a share of the market price.
	Rate float64
	// Charge is an amount of the private good ChargeIn for each unit. A tax has
	// a Rate or a Charge.
	Charge   float64
	ChargeIn string
	// BenchmarkRate is the rate at which Calibrated agents chose their benchmark quantities.
	BenchmarkRate float64

	// Revenue has the weights in which consumers share the proceeds. Empty
	// means that the government gets them.
	Revenue map[string]float64
	// AdjustsFor names a Calibrated consumer whose utility is held at 1 by
	// multiplying this tax by an unknown factor: the equal-yield closure.
	AdjustsFor string
}

// A TaxBase is the kind of flow that a tax falls on. The zero TaxBase is invalid.
type TaxBase int

const (
	OnInputs    TaxBase = iota + 1 // what producers buy
	OnOutputs                      // what producers sell
	OnPurchases                    // what consumers buy
)

// World is a larger economy that buys and sells private goods at fixed prices.
type World struct {
	// Prices lists the traded goods, in money.
	Prices Bundle
	// ExportCaps limits the money's worth of a good that the world will buy.
	// A good left out has no limit.
	ExportCaps Bundle
	// ImportCosts and ExportCosts are the goods used up by each unit traded.
	ImportCosts, ExportCosts map[string]Bundle
}

// Markets names the markets in order: the private goods, the bads, then each
// public good and each public bad by consumer, as in "water[ann]".
func (e *Economy) Markets() []string {
	public := slices.Concat(e.PublicGoods, e.PublicBads)
	names := make([]string, 0, len(e.Goods)+len(e.Bads)+len(public)*len(e.Consumers))
	names = append(append(names, e.Goods...), e.Bads...)
	for _, good := range public {
		for _, c := range e.Consumers {
			names = append(names, good+"["+c.Name+"]")
		}
	}
	return names
}
