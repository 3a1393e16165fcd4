package economy

import (
	"math"

	"github.com/walraslab/walraslab/internal/names"
	"github.com/walraslab/walraslab/internal/text"
)

const (
	// Cobb-Douglas shares are scaled to sum to 1, so thirds to six digits will do.
	shareTolerance = 1e-6
	// At elasticity 1 a CES producer's weights are used as they are.
	unitElasticityTolerance = 1e-11
	// sumRounding keeps a sum that is exactly at a tolerance within it.
	sumRounding = 1e-14
)

func (c *checker) agents() {
	c.producerIndex, c.consumerIndex = names.NewIndex(len(c.Producers)), names.NewIndex(len(c.Consumers))
	for i := range c.Producers {
		p, at := &c.Producers[i], place{role: producers, index: i}
		if c.agent(at, p.Name, p.Form) {
			c.producer(at, p)
		}
	}
	for i := range c.Consumers {
		t, at := &c.Consumers[i], place{role: consumers, index: i}
		c.agent(at, t.Name, t.Form)
		c.consumer(at, t)
	}
	if len(c.Consumers) == 0 {
		c.errorf(place{key: "consumer"}, "there is no consumer; an economy needs at least one [[consumer]]")
	} else if c.Government != "" && !c.consumerIndex.Has(c.Government) {
		c.errorf(place{key: "government"}, "government must be one of the consumers, not %.80q%s",
			c.Government, nameHint{c.Government, c.named(consumers)})
	}
}

// named returns the index of each producer, or each consumer, by name.
func (c *checker) named(r *role) *names.Index {
	if r == producers {
		return &c.producerIndex
	}
	return &c.consumerIndex
}

// agent checks a name against those before it, and reports whether the form is valid.
func (c *checker) agent(at place, name string, f Form) bool {
	c.name(at, at.role.name, name, c.named(at.role))
	if f == 0 {
		c.errorf(at.in("type"), "type is missing%s", text.Hint("", at.role.keywords()))
	} else if !at.role.has(f) {
		c.errorf(at.in("type"), "%s", at.role.unknownForm(f.String()))
	}
	return at.role.has(f)
}

// applies reports whether the form takes a key, and notes a mistake if it does
// not but the key is given.
func (c *checker) applies(at place, key string, f Form, given bool) bool {
	if at.role.takes(f, key) {
		return true
	}
	if given && at.role.has(f) {
		c.errorf(at.in(key), "%s", at.role.misplaced(f, key))
	}
	return false
}

func (c *checker) producer(at place, p *Producer) {
	if c.applies(at, "net", p.Form, len(p.Net) > 0) {
		c.bundle(at.in("net"), p.Net, netRule)
		if len(p.Net) == 0 {
			c.errorf(at.in("net"), "net is missing or empty; give inputs as negative amounts and outputs as positive ones")
		}
	}
	if c.applies(at, "output", p.Form, p.Output != "") {
		c.output(at.in("output"), p)
	}
	if c.applies(at, "inputs", p.Form, len(p.Inputs) > 0) && p.Form != Calibrated {
		c.inputWeights(at.in("inputs"), p)
	}
	if p.Scale != 0 && c.applies(at, "scale", p.Form, true) {
		c.number(at.in("scale"), p.Scale, positive)
	}
	if p.Elasticity != 0 && c.applies(at, "elasticity", p.Form, true) {
		c.number(at.in("elasticity"), p.Elasticity, nonNegative)
	}
	if p.Transformation != 0 && c.applies(at, "transformation", p.Form, true) {
		c.number(at.in("transformation"), p.Transformation, nonNegative)
	}
	if len(p.Emits) > 0 && c.applies(at, "emits", p.Form, true) {
		c.bundle(at.in("emits"), p.Emits, emitsRule)
	}
	if p.Form == Calibrated {
		c.calibratedProducer(at, p)
	} else if len(p.Outputs)+len(p.ReferencePrices)+len(p.Nests) > 0 {
		c.applies(at, "outputs", p.Form, len(p.Outputs) > 0)
		c.applies(at, "reference_prices", p.Form, len(p.ReferencePrices) > 0)
		c.applies(at, "nest", p.Form, len(p.Nests) > 0)
	}
}

