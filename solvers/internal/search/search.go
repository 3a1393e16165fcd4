// Package search holds what passes between a solver and its caller: the
// problem, and the outcome before the residual has graded it.
package search

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/start"
)

// A Solver seeks an equilibrium. It keeps no state between searches.
type Solver interface {
	// Check says why the options are impossible, or, wrapping [ErrUnsuited],
	// why the method does not suit the system.
	Check(*market.System) error
	// Search runs the method on a system that has passed Check.
	Search(context.Context, Problem) Outcome
}

// ErrUnsuited marks a method that is sound, but not for this economy.
var ErrUnsuited = errors.New("the method does not suit this economy")

// A Problem is what a solver is asked.
type Problem struct {
	System *market.System
	// Tolerance is the residual that an exact method must reach.
	Tolerance float64
	// GlobalOnly says that the global residual alone need reach it, and that the
	// answer is one of too many to spend long on. A method may ignore this.
	GlobalOnly bool
	// Previous, if it has prices, is the answer to a nearby problem with the
	// same markets. A solver may start from it.
	Previous market.Answer
	// Start is where to begin otherwise, for a method that takes a start.
	Start start.Choice
	// Trace, if not nil, is told of each step.
	Trace func(Step)
	// Storage forces one way of solving linear systems, so that tests can compare them.
	Storage linear.Storage
}

// For returns the same problem for another system, with no previous answer.
func (p Problem) For(s *market.System) Problem {
	p.System, p.Previous = s, market.Answer{}
	return p
}

// StartPrices returns the chosen start's. For a bad it is only a typical size.
func (p Problem) StartPrices() []float64 { return p.Start.For(p.System) }

// StartAnswer returns the chosen start's prices, with those of bads at 0.
func (p Problem) StartAnswer() market.Answer {
	prices := p.StartPrices()
	for i := range prices {
		if p.System.Signed(i) {
			prices[i] = 0
		}
	}
	return market.Answer{Prices: prices}
}

// A Step defines solvers.Step, which documents the fields.
type Step struct {
	Stage        string
	Number, Grid int
	Point        []float64
	Names        []string
	Label        string
	Residual     float64
}

// An End says why a search stopped. None means solved: that is for the residual to say.
type End int

const (
	Failed    End = iota // the method broke down, or gave up
	Converged            // an exact method believes that it is done
	Averaged             // a grid method ended normally
	OnBoundary
	WrongDirections
	Unbounded
	StepLimit
	Stopped // the context ended
)

// An Outcome is what a solver found.
type Outcome struct {
	End      End
	Message  string
	Warnings []string
	// Answer is empty if there is none. Its prices sum to 1.
	market.Answer
	// Books, if not nil, is the closed system whose demand, supply and incomes
	// to show in place of the problem's. It has the same markets and agents.
	Books *market.System
	// Audit, if not nil, checks an answer that is not exact by other means, and returns
	// warnings. That is grading, so it counts neither as work nor as time.
	Audit func(context.Context) []string
	Work
}

// Work counts effort, with inner solves and retries included.
type Work struct {
	Steps, Pivots, Evaluations int64
	// StartUp is the time that an outside program took to start, which is not solving.
	StartUp time.Duration
}

// Add adds other's counts to w.
func (w *Work) Add(other Work) {
	w.Steps += other.Steps
	w.Pivots += other.Pivots
	w.StartUp += other.StartUp
	w.Evaluations += other.Evaluations
}

// Normal reports whether the search ended with an answer that it stands by.
func (o *Outcome) Normal() bool { return o.End == Converged || o.End == Averaged }

// Endf returns an outcome with no answer and the given reason.
func Endf(end End, format string, args ...any) Outcome {
	return Outcome{End: end, Message: fmt.Sprintf(format, args...)}
}

// mostDense is the most markets for a method that keeps a dense matrix, which then takes 200 MB.
const mostDense = 5000

// CheckDense refuses a system that is too large for the named method's dense matrices.
func CheckDense(method string, s *market.System) error {
	if s.Size() > mostDense {
		return fmt.Errorf("%w: %s keeps a dense matrix, and takes at most %d markets, not %d; use solver auto", ErrUnsuited, method, mostDense, s.Size())
	}
	return nil
}

// CheckSteps checks the named limit on steps, for which 0 means the default.
func CheckSteps(option string, limit int) error {
	if limit < 0 {
		return fmt.Errorf("%s is %d, and must be positive", option, limit)
	}
	return nil
}
