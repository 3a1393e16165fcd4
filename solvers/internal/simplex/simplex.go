// Package simplex is the primal simplex method, on the basis of Scarf's walk.
// It solves
//
//	maximise gains·x  subject to  Ax <= limits,  x >= 0,
//
// where no limit is negative, so that the slack basis is feasible. The basis's
// perturbation keeps it from cycling.
package simplex

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/walraslab/walraslab/solvers/internal/vec"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

const (
	// leastGain is the share of the duals below which a reduced gain is taken
	// for rounding error.
	leastGain = 1e-13
	// pivotsPerRow limits a method that seldom needs three.
	pivotsPerRow = 50
)

// The ways in which a program has no answer.
var (
	ErrUnbounded = errors.New("the linear program is unbounded")
	ErrRounding  = errors.New("rounding error kept the linear program from its optimum")
)

// A Program may gain columns between solves. It scales the columns itself; the
// rows are for the caller to scale, who knows their units.
type Program struct {
	// Pivots counts those of every solve.
	Pivots int64

	basis   *walk.Basis
	columns []column  // the slacks, then the caller's
	held    []int     // by slot: the column there
	gains   []float64 // by slot
	duals   []float64 // by row
}

// A column has been divided by its size, and so has its gain.
type column struct {
	entries    []float64 // nil for a slack
	gain, size float64
	basic      bool
}

// New returns a program with the given limits, and no columns.
func New(limits []float64) *Program {
	rows := len(limits)
	p := &Program{
		basis: walk.NewBasis(limits, nil), columns: make([]column, rows),
		held: make([]int, rows), gains: make([]float64, rows), duals: make([]float64, rows),
	}
	for i := range rows {
		p.held[i], p.columns[i].basic = i, true
	}
	return p
}

// Add adds an unknown, with a copy of its column of A.
func (p *Program) Add(entries []float64, gain float64) {
	size := vec.MaxAbs(entries)
	if size == 0 {
		size = 1
	}
	scaled := floats.ScaleTo(make([]float64, len(entries)), 1/size, entries)
	p.columns = append(p.columns, column{entries: scaled, gain: gain / size, size: size})
}

// Maximise pivots from the current basis to an optimal one.
func (p *Program) Maximise(ctx context.Context) error {
	unit := make([]float64, len(p.held))
	for range pivotsPerRow * len(p.held) {
		p.basis.Duals(p.duals, p.gains)
		j := p.steepest()
		if j < 0 {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		entries := p.columns[j].entries
		if entries == nil {
			clear(unit)
			unit[j], entries = 1, unit
		}
		slot, ok := p.basis.Enter(entries)
		if !ok {
			return ErrUnbounded
		}
		p.columns[p.held[slot]].basic, p.columns[j].basic = false, true
		p.held[slot], p.gains[slot] = j, p.columns[j].gain
		p.Pivots++
	}
	return ErrRounding
}

// steepest returns the column with the largest reduced gain, or -1 at the optimum.
func (p *Program) steepest() int {
	best, most := -1, leastGain*floats.Norm(p.duals, 1)
	for j, c := range p.columns {
		if c.basic {
			continue
		}
		gain := c.gain
		if c.entries == nil {
			gain -= p.duals[j]
		} else {
			gain -= vec.Dot(p.duals, c.entries)
		}
		if gain > most {
			best, most = j, gain
		}
	}
	return best
}

// Duals returns the value of each limit at the last optimum, in the program's
// own memory.
func (p *Program) Duals() []float64 { return p.duals }

// Solution returns the unknowns at the last optimum, in the order of Add.
func (p *Program) Solution() ([]float64, error) {
	rows := len(p.held)
	weights := make([]float64, rows)
	if !p.basis.Weights(weights) {
		return nil, ErrRounding
	}
	x := make([]float64, len(p.columns)-rows)
	for slot, j := range p.held {
		if j >= rows {
			x[j-rows] = weights[slot] / p.columns[j].size
		}
	}
	return x, nil
}
