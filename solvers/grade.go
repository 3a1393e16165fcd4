package solvers

import (
	"context"
	"fmt"
	"math"

	"github.com/walraslab/walraslab/solvers/internal/diagnose"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/uniqueness"
)

// newResult measures an outcome's answer, and gives it its status and warnings.
func newResult(ctx context.Context, s *market.System, outcome search.Outcome, settings Settings) *Result {
	r := &Result{
		Message: outcome.Message, Warnings: outcome.Warnings, Residual: math.NaN(), LocalResidual: math.NaN(), DemandScale: math.NaN(),
		Steps: outcome.Steps, Pivots: outcome.Pivots, Evaluations: outcome.Evaluations,
	}
	if outcome.Prices != nil {
		ev := s.NewEvaluator()
		defer ev.Release()
		residuals := ev.Grade(outcome.Answer)
		r.Residual, r.LocalResidual = residuals.Global, residuals.Local
		r.fill(ev, outcome)
	}
	r.setStatus(outcome.End, settings.tolerance())
	r.warn(ctx, s, outcome)
	if r.Status == Solved && settings.CheckUniqueness {
		r.Warnings = append(r.Warnings, uniqueness.Warnings(ctx, s, outcome.Answer)...)
	}
	return r
}

func (r *Result) setStatus(end search.End, tolerance float64) {
	switch {
	case end == search.OnBoundary:
		r.Status = OnBoundary
	case r.Residual <= tolerance && r.LocalResidual <= tolerance:
		r.Status, r.Message = Solved, ""
	case end == search.Averaged && r.Prices != nil:
		r.Status = Approximate
	case end == search.WrongDirections:
		r.Status = WrongDirections
	case end == search.Unbounded:
		r.Status = Unbounded
	case end == search.StepLimit:
		r.Status = StepLimit
	case end == search.Stopped:
		r.Status = Timeout
		r.Message = "the time limit passed before an answer was found" + explained(r.Message)
	case r.Message != "":
	case r.Residual <= tolerance:
		r.Message = fmt.Sprintf("the answer's local residual is %.3g, above the tolerance of %.3g", r.LocalResidual, tolerance)
	default:
		r.Message = fmt.Sprintf("the answer's residual is %.3g, above the tolerance of %.3g", r.Residual, tolerance)
	}
}

func explained(reason string) string {
	if reason == "" {
		return ""
	}
	return ": " + reason
}

// roughest is the largest residual of an approximate answer that needs no
// warning. The report's own tables stay below it.
const roughest = 0.2

// warn adds what the status does not say about the answer.
func (r *Result) warn(ctx context.Context, s *market.System, outcome search.Outcome) {
	if r.Status.Usable() {
		r.Warnings = append(r.Warnings, diagnose.Warnings(s, outcome.Answer, r.Status == Solved)...)
		for _, good := range s.Public {
			if level := r.PublicSupply.Of(good.Name); s.Kinds[good.First] == market.PublicBad && level < 0 {
				r.Warnings = append(r.Warnings, fmt.Sprintf("the level of the public bad %s is %.4g: nothing in the model stops its treatment at 0", good.Name, level))
			}
		}
	}
	if r.Status == Approximate && r.Residual > roughest {
		r.Warnings = append(r.Warnings, fmt.Sprintf("this answer is far from an equilibrium, with a residual above %v; use a finer grid, or the default method", roughest))
	}
	if r.Status != Solved && outcome.Audit != nil {
		r.Warnings = append(r.Warnings, outcome.Audit(ctx)...)
	}
	if s.World != nil && outcome.Prices != nil && outcome.NetImports == nil {
		r.Warnings = append(r.Warnings, "this is the economy without trade: the closed model leaves out its [world]")
	}
}
