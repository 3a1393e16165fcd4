// Package summary has the statistics of an experiment's stored rows. What it
// looks at follows from what the experiment varied: grids give orders of
// convergence, several methods give comparisons, sizes give growth, and a swept
// number in an economy gives comparative statics. Nothing here knows the
// built-in studies.
//
// Failures count. In a median or a profile a failed run is infinitely costly;
// where only answers can be compared, the failures are stated beside them.
package summary

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/solvers"
)

// A Study is an experiment's runs, arranged for analysis.
type Study struct {
	Runs     []*Run
	Variants []*Variant
	// Comparisons has one for each variant but the first on each case.
	Comparisons []Comparison
	// Sweeps has one for each swept number of each case, up to a limit.
	Sweeps []Sweep
	// Singles has the most accurate answer of each case that is one economy, up to a limit.
	Singles []*Run
	// Agreements and Reprints set the runs beside the expected values.
	Agreements []Agreement
	Reprints   []Reprint

	repeated bool // times are medians of several
	problems map[string]*Problem
	methods  map[string]*Method
	values   map[string][]harness.Value // of the few runs that are shown, by id
}

// A Run is a row without its values. A number that does not apply is NaN.
type Run struct {
	ID      string
	Problem *Problem
	Method  *Method
	Variant *Variant

	Status   solvers.Status
	Message  string
	Warnings []string

	residual, priceError, allocationError, demandScale, steps, seconds, evaluations float64
}

// A Problem is one economy of a case. Runs on the same economy share it.
type Problem struct {
	Case, Family string
	Seed         harness.Optional[int64]
	Markets      int
	// Settings are a family's size and the numbers set in the economy.
	Settings Settings
}

// A Method is a named method with a value for each option. Runs with the same
// values share it.
type Method struct {
	Name    string
	Options Settings
}

// Settings are values of some columns.
type Settings []harness.Setting

// Get returns the named setting, or the zero Setting.
func (s Settings) Get(name string) harness.Setting {
	if i := slices.IndexFunc(s, func(s harness.Setting) bool { return s.Name == name }); i >= 0 {
		return s[i]
	}
	return harness.Setting{}
}

// filter keeps the settings whose names pass a test.
func (s Settings) filter(keep func(name string) bool) (kept Settings) {
	for _, setting := range s {
		if keep(setting.Name) {
			kept = append(kept, setting)
		}
	}
	return kept
}

// String writes settings as "grid 100, box 4".
func (s Settings) String() string {
	parts := make([]string, len(s))
	for i, setting := range s {
		parts[i] = setting.Name + " " + short(setting)
	}
	return strings.Join(parts, ", ")
}

// appendKey appends bytes that differ for settings that differ, among those of
// a problem or else among those of a method.
func (s Settings) appendKey(key []byte, ofProblem bool) []byte {
	for _, setting := range s {
		if inEconomy(setting.Name) == ofProblem {
			key = append(append(key, 0), setting.Name...)
			key = append(append(key, 0), setting.Text...)
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(setting.Number))
		}
	}
	return key
}

// short writes a setting's value without the noise in a range's last digits.
func short(s harness.Setting) string {
	if s.Type == harness.Real {
		return strconv.FormatFloat(s.Number, 'g', 6, 64)
	}
	return s.String()
}

// String names the problem, as in "regional, size 10, seed 2".
func (p *Problem) String() string {
	name := p.Case
	if len(p.Settings) > 0 {
		name += ", " + p.Settings.String()
	}
	if p.Seed.Valid {
		name += ", seed " + strconv.FormatInt(p.Seed.Value, 10)
	}
	return name
}

// inEconomy tells the settings of a problem from those of a method.
func inEconomy(name string) bool { return name == size || strings.Contains(name, ".") }

// The settings that the analyses know by name.
const (
	size      = "size"
	grid      = "grid"
	allocGrid = "alloc_grid"
)

func (s *Study) add(row *harness.Row) {
	settings := Settings(row.Settings)
	key := binary.AppendVarint(append(append(make([]byte, 0, 512), row.Case...), 0), row.Seed.Value)
	problem := shared(s.problems, settings.appendKey(key, true), func() *Problem {
		return &Problem{row.Case, row.Family, row.Seed, row.Markets, settings.filter(inEconomy)}
	})
	method := shared(s.methods, settings.appendKey(append(key[:0], row.Method...), false), func() *Method {
		return &Method{row.Method, settings.filter(func(name string) bool { return !inEconomy(name) })}
	})
	s.repeated = s.repeated || len(row.Times) > 1
	s.Runs = append(s.Runs, &Run{
		ID: row.RunID, Problem: problem, Method: method,
		Status: row.Status, Message: row.Message, Warnings: row.Warnings,

		residual: orNaN(row.Residual), priceError: orNaN(row.PriceError), allocationError: orNaN(row.AllocationError),
		demandScale: orNaN(row.DemandScale), steps: orNaN(row.Steps), seconds: orNaN(row.Seconds()), evaluations: orNaN(row.Evaluations),
	})
}

// shared returns the value under a key, and makes it the first time.
func shared[T any](all map[string]*T, key []byte, create func() *T) *T {
	value := all[string(key)]
	if value == nil {
		value = create()
		all[string(key)] = value
	}
	return value
}

func orNaN[T int64 | float64](x harness.Optional[T]) float64 {
	if !x.Valid {
		return math.NaN()
	}
	return float64(x.Value)
}

// Answered reports whether the run gave an answer.
func (r *Run) Answered() bool { return r.Status.Usable() }

// Counts reports whether the run gave an answer whose residual is below [FarResidual].
func (r *Run) Counts() bool { return r.Answered() && !(r.residual >= FarResidual) }

// Failed reports whether the run was tried and gave no answer.
func (r *Run) Failed() bool { return r.tried() && !r.Answered() }

func (r *Run) tried() bool { return r.Status != solvers.Skipped }

// option is the value of a numeric option, or 0 where it does not apply.
func (r *Run) option(name string) float64 { return r.Method.Options.Get(name).Number }
