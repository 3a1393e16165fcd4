package economy

func (c *checker) world() {
	w := c.World
	if w == nil {
		return
	}
	at := place{key: "world.prices"}
	c.bundle(at, w.Prices, worldRule)
	if len(w.Prices) == 0 {
		c.errorf(at, "world.prices is missing or empty; price at least one good, or leave out [world]")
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
		c.bundle(at.of(good), cost, frictionRule)
	}
}

func (c *checker) traded(at place, good string) {
	_, known := c.good(at, good, amountsRule)
	_, priced := c.World.Prices[good]
	if known && !priced && len(c.World.Prices) > 0 {
		c.errorf(at, "%s names %q, which is not traded: it has no price in world.prices", at.key, good)
	}
}