func (c *checker) output(at place, p *Producer) {
	if p.Output == "" {
		if len(p.Emits) == 0 { // one that treats a bad need make nothing
			c.errorf(at, "output is missing; name the good that it makes")
		}
		return
	}
	if i, ok := c.good(at, p.Output, outputRule); ok {
		c.supplied[i] = true
	}
}

func (c *checker) inputWeights(at place, p *Producer) {
	sum := c.bundle(at, p.Inputs, inputRule)
	switch miss := math.Abs(sum-1) - sumRounding; {
	case sum == 0:
		c.errorf(at, "inputs needs at least one good with a weight above 0")
	case p.Form == CobbDouglas && miss > shareTolerance:
		c.errorf(at, "Cobb-Douglas input shares must sum to 1, for constant returns to scale, but inputs sum to %.12g", sum)
	case p.Form == CES && p.Elasticity == 1 && miss > unitElasticityTolerance:
		c.errorf(at, "at elasticity 1 the weights in inputs must sum to 1, not %.14g: with any other sum, "+
			"a CES unit cost has no limit as the elasticity nears 1", sum)
	}
}

func (c *checker) consumer(at place, t *Consumer) {
	before := len(c.found)
	if t.Form == Calibrated {
		c.applies(at, "weights", t.Form, len(t.Weights) > 0)
		c.calibratedConsumer(at, t)
	} else {
		if len(t.Purchases)+len(t.ReferencePrices)+len(t.Nests) > 0 {
			c.applies(at, "purchases", t.Form, len(t.Purchases) > 0)
			c.applies(at, "reference_prices", t.Form, len(t.ReferencePrices) > 0)
			c.applies(at, "nest", t.Form, len(t.Nests) > 0)
		}
		// With an unknown type, purchases may be what was meant.
		if c.bundle(at.in("weights"), t.Weights, amountsRule) == 0 && (at.role.has(t.Form) || len(t.Purchases)+len(t.Nests) == 0) {
			c.errorf(at.in("weights"), "weights needs at least one good with a weight above 0, for the consumer to spend on")
		}
	}
	if t.Elasticity != 0 && c.applies(at, "elasticity", t.Form, true) {
		c.number(at.in("elasticity"), t.Elasticity, nonNegative)
	}
	c.bundle(at.in("endowment"), t.Endowment, endowmentRule)
	c.bundle(at.in("fixed_purchases"), t.FixedPurchases, fixedRule)
	c.bundle(at.in("tolerance"), t.Tolerance, toleranceRule)
	c.number(at.in("money"), t.Money, nonNegative)
	c.number(at.in("tax_rate"), t.TaxRate, share)
	if len(c.found) == before && at.role.has(t.Form) && len(c.Bads)+len(c.PublicBads) > 0 {
		c.tolerances(at, t)
	}
}

// tolerances checks that a consumer's tastes for bads are complete.
func (c *checker) tolerances(at place, t *Consumer) {
	weighed := map[string]bool{}
	for f := range t.flows(at) {
		if !c.is(f.good, anyBad) {
			continue
		}
		weighed[f.good] = true
		_, limited := t.Tolerance[f.good]
		switch {
		case c.is(f.good, publicBad): // checked for every consumer below
		case !limited:
			c.errorf(f.at, "a weight on the bad %q needs a tolerance: it applies to the tolerance less the amount borne", f.good)
		case f.elasticity == 0:
			c.errorf(f.at, "the bad %q needs an elasticity above 0: in fixed proportions, no price settles how much is borne", f.good)
		}
	}
	for bad, limit := range t.Tolerance {
		at := at.in("tolerance").of(bad)
		switch {
		case c.is(bad, publicBad):
		case !weighed[bad]:
			c.errorf(at, "a tolerance for %q needs a weight on it, which says how much the consumer minds", bad)
		default:
			c.number(at, limit, positive)
		}
	}
	for _, bad := range c.PublicBads {
		limit, limited := t.Tolerance[bad]
		if !limited {
			c.errorf(at.in("tolerance"), "the public bad %q needs a tolerance from every consumer", bad)
		} else if limit < t.Endowment[bad] {
			c.errorf(at.in("tolerance").of(bad), "the tolerance for %q, %g, is below the endowment of it, %g", bad, limit, t.Endowment[bad])
		}
	}
}
