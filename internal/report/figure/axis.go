package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// An Axis takes its range from the data.
type Axis struct {
	Label string
	Scale Scale
}

// A Scale says how an axis places and labels its values.
type Scale int

const (
	Linear Scale = iota
	Whole        // linear, with ticks at whole numbers
	Share        // from 0 to 1, labelled in per cent
	Log          // for values above 0
)

// holds reports whether v has a place on the scale. The limit keeps every
// range and its padding finite.
func (s Scale) holds(v float64) bool {
	const limit = 1e150
	return math.Abs(v) < limit && (s != Log || v > 1/limit)
}

// A span is a range of values.
type span struct{ low, high float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s *span) include(v float64) { s.low, s.high = min(s.low, v), max(s.high, v) }

// around gives the range of an axis that shows the data with a margin.
func (s Scale) around(data span) span {
	const margin = 0.04
	if s == Share {
		data = span{0, 1}
	} else if data.low > data.high {
		data = span{1, 1}
	}
	if s == Log {
		pad := math.Pow(data.high/data.low, margin)
		if data.high < 1.5*data.low {
			pad = 1.5
		}
		return span{data.low / pad, data.high * pad}
	}
	pad := margin * (data.high - data.low)
	// Rounding noise must not be magnified into a trend.
	if size := max(-data.low, data.high); pad <= 1e-9*size || size < 1e-100 {
		pad = 0.1 * size
		if size < 1e-100 || s == Whole {
			pad = max(pad, 1)
		}
	}
	return span{data.low - pad, data.high + pad}
}

// Ticks makes a Scale a plot.Ticker.
func (s Scale) Ticks(low, high float64) []plot.Tick {
	switch {
	case s == Share:
		return []plot.Tick{{Value: 0, Label: "0%"}, {Value: 0.25, Label: "25%"}, {Value: 0.5, Label: "50%"}, {Value: 0.75, Label: "75%"}, {Value: 1, Label: "100%"}}
	case s == Log && high > 5*low:
		return logTicks(low, high)
	}
	step := roundStep((high - low) / 6)
	if s == Whole {
		step = max(step, 1)
	}
	var ticks []plot.Tick
	for k := math.Ceil(low / step); k*step <= high; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: multiple(k, step)})
	}
	return ticks
}

// roundStep is the least of 1, 2, 5, 10, 20, ... that is not below x.
func roundStep(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, m := range []float64{1, 2, 5} {
		if m*unit >= x {
			return m * unit
		}
	}
	return 10 * unit
}

// multiple writes k steps, with as many decimals as the step has.
func multiple(k, step float64) string {
	if k == 0 {
		return "0"
	}
	v, place := k*step, int(math.Floor(math.Log10(step)+1e-9))
	if size := math.Abs(v); step < 1e-4 && size < 1e-3 || step >= 1e5 {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', 10, 64), "e")
		power, _ := strconv.Atoi(exponent)
		return minus(strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")) + "×" + powerOfTen(power)
	}
	return minus(strconv.FormatFloat(v, 'f', max(0, -place), 64))
}

// logTicks labels up to six powers of ten, or 1, 2, 5 where there are too few.
func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high / low)
	stride := int(math.Ceil(decades / 6))
	inFull := low > 1e-3 && high < 1e5
	labelled := []float64{1}
	if decades < 1.7 {
		labelled = []float64{1, 2, 5}
	} else if decades < 2.2 && high < 1e4 {
		labelled = []float64{1, 3}
	}
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for m := 1.0; m < 10; m++ {
			tick := plot.Tick{Value: m * math.Pow10(power)}
			if tick.Value < low || tick.Value > high || m > 1 && decades > 5 {
				continue
			}
			switch {
			case !slices.Contains(labelled, m) || power%stride != 0:
			case inFull:
				tick.Label = multiple(m, math.Pow10(power))
			case m == 1:
				tick.Label = powerOfTen(power)
			default:
				tick.Label = multiple(m, 1) + "×" + powerOfTen(power)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

func powerOfTen(power int) string { return "10" + raise + minus(strconv.Itoa(power)) }

// minus sets a true minus sign in place of the hyphen.
func minus(number string) string { return strings.Replace(number, "-", "−", 1) }
