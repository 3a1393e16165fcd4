package economy

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/names"
)

func (c *checker) calibratedProducer(at place, p *Producer) {
	before := len(c.found)
	c.bundle(at.in("inputs"), p.Inputs, inputRule)
	c.bundle(at.in("outputs"), p.Outputs, outputRule)
	c.bundle(at.in("reference_prices"), p.ReferencePrices, bundleRule{nonNegative, anyGood, "; a bad has no reference price", 0})
	parents := c.nests(at, p.Nests)
	if len(c.found) > before {
		return
	}
	inputs, outputs := len(p.Inputs), len(p.Outputs)
	for _, n := range p.Nests {
		inputs, outputs = inputs+len(n.Inputs), outputs+len(n.Outputs)
	}
	if inputs == 0 && len(p.Emits) == 0 {
		c.errorf(at.in("inputs"), "inputs is missing or empty; give the benchmark quantities that it uses, here or in a nest")
	}
	if outputs == 0 && len(p.Emits) == 0 {
		c.errorf(at.in("outputs"), "outputs is missing or empty; give the benchmark quantities that it makes, here or in a nest")
	}
	top := Nest{Elasticity: p.Elasticity, Transformation: p.Transformation}
	c.benchmarkValues(at, p.flows(at), p.ReferencePrices, top, p.Nests, parents)
}

func (c *checker) calibratedConsumer(at place, t *Consumer) {
	before := len(c.found)
	c.bundle(at.in("purchases"), t.Purchases, amountsRule)
	c.bundle(at.in("reference_prices"), t.ReferencePrices, amountsRule)
	parents := c.nests(at, t.Nests)
	if len(c.found) > before {
		return
	}
	if !c.benchmarkValues(at, t.flows(at), t.ReferencePrices, Nest{Elasticity: t.Elasticity}, t.Nests, parents) {
		c.errorf(at.in("purchases"), "purchases needs at least one good with a quantity and a reference price above 0, "+
			"here or in a nest, for the consumer to spend on")
	}
}

// topLevel is the parent of a nest that names none.
const topLevel = -1

// nests checks an agent's nests, and returns the index of each one's parent.
func (c *checker) nests(at place, nests []Nest) (parents []int) {
	before := len(c.found)
	index := names.NewIndex(len(nests))
	for i := range nests {
		c.name(at.inNest(i), "nest", nests[i].Name, &index)
		c.nest(at.inNest(i), &nests[i])
	}
	for i, n := range nests {
		parent, known := index.Find(n.Parent)
		if !known {
			parent = topLevel
		}
		if !known && n.Parent != "" {
			c.errorf(at.inNest(i).in("parent"), "unknown parent %.80q%s", n.Parent, nameHint{n.Parent, &index})
		}
		parents = append(parents, parent)
	}
	if c.ancestry(at, nests, parents) && len(c.found) == before {
		c.sides(at, nests, parents)
	}
	return parents
}

func (c *checker) nest(at place, n *Nest) {
	given := map[string]bool{"inputs": len(n.Inputs) > 0, "outputs": len(n.Outputs) > 0,
		"purchases": len(n.Purchases) > 0, "transformation": n.Transformation != 0}
	for key, isGiven := range given {
		if isGiven && !slices.Contains(at.role.nestKeys, key) {
			c.errorf(at.in(key), "%s does not apply to a %s's nest, which takes %s", key, at.role.name, strings.Join(at.role.nestKeys, ", "))
		}
	}
	c.bundle(at.in("inputs"), n.Inputs, inputRule)
	c.bundle(at.in("outputs"), n.Outputs, outputRule)
	c.bundle(at.in("purchases"), n.Purchases, amountsRule)
	c.number(at.in("elasticity"), n.Elasticity, nonNegative)
	c.number(at.in("transformation"), n.Transformation, nonNegative)
}

