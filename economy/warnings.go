package economy

import (
	"fmt"
	"math"

	"github.com/walraslab/walraslab/internal/text"
)

const (
	// nearUnitElasticity is the distance from 1 within which the power 1/(1-e)
	// magnifies a slip in the sum of CES weights at least fiftyfold.
	nearUnitElasticity = 0.02
	// noticeableLogFactor is an effect of 0.1%.
	noticeableLogFactor = 1e-3
	// hugeLogFactor is an effect that may overflow, at any elasticity.
	hugeLogFactor = 200
	// maxWarnings keeps an economy of many like agents readable.
	maxWarnings = 5
)

// Warnings says what is allowed in a valid economy, but probably not meant.
//
// CES weights that sum to s multiply the unit cost by s^(1/(1-e)). Near
// elasticity 1 that factor is huge or tiny, even for thirds written as 0.3333.
func (e *Economy) Warnings() []string {
	var warnings []string
	count := 0
	check := func(at place, f Form, elasticity float64, weights Bundle, affected string) {
		if f != CES || elasticity == 1 {
			return
		}
		sum := 0.0
		for _, b := range weights {
			sum += b
		}
		logFactor := math.Log(sum) / (elasticity - 1)
		near := math.Abs(1-elasticity) <= nearUnitElasticity && math.Abs(sum-1) > unitElasticityTolerance
		if !(near && math.Abs(logFactor) > noticeableLogFactor || math.Abs(logFactor) > hugeLogFactor) {
			return
		}
		count++
		if count <= maxWarnings {
			warnings = append(warnings, fmt.Sprintf("%sthe weights sum to %.10g, which at elasticity %g multiplies its %s by %s; make them sum to 1",
				e.heading(at), sum, elasticity, affected, powerOfTen(logFactor)))
		}
	}
	for i, p := range e.Producers {
		check(place{role: producers, index: i}, p.Form, p.Elasticity, p.Inputs, "output")
	}
	for i, t := range e.Consumers {
		check(place{role: consumers, index: i}, t.Form, t.Elasticity, t.Weights, "utility")
	}
	if count > maxWarnings {
		warnings = append(warnings, "the weights of "+text.Counted(count-maxWarnings, "more agent")+" should also sum to 1")
	}
	return warnings
}

// powerOfTen writes exp(log), which may be beyond the range of float64.
func powerOfTen(log float64) string {
	if math.Abs(log) < hugeLogFactor {
		return text.Number(math.Exp(log), 4)
	}
	return fmt.Sprintf("about 1e%.0f", log/math.Ln10)
}
