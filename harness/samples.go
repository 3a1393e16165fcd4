package harness

import (
	"cmp"
	"slices"
	"strings"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/input/tomlfile"
)

// sample builds the case's samples, and notes the values that make no economy.
func (c *caseDef) sample() {
	if c.base == nil && (c.family == 0 || !c.checkFamily()) {
		return
	}
	sizes := []int{0}
	if c.base == nil {
		least, greatest := c.sweep[0].extremes()
		sizes = slices.Compact([]int{least, greatest})
	}
	var samples []*economy.Economy
	for _, size := range sizes {
		e := c.sampleAt(size)
		if e == nil {
			return
		}
		samples = append(samples, e)
	}
	c.samples = samples
}

// checkFamily reports whether there are sizes to sample.
func (c *caseDef) checkFamily() bool {
	size, seed := c.sweep[0], c.sweep[1]
	if least, _ := seed.extremes(); !seed.source.Faulty() && seed.at(least).Number < 0 {
		seed.source.Errorf("a seed cannot be negative")
	}
	return size.source != nil && !size.source.Faulty()
}

// sampleAt returns the first economy of one size, or nil after a mistake.
func (c *caseDef) sampleAt(size int) *economy.Economy {
	first := make([]Setting, c.paths())
	if c.base == nil {
		if first[0] = c.sweep[0].at(size); !c.sweep[1].source.Faulty() {
			first[1] = c.sweep[1].at(0)
		}
	}
	original, err := c.original(first)
	if err == nil && c.base == nil {
		err = original.Check()
	}
	if err != nil {
		noteLines(c.sweep[0].source, "size", err)
		return nil
	}
	// Keep the paths that lead somewhere, each at its first value.
	var axes sweep
	scratch := original.Clone()
	for _, a := range c.sweep[c.paths():] {
		if err := checkPath(scratch, a.name); err != nil {
			noteLines(a.source, c.heading(original), err)
			continue
		}
		switch a.name = respell(original, a.name); {
		case a.source.Faulty():
		case slices.ContainsFunc(axes, func(other *axis) bool { return other.name == a.name }):
			a.source.Errorf("%s is set twice", a.name)
		default:
			axes, first = append(axes, a), append(first, a.at(0))
		}
	}
	e := c.probe(original, first, axes)
	if c.source.Get("set").Faulty() || c.source.Get("scale").Faulty() || c.source.Get("seed").Faulty() {
		return nil
	}
	return e
}

// heading tells apart the cases that one [[case]] table makes.
func (c *caseDef) heading(e *economy.Economy) string {
	switch {
	case c.base == nil:
		return "set, in " + e.Name
	case c.source.Get("economy").Kind() == tomlfile.List:
		return "set, in " + c.name
	}
	return "set"
}

// probe checks the first economy, then moves one number at a time away from it.
func (c *caseDef) probe(original *economy.Economy, first []Setting, axes sweep) *economy.Economy {
	checked := func(values []Setting) (*economy.Economy, error) {
		e, err := c.vary(original, values)
		if err == nil && len(axes) > 0 {
			err = e.Check()
		}
		return e, err
	}
	e, err := checked(first)
	if err != nil {
		noteLines(cmp.Or(c.source.Get("set"), c.source.Get("scale")), "with "+describe(first[c.paths():]), err)
		return nil
	}
	for k, a := range axes {
		values := slices.Clone(first)
		for _, i := range a.probes() {
			values[c.paths()+k] = a.at(i)
			if _, err := checked(values); err != nil {
				noteLines(a.source, "with "+describe([]Setting{a.at(i)}), err)
				break
			}
		}
	}
	return e
}

// noteLines notes each line of an error as a mistake of its own.
func noteLines(v *tomlfile.Value, heading string, err error) {
	for line := range strings.SplitSeq(err.Error(), "\n") {
		v.Errorf("%s: %s", heading, line)
	}
}
