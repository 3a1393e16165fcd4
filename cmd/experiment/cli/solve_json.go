package cli

import (
	"encoding/json"
	"io"
	"math"

	"github.com/walraslab/walraslab/solvers"
)

// answerJSON has every field always, and null for what does not apply.
type answerJSON struct {
	Status   solvers.Status `json:"status"`
	Message  string         `json:"message"`
	Warnings []string       `json:"warnings"`
	Index    *int           `json:"index,omitempty"`

	Numeraire    *string              `json:"numeraire"`
	Prices       object[number]       `json:"prices"`
	Demand       object[number]       `json:"demand"`
	Supply       object[number]       `json:"supply"`
	Levels       object[number]       `json:"levels"`
	NetImports   object[number]       `json:"net_imports"`
	Allocation   object[number]       `json:"allocation"`
	TradedPrices object[number]       `json:"traded_prices"`
	PublicSupply object[number]       `json:"public_supply"`
	Consumers    object[consumerJSON] `json:"consumers"`

	TaxRevenue   object[number] `json:"tax_revenue"`
	TaxFactors   object[number] `json:"tax_factors"`
	Unemployment object[number] `json:"unemployment"`
	Baseline     *string        `json:"baseline"`
	PriceChanges object[number] `json:"price_changes"`
	LevelChanges object[number] `json:"level_changes"`

	DemandScale   number  `json:"demand_scale"`
	Residual      number  `json:"residual"`
	LocalResidual number  `json:"local_residual"`
	Steps         int64   `json:"steps"`
	Pivots        int64   `json:"pivots"`
	Evaluations   int64   `json:"evaluations"`
	Seconds       float64 `json:"seconds"`
}

type consumerJSON struct {
	Income              number         `json:"income"`
	Spending            number         `json:"spending"`
	Consumption         object[number] `json:"consumption"`
	LindahlTaxes        object[number] `json:"lindahl_taxes"`
	Borne               object[number] `json:"borne"`
	Utility             number         `json:"utility"`
	EquivalentVariation number         `json:"equivalent_variation"`
}

func newAnswerJSON(a answer) answerJSON {
	j := answerJSON{
		Status: a.Status, Message: a.Message, Warnings: append([]string{}, a.Warnings...), Index: a.index,
		Prices: numbers(a.Prices), Demand: numbers(a.Demand), Supply: numbers(a.Supply), Levels: numbers(a.Levels),
		NetImports: numbers(a.NetImports), Allocation: numbers(a.Allocation), TradedPrices: numbers(a.tradedPrices()),
		PublicSupply: numbers(a.PublicSupply), DemandScale: number(a.DemandScale), Residual: number(a.Residual),
		Steps: a.Steps, Pivots: a.Pivots, Seconds: a.Elapsed.Seconds(),
		LocalResidual: number(a.LocalResidual), Evaluations: a.Evaluations,
		TaxRevenue: numbers(a.TaxRevenue), TaxFactors: numbers(a.TaxFactors), Unemployment: numbers(a.Unemployment),
		PriceChanges: numbers(a.changes.Prices), LevelChanges: numbers(a.changes.Levels),
	}
	if a.baseline != "" {
		j.Baseline = &a.baseline
	}
	if a.numeraire != "" {
		j.Numeraire = &a.numeraire
	}
	if j.Levels == nil && j.Prices != nil { // an answer with no producers
		j.Levels = object[number]{}
	}
	for t, c := range a.Consumers {
		variation := math.NaN()
		if a.changes.EquivalentVariations != nil {
			variation = a.changes.EquivalentVariations[t].Value
		}
		j.Consumers = append(j.Consumers, member[consumerJSON]{c.Name, consumerJSON{
			Income: number(c.Income), Consumption: numbers(c.Consumption), LindahlTaxes: numbers(c.LindahlTaxes),
			Spending: number(c.Spending), Borne: numbers(c.Borne), Utility: number(c.Utility), EquivalentVariation: number(variation),
		}})
	}
	return j
}

type equilibriaJSON struct {
	Equilibria []answerJSON `json:"equilibria"`
	Warnings   []string     `json:"warnings"`
}

func newEquilibriaJSON(answers []answer, warnings []string) equilibriaJSON {
	j := equilibriaJSON{make([]answerJSON, len(answers)), append([]string{}, warnings...)}
	for i, a := range answers {
		j.Equilibria[i] = newAnswerJSON(a)
	}
	return j
}

func printJSON[T answerJSON | equilibriaJSON | benchmarkJSON | estimateJSON](w io.Writer, v T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

// A number is null unless it is finite, since JSON has no other way to say so.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	switch x := float64(n); {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return []byte("null"), nil
	case x == 0: // of either sign
		return []byte("0"), nil
	default:
		return json.Marshal(x)
	}
}

// An object keeps the economy's order, which a map would lose.
type object[T any] []member[T]

type member[T any] struct {
	name  string
	value T
}

func numbers(amounts solvers.Amounts) (o object[number]) {
	for _, a := range amounts {
		o = append(o, member[number]{a.Name, number(a.Value)})
	}
	return o
}

func (o object[T]) MarshalJSON() ([]byte, error) {
	if o == nil {
		return []byte("null"), nil
	}
	b := []byte{'{'}
	for i, m := range o {
		name, _ := json.Marshal(m.name) // a string cannot fail
		value, err := json.Marshal(m.value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			b = append(b, ',')
		}
		b = append(append(append(b, name...), ':'), value...)
	}
	return append(b, '}'), nil
}
