package compare

import (
	"math"
	"time"

	"golang.org/x/perf/benchmath"

	"github.com/walraslab/walraslab/harness"
)

const (
	confidence = 0.95
	// With fewer repeats the Mann-Whitney test cannot reach p < 0.05.
	fewestRepeats = 4
)

// Times compares the runs that gave an answer in both results.
type Times struct {
	// Runs has those that were repeated in both.
	Runs    []RunTime
	Methods []MethodTime
	// Testable is false if there are too few timings to show any slowdown.
	Testable bool
}

// A RunTime is a run's median seconds, with their intervals and the
// Mann-Whitney test of their difference.
type RunTime struct {
	Run      string
	Old, New benchmath.Summary
	Test     benchmath.Comparison
}

// A MethodTime sums a method's seconds. Ratio is the median over its runs of
// new time over old, which needs no repeats to have an interval.
type MethodTime struct {
	Method   string
	Runs     int
	Old, New float64
	Ratio    benchmath.Summary
}

type timer struct {
	report  *Report
	limit   float64        // on a ratio of times
	methods map[string]int // places in Times.Methods
	ratios  [][]float64    // by method
}

func newTimer(r *Report, slowdown float64) *timer {
	return &timer{report: r, limit: 1 + slowdown, methods: map[string]int{}}
}

func (t *timer) add(name string, old, now *harness.Row) {
	before, after := old.Seconds().Value, now.Seconds().Value
	if !old.Status.Usable() || !now.Status.Usable() || before == 0 || after == 0 {
		return
	}
	times := &t.report.Times
	i, ok := t.methods[old.Method]
	if !ok {
		i, t.methods[old.Method] = len(t.ratios), len(t.ratios)
		times.Methods, t.ratios = append(times.Methods, MethodTime{Method: old.Method}), append(t.ratios, nil)
	}
	method := &times.Methods[i]
	method.Runs, method.Old, method.New = method.Runs+1, method.Old+before, method.New+after
	t.ratios[i] = append(t.ratios[i], after/before)

	if len(old.Times) < 2 || len(now.Times) < 2 {
		return
	}
	a, b := sample(old.Times), sample(now.Times)
	test := benchmath.AssumeNothing.Compare(a, b)
	times.Runs = append(times.Runs, RunTime{name, summarize(a), summarize(b), test})
	times.Testable = times.Testable || min(test.N1, test.N2) >= fewestRepeats
	if test.P < test.Alpha && after/before > t.limit {
		t.report.add(Slower, name, "%+.1f%% (%s)", 100*(after/before-1), test)
	}
}

func (t *timer) finish() {
	times := &t.report.Times
	for i := range times.Methods {
		m := &times.Methods[i]
		m.Ratio = summarize(benchmath.NewSample(t.ratios[i], &benchmath.DefaultThresholds))
		times.Testable = times.Testable || !math.IsInf(m.Ratio.Lo, 0)
		if m.Ratio.Lo > 1 && m.Ratio.Center > t.limit {
			t.report.add(Slower, "method="+m.Method, "%+.1f%% in the median of %d runs", 100*(m.Ratio.Center-1), m.Runs)
		}
	}
}

func sample(times []time.Duration) *benchmath.Sample {
	seconds := make([]float64, len(times))
	for i, t := range times {
		seconds[i] = t.Seconds()
	}
	return benchmath.NewSample(seconds, &benchmath.DefaultThresholds)
}

func summarize(s *benchmath.Sample) benchmath.Summary {
	return benchmath.AssumeNothing.Summary(s, confidence)
}
