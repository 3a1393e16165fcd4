package harness

import (
	"time"

	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers"
)

// A Row is the outcome of one run.
type Row struct {
	// RunID depends only on the economy, the options and the names of the
	// case and the method.
	RunID                    string
	Experiment, Case, Method string

	// Family and Seed are set for a generated economy.
	Family string
	Seed   Optional[int64]
	// Markets is the economy's number of markets.
	Markets int

	// Settings are the method options in force, defaults included, then a
	// family's size and the numbers that the case sets in its economy. What
	// does not apply to the run is left out.
	Settings []Setting

	Status   solvers.Status
	Message  string
	Warnings []string

	Residual Optional[float64]
	// LocalResidual measures each market and producer on its own scale.
	LocalResidual Optional[float64]
	// PriceError and AllocationError are the largest differences from the
	// nearest exact, market-clearing equilibrium.
	PriceError, AllocationError Optional[float64]
	DemandScale                 Optional[float64]
	Steps, Pivots               Optional[int64]
	// Evaluations counts those of the economy, a measure of work that holds
	// across methods and machines.
	Evaluations Optional[int64]
	// Times has the solving time of each repeat, and none for a skipped run.
	Times []time.Duration

	// Values are the answer, and are empty when there is none.
	Values []Value
}

// Seconds is the median of the times.
func (r *Row) Seconds() Optional[float64] {
	if len(r.Times) == 0 {
		return Optional[float64]{}
	}
	return some(options.Median(r.Times).Seconds())
}

// Setting returns the named setting, or the zero Setting and false if it does
// not apply to the run.
func (r *Row) Setting(name string) (Setting, bool) {
	for _, s := range r.Settings {
		if s.Name == name {
			return s, true
		}
	}
	return Setting{}, false
}

// An Optional tells a number that does not apply from one that is 0. A valid
// one is finite.
type Optional[T int64 | float64] struct {
	Value T
	Valid bool
}

// some makes an Optional that is valid if x is finite.
func some[T int64 | float64](x T) Optional[T] {
	if x-x != 0 {
		return Optional[T]{}
	}
	return Optional[T]{x, true}
}

// A Value is one finite number of an answer. Name is a market or good and
// Agent a producer or consumer; each is empty where it does not apply.
type Value struct {
	Kind        Kind
	Name, Agent string
	Value       float64
}

// A Kind says what a Value measures, in the words of the result files.
type Kind string

const (
	Price               Kind = "price"                // by market
	Demand              Kind = "demand"               // by market
	Supply              Kind = "supply"               // by market
	Level               Kind = "level"                // by producer
	NetImport           Kind = "net_import"           // by traded good
	Allocation          Kind = "allocation"           // by traded good
	Income              Kind = "income"               // by consumer
	Consumption         Kind = "consumption"          // by market and consumer
	LindahlTax          Kind = "lindahl_tax"          // by public good and consumer
	Utility             Kind = "utility"              // by consumer
	EquivalentVariation Kind = "equivalent_variation" // by consumer
	TaxRevenue          Kind = "tax_revenue"          // by tax, in Name
	TaxFactor           Kind = "tax_factor"           // by consumer
	Unemployment        Kind = "unemployment"         // by good
	PriceChange         Kind = "price_change"         // by market: per cent, against the benchmark
	LevelChange         Kind = "level_change"         // by producer: per cent, against the benchmark
	WelfareChange       Kind = "welfare_change"       // by consumer: equivalent variation in per cent of benchmark spending
	Borne               Kind = "borne"                // by bad and consumer
)
