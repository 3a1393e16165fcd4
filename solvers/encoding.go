package solvers

import (
	"encoding/json"
	"math"
)

// A number is a float64 that JSON can always hold: one that is not finite is the
// string "NaN", "Infinity" or "-Infinity", as in Protocol Buffers' JSON mapping.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	switch x := float64(n); {
	case math.IsNaN(x):
		return []byte(`"NaN"`), nil
	case math.IsInf(x, 1):
		return []byte(`"Infinity"`), nil
	case math.IsInf(x, -1):
		return []byte(`"-Infinity"`), nil
	default:
		return json.Marshal(x)
	}
}

func (n *number) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case `"NaN"`:
		*n = number(math.NaN())
	case `"Infinity"`:
		*n = number(math.Inf(1))
	case `"-Infinity"`:
		*n = number(math.Inf(-1))
	default:
		return json.Unmarshal(data, (*float64)(n))
	}
	return nil
}

// Each type below is encoded through a view: its fields without its methods,
// with every float64 hidden behind a number of the same name and address.

func (r *Result) view() any {
	type fields Result
	return &struct {
		*fields
		DemandScale, Residual, LocalResidual *number
	}{(*fields)(r), (*number)(&r.DemandScale), (*number)(&r.Residual), (*number)(&r.LocalResidual)}
}

// MarshalJSON writes every field under its Go name. A number that is not finite
// is the string "NaN", "Infinity" or "-Infinity".
func (r Result) MarshalJSON() ([]byte, error) { return json.Marshal(r.view()) }

// UnmarshalJSON reads what [Result.MarshalJSON] writes.
func (r *Result) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, r.view()) }

func (w *Welfare) view() any {
	type fields Welfare
	return &struct {
		*fields
		Income, Spending, Room, Utility, LogPriceIndex *number
	}{(*fields)(w), (*number)(&w.Income), (*number)(&w.Spending), (*number)(&w.Room), (*number)(&w.Utility), (*number)(&w.LogPriceIndex)}
}

// MarshalJSON writes numbers as [Result.MarshalJSON] does.
func (w Welfare) MarshalJSON() ([]byte, error) { return json.Marshal(w.view()) }

// UnmarshalJSON reads what [Welfare.MarshalJSON] writes.
func (w *Welfare) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, w.view()) }

func (a *Amount) view() any {
	return &struct {
		Name  *string
		Value *number
	}{&a.Name, (*number)(&a.Value)}
}

// MarshalJSON writes the value as [Result.MarshalJSON] does.
func (a Amount) MarshalJSON() ([]byte, error) { return json.Marshal(a.view()) }

// UnmarshalJSON reads what [Amount.MarshalJSON] writes.
func (a *Amount) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, a.view()) }
