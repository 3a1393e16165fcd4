package equilibria

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/walraslab/walraslab/solvers"
)

// MarshalJSON writes the Result's fields and then the Index, which the embedded
// Result's own method would leave out.
func (e Equilibrium) MarshalJSON() ([]byte, error) {
	if e.Result == nil {
		return fmt.Appendf(nil, `{"Index":%d}`, e.Index), nil
	}
	data, err := e.Result.MarshalJSON()
	if err != nil {
		return nil, err
	}
	return fmt.Appendf(bytes.TrimSuffix(data, []byte("}")), `,"Index":%d}`, e.Index), nil
}

// UnmarshalJSON reads what [Equilibrium.MarshalJSON] writes.
func (e *Equilibrium) UnmarshalJSON(data []byte) error {
	e.Result = new(solvers.Result)
	if err := e.Result.UnmarshalJSON(data); err != nil {
		return err
	}
	return json.Unmarshal(data, &struct{ Index *int }{&e.Index})
}