// ancestry reports whether every nest leads to the top level, within the limit.
func (c *checker) ancestry(at place, nests []Nest, parents []int) bool {
	for i := range nests {
		var chain []string
		for k := parents[i]; k != topLevel; k = parents[k] {
			chain = append(chain, strconv.Quote(nests[k].Name))
			if k == i {
				c.errorf(at.inNest(i).in("parent"), "the nest is its own ancestor: it is in %s", strings.Join(chain, ", which is in "))
				return false
			}
			if len(chain) == maxNestDepth {
				break
			}
		}
	}
	for i := range nests { // only now, since a nest below a cycle also seems deep
		depth := 0
		for k := i; k != topLevel; k = parents[k] {
			if depth++; depth > maxNestDepth {
				c.errorf(at.inNest(i).in("parent"), "nests are more than the limit of %d deep", maxNestDepth)
				return false
			}
		}
	}
	return true
}

// nestSides returns the side of each nest: that of the first goods listed under
// the same top-level nest, or 0 if there are none.
func nestSides(nests []Nest, parents []int) []TaxBase {
	root := func(i int) int {
		for parents[i] != topLevel {
			i = parents[i]
		}
		return i
	}
	sides := make([]TaxBase, len(nests))
	for _, onlyRoots := range []bool{true, false} { // a parent's own goods decide first
		for i, n := range nests {
			r := root(i)
			switch {
			case sides[r] != 0 || onlyRoots && r != i:
			case len(n.Inputs) > 0:
				sides[r] = OnInputs
			case len(n.Outputs) > 0:
				sides[r] = OnOutputs
			case len(n.Purchases) > 0:
				sides[r] = OnPurchases
			}
		}
	}
	for i := range nests {
		sides[i] = sides[root(i)]
	}
	return sides
}

// sides checks that a nest holds inputs or outputs, as those around it do.
func (c *checker) sides(at place, nests []Nest, parents []int) {
	const mixed = "%s cannot be in a nest of %s; a nest, with all that is in it, is on one side"
	for i, side := range nestSides(nests, parents) {
		n, at := &nests[i], at.inNest(i)
		switch {
		case side == OnInputs && len(n.Outputs) > 0:
			c.errorf(at.in("outputs"), mixed, OnOutputs, OnInputs)
		case side == OnOutputs && len(n.Inputs) > 0:
			c.errorf(at.in("inputs"), mixed, OnInputs, OnOutputs)
		case side == OnInputs && n.Transformation != 0:
			c.errorf(at.in("transformation"), "a nest of inputs takes elasticity, not transformation")
		case side == OnOutputs && n.Elasticity != 0:
			c.errorf(at.in("elasticity"), "a nest of outputs takes transformation, not elasticity")
		}
	}
}

// benchmarkValues checks that whatever is worth nothing in the benchmark is used
// in fixed proportion: elsewhere its share of the value would be 0 at any price.
// It reports whether anything has a value.
func (c *checker) benchmarkValues(at place, flows iter.Seq[flow], reference Bundle, top Nest, nests []Nest, parents []int) (some bool) {
	used, valued := make([]bool, len(nests)), make([]bool, len(nests))
	for f := range flows {
		price, given := reference[f.good]
		free := given && price == 0
		if free && f.elasticity != 0 {
			c.errorf(f.at, "%q has a reference price of 0, so it must be in a nest whose elasticity is 0", f.good)
		}
		some = some || !free
		for k := f.at.nest - 1; k != topLevel; k = parents[k] {
			used[k], valued[k] = true, valued[k] || !free
		}
	}
	for i, side := range nestSides(nests, parents) {
		parent := top
		if parents[i] != topLevel {
			parent = nests[parents[i]]
		}
		flexible := side == OnOutputs && parent.Transformation != 0 || side != OnOutputs && parent.Elasticity != 0
		if used[i] && !valued[i] && flexible {
			c.errorf(at.inNest(i).in("name"), "all its goods have a reference price of 0, so it must be in a nest whose elasticity is 0")
		}
	}
	return some
}
