package solvers

import (
	"math"

	"github.com/walraslab/walraslab/internal/enum"
	"github.com/walraslab/walraslab/solvers/internal/scaled"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A Problem is a closed economy as a square complementarity problem: find z such
// that, for each variable, F_i(z) = 0 if it is above its bound, and F_i(z) >= 0 if
// it is on it. A method needs no economics to solve it.
//
// The variables are prices, whose rows are surpluses; then levels, whose rows are
// losses; then any tax revenues and tax factors. The last is a slack, added to the
// surplus of each price that has a bound. Its row fixes the sum of those prices,
// and Walras' law makes it 0. Everything is scaled to be about 1.
//
// A Problem is for one call of a [Method], and is not safe for concurrent use.
type Problem struct {
	Variables []Variable
	// Tolerance is what [Problem.Residual] must reach.
	Tolerance float64

	scaled  *scaled.Problem
	entries []Entry
}

// A Variable is one element of z.
type Variable struct {
	Name string
	Kind VariableKind
	// Lower is 0, or minus infinity for a free variable.
	Lower float64
	Start float64
	// Positive marks a price that enters a power: F is finite only while it is above 0.
	Positive bool
}

// A VariableKind says what a variable stands for.
type VariableKind int

const (
	PriceVariable VariableKind = iota + 1
	LevelVariable
	OtherVariable
)

var variableKindNames = enum.Names[VariableKind]{PriceVariable: "price", LevelVariable: "level", OtherVariable: "other"}

// String returns "price", "level" or "other".
func (k VariableKind) String() string { return variableKindNames.String(k) }

// An Entry is the derivative of F_Row by z_Column.
type Entry struct {
	Row, Column int
	Value       float64
}

func newProblem(p search.Problem) *Problem {
	inner := scaled.New(p)
	problem := &Problem{Variables: make([]Variable, len(inner.Start)), Tolerance: p.Tolerance, scaled: inner}
	for i := range problem.Variables {
		v := Variable{Name: inner.Names[i], Kind: OtherVariable, Start: inner.Start[i], Positive: inner.Curved[i]}
		if i < inner.Level(0) {
			v.Kind = PriceVariable
		} else if i < inner.Level(len(p.System.Producers)) {
			v.Kind = LevelVariable
		}
		if inner.Signed[i] {
			v.Lower = math.Inf(-1)
		}
		problem.Variables[i] = v
	}
	return problem
}

// Start returns a new slice of the variables' starts.
func (p *Problem) Start() []float64 {
	z := make([]float64, len(p.Variables))
	for i, v := range p.Variables {
		z[i] = v.Start
	}
	return z
}

// Evaluate writes F(z) into f, and reports whether it is finite. It counts as one evaluation.
func (p *Problem) Evaluate(f, z []float64) bool { return p.scaled.Evaluate(f, z) }

// Jacobian is Evaluate with derivatives, and also counts as one. No entry comes
// twice, and the pattern is the same at every z. The next call reuses the slice.
func (p *Problem) Jacobian(f, z []float64) (entries []Entry, finite bool) {
	p.entries = p.entries[:0]
	finite = p.scaled.Jacobian(f, z, func(row, column int, value float64) { p.entries = append(p.entries, Entry{row, column, value}) })
	return p.entries, finite
}

// Gross writes the size of each row's terms at the last evaluation: supply plus
// demand, or revenue plus cost. F over it is a relative error.
func (p *Problem) Gross(dst []float64) { p.scaled.Gross(dst) }

// Residual grades z as [Solve] will: it is the larger of the two residuals, once
// variables that are all but 0 have been set to 0. It counts as no evaluation.
func (p *Problem) Residual(z []float64) float64 {
	_, r := p.scaled.Clean(z)
	return max(r.Global, r.Local)
}
