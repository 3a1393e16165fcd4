package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/walraslab/walraslab/internal/report/summary"
	"github.com/walraslab/walraslab/internal/text"
)

// expectations says whether the expected values hold, the printed ones first.
func expectations(s *summary.Study) string {
	var expected, missed, printed int
	var example string
	var differing []string
	for _, a := range s.Agreements {
		expected, missed, example = expected+a.Expected, missed+a.Missed, cmp.Or(example, a.Example)
	}
	for _, p := range s.Reprints {
		for _, v := range p.Values {
			if printed++; !v.OK {
				differing = append(differing, difference(v))
			}
		}
	}
	reproduced := fmt.Sprintf("%d of %s are reproduced to the last printed digit", printed-len(differing), text.Counted(printed, "printed value"))
	switch {
	case missed > 0:
		return fmt.Sprintf("Not as expected: %s of %s, such as %s.", text.Count(missed), text.Counted(expected, "value"), example)
	case differing != nil:
		return reproduced + "; not " + text.List(differing, 3) + "."
	case printed > 0:
		return reproduced + "."
	case expected > 0:
		return fmt.Sprintf("Every expected value holds (%s).", text.Count(expected))
	}
	return ""
}

func difference(p summary.Printed) string {
	got, erratum := "none", ""
	if p.Got.Valid {
		got = text.Fixed(p.Got.Value, p.Decimals+1)
	}
	if p.Erratum != "" {
		erratum = ", a known erratum"
	}
	return fmt.Sprintf("%s %s in %s (printed %s, computed %s%s)", p.Quantity, p.Name, p.Case, text.Fixed(p.Want, p.Decimals), got, erratum)
}

// printedErrors says how far the printed prices are from the exact ones, and which
// printed allocations have the wrong sign.
func printedErrors(s *summary.Study) string {
	var errors, signs []string
	for _, p := range s.Reprints {
		worst := math.Inf(-1)
		for _, v := range p.Values {
			if v.Quantity == "prices" && !math.IsNaN(v.Exact) {
				worst = max(worst, math.Abs(v.Want-v.Exact))
			}
			if v.Quantity == "allocation" && v.Want*v.Exact < 0 {
				signs = append(signs, v.Name+" in "+v.Case)
			}
		}
		if worst >= 0 {
			errors = append(errors, text.Number(worst, 2)+" in "+summary.Case(p.Run))
		}
	}
	if errors == nil {
		return ""
	}
	sentence := "The printed prices are off the exact ones by up to " + text.List(errors, 4)
	if signs != nil {
		sentence += "; the wrong sign is printed for the allocation to " + text.List(signs, 3)
	}
	return sentence + "."
}
