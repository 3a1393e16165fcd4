package harness

import (
	"errors"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers"
)

// A sample is an economy that methods' options are checked against.
type sample struct {
	*economy.Economy
	// closed is for methods that leave out trade. If the economy cannot do without
	// trade it is the open one: the options are still checked, and the runs are skipped.
	closed *economy.Economy
}

func newSamples(economies []*economy.Economy) []sample {
	samples := make([]sample, len(economies))
	for i, e := range economies {
		samples[i] = sample{e, options.Closed(e)}
		if e.World != nil && samples[i].closed.Check() != nil {
			samples[i].closed = e
		}
	}
	return samples
}

func (s sample) check(o *options.Options) error {
	e := s.closed
	if o.Trades() {
		e = s.Economy
	}
	return errors.Join(solvers.Check(e, o.Solver()), o.Start().Check(e))
}

// A review gathers how a method fares on each of its cases. What fails on some
// of them gives skipped runs; what fails on all is a mistake.
type review struct {
	*methodDef
	probes  [][]int  // by option
	applied []bool   // by option
	lacks   []string // by option: why it last did not apply

	// By combination: whether it can run somewhere, and else why not.
	possible []bool
	refusals map[int]refusal
}

type refusal struct{ caseName, why string }

// maxRefusals keeps one wrong option in a large sweep from filling the memory.
const maxRefusals = 1000

func newReview(m *methodDef) *review {
	v := &review{methodDef: m, applied: make([]bool, len(m.options)), lacks: make([]string, len(m.options)), refusals: map[int]refusal{}}
	for _, a := range m.sweep {
		v.probes = append(v.probes, a.probes())
	}
	if slices.ContainsFunc(m.cases, func(c *caseDef) bool { return c.samples != nil }) {
		v.possible = make([]bool, int(m.sweep.size()))
	}
	return v
}

// distinct returns the combinations to run on a case. Of those that differ only
// in options that do not apply, it keeps the first.
func (v *review) distinct(c *caseDef, samples []sample) (kept []int32) {
	for i := range v.possible {
		places := v.sweep.places(i)
		given := v.given(places)
		inForce, repeat := given.For(samples[0].Economy), false
		for k, opt := range v.options {
			if opt.Has(inForce) {
				v.applied[k] = true
			} else {
				v.lacks[k], repeat = opt.Lacks(inForce), repeat || places[k] > 0
			}
		}
		if repeat {
			continue
		}
		kept = append(kept, int32(i))
		if v.probed(places) {
			v.try(i, given, c, samples)
		}
	}
	return kept
}

// probed reports whether a combination is one of those worth checking.
func (v *review) probed(places []int) bool {
	for k, place := range places {
		if !slices.Contains(v.probes[k], place) {
			return false
		}
	}
	return true
}

// try records whether the i-th combination can run on a case.
func (v *review) try(i int, given options.Options, c *caseDef, samples []sample) {
	for k := 0; k < len(samples) && !v.possible[i]; k++ {
		err := samples[k].check(given.For(samples[k].Economy))
		if err == nil {
			v.possible[i] = true
			delete(v.refusals, i)
		} else if !errors.Is(err, solvers.ErrUnsuited) && v.refusals[i].why == "" && len(v.refusals) < maxRefusals {
			v.refusals[i] = refusal{c.name, err.Error()}
		}
	}
}

// conclude notes the options that never apply and those that cannot work.
func (v *review) conclude() {
	for k, a := range v.sweep {
		switch {
		case v.applied[k] || len(v.cases) == 0:
		case a.swept:
			a.source.Warnf("%s is swept to no effect: it applies only %s", a.name, v.lacks[k])
		default:
			a.source.Errorf("%s applies only %s", a.name, v.lacks[k])
		}
	}
	var told []refusal
	for i := 0; i < len(v.possible) && len(v.refusals) > 0 && len(told) < 5; i++ {
		if no, ok := v.refusals[i]; ok && !slices.Contains(told, no) {
			told = append(told, no)
			noteLines(v.source, fmt.Sprintf("on case %.80q", no.caseName), errors.New(no.why))
		}
	}
}
