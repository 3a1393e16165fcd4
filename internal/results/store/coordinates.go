package store

import (
	"iter"
	"strconv"

	"github.com/walraslab/walraslab/harness"
)

// Coordinates yields, as names and values, what tells a run from the others of
// its result: its case, its method, its seed and its swept settings.
func Coordinates(row *harness.Row, columns []harness.Column) iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		if !yield("case", row.Case) || !yield("method", row.Method) {
			return
		}
		if row.Seed.Valid && !yield("seed", strconv.FormatInt(row.Seed.Value, 10)) {
			return
		}
		for _, c := range columns {
			if !c.Swept {
				continue
			}
			if s, ok := row.Setting(c.Name); ok && !yield(c.Name, s.String()) {
				return
			}
		}
	}
}
