// Package economy says what an economy is: its goods, its producers and
// consumers, and the larger economy that it may trade with. It reads, checks
// and writes economy files, and knows no solver.
//
// References:
//   - J. E. Poirier and J. M. Harrington, Use of General Equilibrium in Regional
//     Water Resource Planning, US EPA 16110 FIO, 1972, pp. 9-24 and appendix A.
package economy

// An Economy is read from a file with [Load], or written as a literal with
// named fields. Solvers never change one.
type Economy struct {
	Name, Description, Source string

	// Goods are the private goods, each with one market.
	Goods []string
	// PublicGoods each have one market for every consumer, whose price is that
	// consumer's Lindahl price.
	PublicGoods []string

	// Government is the consumer who receives the income tax. Empty means the
	// last consumer.
	Government string

	Producers []Producer
	Consumers []Consumer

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
)

// A Producer has constant returns to scale.
type Producer struct {
	Name string
	Form Form

	// Net is an Activity at unit level: inputs negative, outputs positive.
	Net Bundle

	// Output is the one good that a CobbDouglas or CES producer makes, and
	// Inputs are the weights of the goods that it uses.
	Output string
	Inputs Bundle
	// Scale multiplies the output of given inputs. Zero means 1.
	Scale float64
	// Elasticity of substitution, for CES only.
	Elasticity float64
}

// A Consumer sells an endowment and spends the proceeds.
type Consumer struct {
	Name    string
	Form    Form
	Weights Bundle
	// Elasticity of substitution, for CES only.
	Elasticity float64

	Endowment Bundle
	// Money buys goods from the World, and is worthless without one.
	Money float64
	// TaxRate is the share of income handed to the government, from 0 to 1.
	TaxRate float64
}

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

// Markets names the markets in order: the private goods, then each public
// good by consumer, as in "water[ann]".
func (e *Economy) Markets() []string {
	names := make([]string, 0, len(e.Goods)+len(e.PublicGoods)*len(e.Consumers))
	names = append(names, e.Goods...)
	for _, good := range e.PublicGoods {
		for _, c := range e.Consumers {
			names = append(names, good+"["+c.Name+"]")
		}
	}
	return names
}
