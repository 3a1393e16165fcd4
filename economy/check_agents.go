package economy

import (
	"math"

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
	names := make(map[string]int, len(c.Producers))
	for i := range c.Producers {
		p, at := &c.Producers[i], place{role: producers, index: i}
		if c.agent(at, p.Name, p.Form, names) {
			c.producer(at, p)
		}
	}
	clear(names)
	for i := range c.Consumers {
		t, at := &c.Consumers[i], place{role: consumers, index: i}
		c.agent(at, t.Name, t.Form, names)
		c.consumer(at, t)
	}
	if len(c.Consumers) == 0 {
		c.errorf(place{key: "consumer"}, "there is no consumer; an economy needs at least one [[consumer]]")
	} else if _, ok := names[c.Government]; !ok && c.Government != "" {
		c.errorf(place{key: "government"}, "government must be one of the consumers, not %.80q%s",
			c.Government, text.Hint(c.Government, c.consumerNames()))
	}
}

// agent checks a name against those before it, and reports whether the form is valid.
func (c *checker) agent(at place, name string, f Form, names map[string]int) bool {
	if first, repeated := names[name]; name == "" {
		c.errorf(at.in("name"), "name is missing")
	} else if fault := nameFault(name); fault != "" {
		c.errorf(at.in("name"), "the name %.80q %s", name, fault)
	} else if repeated {
		c.errorf(at.in("name"), "%s %d has the same name; each needs its own", at.role.name, first+1)
	} else {
		names[name] = at.index
	}
	if f == 0 {
		c.errorf(at.in("type"), "type is missing%s", text.Hint("", at.role.keywords()))
	} else if !at.role.has(f) {
		c.errorf(at.in("type"), "%s", at.role.unknownForm(f.String()))
	}
	return at.role.has(f)
}

// applies reports whether the form takes the place's key, and notes a mistake
// if it does not but the key is given.
func (c *checker) applies(at place, f Form, given bool) bool {
	if at.role.takes(f, at.key) {
		return true
	}
	if given && at.role.has(f) {
		c.errorf(at, "%s", at.role.misplaced(f, at.key))
	}
	return false
}

func (c *checker) producer(at place, p *Producer) {
	if at := at.in("net"); c.applies(at, p.Form, len(p.Net) > 0) {
		if c.bundle(at, p.Net, finite, len(c.supplied)); len(p.Net) == 0 {
			c.errorf(at, "net is missing or empty; give inputs as negative amounts and outputs as positive ones")
		}
	}
	if at := at.in("output"); c.applies(at, p.Form, p.Output != "") {
		if p.Output == "" {
			c.errorf(at, "output is missing; name the good that it makes")
		} else if i, ok := c.good(at, p.Output); ok {
			c.supplied[i] = true
		}
	}
	if at := at.in("inputs"); c.applies(at, p.Form, len(p.Inputs) > 0) {
		c.inputs(at, p)
	}
	if at := at.in("scale"); c.applies(at, p.Form, p.Scale != 0) && p.Scale != 0 {
		c.number(at, p.Scale, positive)
	}
	if at := at.in("elasticity"); c.applies(at, p.Form, p.Elasticity != 0) {
		c.number(at, p.Elasticity, nonNegative)
	}
}

func (c *checker) inputs(at place, p *Producer) {
	sum := c.bundle(at, p.Inputs, nonNegative, 0)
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
	if c.bundle(at.in("weights"), t.Weights, nonNegative, 0) == 0 {
		c.errorf(at.in("weights"), "weights needs at least one good with a weight above 0, for the consumer to spend on")
	}
	if at := at.in("elasticity"); c.applies(at, t.Form, t.Elasticity != 0) {
		c.number(at, t.Elasticity, nonNegative)
	}
	// Owning a public good supplies only the owner's market.
	c.bundle(at.in("endowment"), t.Endowment, nonNegative, len(c.Goods))
	c.number(at.in("money"), t.Money, nonNegative)
	c.number(at.in("tax_rate"), t.TaxRate, share)
}

func (c *checker) world() {
	w := c.World
	if w == nil {
		return
	}
	at := place{key: "world.prices"}
	if c.bundle(at, w.Prices, positive, 0); len(w.Prices) == 0 {
		c.errorf(at, "world.prices is missing or empty; price at least one good, or leave out [world]")
	}
	for good := range w.Prices {
		if i, ok := c.index[good]; ok && i >= len(c.Goods) {
			c.errorf(at.of(good), "world.prices names %q, but a public good cannot be traded", good)
		}
	}
	for good, limit := range w.ExportCaps {
		at := at.in("world.export_caps").of(good)
		c.traded(at, good)
		c.number(at, limit, nonNegative)
	}
	c.frictions(at.in("world.import_costs"), w.ImportCosts)
	c.frictions(at.in("world.export_costs"), w.ExportCosts)
}

func (c *checker) frictions(at place, costs map[string]Bundle) {
	for good, cost := range costs {
		c.traded(at.of(good), good)
		c.bundle(at.of(good), cost, nonNegative, 0)
	}
}

func (c *checker) traded(at place, good string) {
	_, known := c.good(at, good)
	if _, priced := c.World.Prices[good]; known && !priced && len(c.World.Prices) > 0 {
		c.errorf(at, "%s names %q, which is not traded: it has no price in world.prices", at.key, good)
	}
}

func (e *Economy) consumerNames() []string {
	names := make([]string, len(e.Consumers))
	for i := range names {
		names[i] = e.Consumers[i].Name
	}
	return names
}
