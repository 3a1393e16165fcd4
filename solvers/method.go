package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/scaled"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A Method is a way to solve a [Problem], such as one of your own. [Use] makes it
// a [Solver]. It must return soon after the context ends, and may be called for
// several problems at once.
type Method interface {
	// Solve returns its last point. An error says why that is no solution, or why
	// there is none; the residuals decide all the same.
	Solve(context.Context, *Problem) (Solution, error)
}

// A Solution is a method's last point, and its work.
type Solution struct {
	Z             []float64
	Steps, Pivots int64
}

// ErrStepLimit is wrapped by the error of a [Method] that used all the steps that it was allowed.
var ErrStepLimit = errors.New("the method used all the steps allowed")

// Use returns a Solver that runs a method on a closed economy. It also serves as
// the inner solver of the trade and allocation models.
func Use(m Method) Solver { return user{m} }

type user struct{ method Method }

func (u user) Check(s *market.System) error {
	if u.method == nil {
		return errors.New("there is no method to use")
	}
	return scaled.Check(s)
}

func (u user) Search(ctx context.Context, p search.Problem) search.Outcome {
	problem := newProblem(p)
	solution, err := u.method.Solve(ctx, problem)
	reason := ""
	if err != nil {
		reason = err.Error()
	}
	out := problem.scaled.Outcome(solution.Z, p.Tolerance, reason)
	switch {
	case out.End == search.Converged:
	case ctx.Err() != nil:
		out.End, out.Message = search.Stopped, ""
		if err != nil && !errors.Is(err, ctx.Err()) {
			out.Message = reason
		}
	case errors.Is(err, ErrStepLimit):
		out.End = search.StepLimit
	}
	out.Work = search.Work{Steps: solution.Steps, Pivots: solution.Pivots, Evaluations: problem.scaled.Evaluations()}
	return diagnose.Unbounded(ctx, p.System, out)
}

// An Answer is a proposed equilibrium, by name, as a [Result] shows one. Prices
// may have any scale. A level, net import or share unemployed that is left out is 0.
type Answer struct {
	Prices, Levels Amounts
	// NetImports is nil for the economy without trade.
	NetImports               Amounts
	TaxFactors, Unemployment Amounts
}

// Grade measures an answer that was found elsewhere, and draws up its accounts.
// The status is Solved or Failed. Of the settings, only Tolerance and
// CheckUniqueness apply.
func Grade(ctx context.Context, e *economy.Economy, answer Answer, settings Settings) (*Result, error) {
	settings.Start = Start{}
	return Solve(ctx, e, &given{answer: answer}, settings)
}

// given is the Solver whose answer is the caller's.
type given struct {
	answer   Answer
	resolved market.Answer
}

func (g *given) Check(s *market.System) error {
	var producers, yields, floors, traded []string
	for _, p := range s.Producers {
		if p.Role == market.Ordinary {
			producers = append(producers, p.Name)
		} else if p.Role == market.Unemployment {
			floors = append(floors, s.Markets[p.Market])
		}
	}
	for _, y := range s.Yields {
		yields = append(yields, s.Consumers[y.Consumer].Name)
	}
	if s.World != nil && g.answer.NetImports != nil {
		traded = s.TradedNames()
	}
	var mistakes []error
	inOrder := func(what string, amounts Amounts, names []string, needed bool) []float64 {
		values, err := amounts.inOrder(what, names, needed)
		mistakes = append(mistakes, err)
		return values
	}
	g.resolved, _ = s.AnswerFromShown(market.Shown{
		Prices: inOrder("price", g.answer.Prices, s.Markets[:s.Shown()], true), Levels: inOrder("level", g.answer.Levels, producers, false),
		TaxFactors: inOrder("tax factor", g.answer.TaxFactors, yields, true), Unemployment: inOrder("unemployment", g.answer.Unemployment, floors, false),
	})
	g.resolved.NetImports = inOrder("net import", g.answer.NetImports, traded, false)
	return errors.Join(mistakes...)
}

func (g *given) Search(context.Context, search.Problem) search.Outcome {
	return search.Outcome{Answer: g.resolved}
}

// inOrder returns the amounts in the order of the names.
func (a Amounts) inOrder(what string, names []string, needed bool) (values []float64, err error) {
	places := make(map[string]int, len(names))
	for i, name := range names {
		places[name], values = i, append(values, 0)
	}
	for _, amount := range a {
		i, known := places[amount.Name]
		switch {
		case !known:
			return values, fmt.Errorf("the answer has a %s for %q, which is unknown or comes twice%v", what, amount.Name, text.Hint(amount.Name, names))
		case math.IsNaN(amount.Value) || math.IsInf(amount.Value, 0):
			return values, fmt.Errorf("the answer's %s for %q is %g", what, amount.Name, amount.Value)
		}
		values[i] = amount.Value
		delete(places, amount.Name)
	}
	for _, name := range names {
		if _, missing := places[name]; missing && needed {
			return values, fmt.Errorf("the answer has no %s for %q", what, name)
		}
	}
	return values, nil
}
