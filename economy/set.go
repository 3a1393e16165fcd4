package economy

import (
	"errors"
	"fmt"

	"golang.org/x/text/unicode/norm"
)

// Set changes a number, named by its keys in a file with the agent's or tax's
// name second: "world.prices.steel", "tax.vat.rate", "producer.dam.net.water",
// "consumer.c2.nest.food.elasticity". A good that a table lacks is added to it.
// Names may hold dots, and need quotes only if the path could be read in two ways.
//
// A * in place of a name stands for every agent, tax, nest or good that already
// has that number, unless one is really named *.
//
// Numbers such as shares can be right only together, so call [Economy.Check]
// after the last Set.
func (e *Economy) Set(path string, v float64) error {
	numbers, err := e.find(path)
	if err != nil {
		return err
	}
	return change(path, numbers, func(float64) float64 { return v })
}

// Scale multiplies the numbers that [Economy.Set] would replace:
// Scale("tax.*.rate", 0.8) cuts every tax by a fifth.
func (e *Economy) Scale(path string, factor float64) error {
	numbers, err := e.find(path)
	if err != nil {
		return err
	}
	if n := numbers[0]; !n.given && n.value == 0 {
		return fmt.Errorf("%s: the economy has no such number to scale; set it first", path)
	}
	return change(path, numbers, func(old float64) float64 { return old * factor })
}

func change(path string, numbers []number, to func(old float64) float64) error {
	for _, n := range numbers {
		if n.isScale && to(n.value) == 0 {
			return errors.New(path + ": " + zeroScale)
		}
	}
	for _, n := range numbers {
		n.set(to(n.value))
	}
	return nil
}

// A number is one that a path leads to.
type number struct {
	// value is the default, or 0, if the number is not given.
	value   float64
	given   bool
	set     func(float64)
	isScale bool // it is a producer's scale
}

// find returns the numbers, at least one, of a path that has one reading.
func (e *Economy) find(path string) ([]number, error) {
	f := finder{Economy: e, found: map[string][]number{}}
	f.top(cursor{rest: "." + path})
	if len(f.found) > 1 {
		return nil, fmt.Errorf(`the path %q can be read in more than one way; put its names in quotes, as in consumer."a.b".money`, path)
	}
	for _, numbers := range f.found {
		return numbers, nil
	}
	if !norm.NFC.IsNormalString(path) {
		return e.find(norm.NFC.String(path)) // the form in which files are read
	}
	return nil, fmt.Errorf("unknown path %.200q: %s", path, f.why())
}

func (f *finder) top(c cursor) {
	f.key(c, []string{"producer", "consumer", "tax", "world", "price_floors"}, func(key string, c cursor) {
		switch key {
		case "producer":
			f.named(c, key, len(f.Producers), func(i int) string { return f.Producers[i].Name },
				func(i int, c cursor) { f.producer(&f.Producers[i], c) })
		case "consumer":
			f.named(c, key, len(f.Consumers), func(i int) string { return f.Consumers[i].Name },
				func(i int, c cursor) { f.consumer(&f.Consumers[i], c) })
		case "tax":
			f.named(c, key, len(f.Taxes), func(i int) string { return f.Taxes[i].Name },
				func(i int, c cursor) { f.tax(&f.Taxes[i], c) })
		case "world":
			f.world(c)
		case "price_floors":
			f.byGood(&f.PriceFloors, c)
		}
	})
}

func (f *finder) producer(p *Producer, c cursor) {
	keys := []string{"net", "inputs", "outputs", "scale", "elasticity", "transformation", "emits", "reference_prices", "nest"}
	f.agent(producers, p.Form, c, keys, func(key string, c cursor) {
		switch key {
		case "net":
			f.bundle(&p.Net, 0, c)
		case "inputs":
			f.bundle(&p.Inputs, 0, c)
		case "outputs":
			f.bundle(&p.Outputs, 0, c)
		case "emits":
			f.bundle(&p.Emits, 0, c)
		case "reference_prices":
			f.bundle(&p.ReferencePrices, 1, c)
		case "scale":
			n := number{value: p.Scale, given: true, set: func(v float64) { p.Scale = v }, isScale: true}
			if p.Scale == 0 {
				n.value = 1
			}
			f.end(c, n)
		case "elasticity":
			f.number(&p.Elasticity, true, c)
		case "transformation":
			f.number(&p.Transformation, true, c)
		case "nest":
			f.nests(producers, p.Nests, c)
		}
	})
}

func (f *finder) consumer(t *Consumer, c cursor) {
	f.agent(consumers, t.Form, c, consumers.allKeys, func(key string, c cursor) {
		switch key {
		case "weights":
			f.bundle(&t.Weights, 0, c)
		case "purchases":
			f.bundle(&t.Purchases, 0, c)
		case "fixed_purchases":
			f.bundle(&t.FixedPurchases, 0, c)
		case "reference_prices":
			f.bundle(&t.ReferencePrices, 1, c)
		case "tolerance":
			f.bundle(&t.Tolerance, 0, c)
		case "endowment":
			f.bundle(&t.Endowment, 0, c)
		case "money":
			f.number(&t.Money, true, c)
		case "tax_rate":
			f.number(&t.TaxRate, true, c)
		case "elasticity":
			f.number(&t.Elasticity, true, c)
		case "nest":
			f.nests(consumers, t.Nests, c)
		}
	})
}

// agent follows those of the keys that the agent's form takes.
func (f *finder) agent(r *role, form Form, c cursor, keys []string, next func(key string, c cursor)) {
	f.key(c, keys, func(key string, c cursor) {
		if r.has(form) && !r.takes(form, key) {
			f.fail(c, func() string { return r.misplaced(form, key) })
			return
		}
		next(key, c)
	})
}

func (f *finder) nests(r *role, nests []Nest, c cursor) {
	outputs := holdOutputs(nests)
	f.named(c, "nest", len(nests), func(i int) string { return nests[i].Name }, func(i int, c cursor) {
		n := &nests[i]
		f.key(c, r.nestKeys[2:], func(key string, c cursor) { // those after name and parent
			switch key {
			case "inputs":
				f.bundle(&n.Inputs, 0, c)
			case "outputs":
				f.bundle(&n.Outputs, 0, c)
			case "purchases":
				f.bundle(&n.Purchases, 0, c)
			case "elasticity":
				f.number(&n.Elasticity, !outputs[n.Name], c)
			case "transformation":
				f.number(&n.Transformation, outputs[n.Name], c)
			}
		})
	})
}

// holdOutputs returns the names of the nests that hold outputs, themselves or
// further down. The nests need not be valid.
func holdOutputs(nests []Nest) map[string]bool {
	parents, outputs := map[string]string{}, map[string]bool{}
	for _, n := range nests {
		parents[n.Name] = n.Parent
	}
	for _, n := range nests {
		for name := n.Name; len(n.Outputs) > 0 && !outputs[name]; name = parents[name] {
			outputs[name] = true
		}
	}
	return outputs
}

func (f *finder) tax(t *Tax, c cursor) {
	f.key(c, []string{"rate", "charge", "benchmark_rate", "revenue"}, func(key string, c cursor) {
		switch key {
		case "rate":
			f.number(&t.Rate, t.ChargeIn == "", c)
		case "charge":
			f.number(&t.Charge, t.ChargeIn != "", c)
		case "benchmark_rate":
			f.number(&t.BenchmarkRate, t.ChargeIn == "" || t.BenchmarkRate != 0, c)
		case "revenue":
			f.named(c, "consumer", len(f.Consumers), func(i int) string { return f.Consumers[i].Name }, func(i int, c cursor) {
				f.end(c, entry((*Bundle)(&t.Revenue), f.Consumers[i].Name, 0))
			})
		}
	})
}

func (f *finder) world(c cursor) {
	w := f.World
	if w == nil {
		f.fail(c, func() string { return "the economy has no [world]" })
		return
	}
	f.key(c, worldKeys, func(key string, c cursor) {
		switch key {
		case "prices":
			f.bundle(&w.Prices, 0, c)
		case "export_caps":
			f.bundle(&w.ExportCaps, 0, c)
		case "import_costs":
			f.byGood(&w.ImportCosts, c)
		case "export_costs":
			f.byGood(&w.ExportCosts, c)
		}
	})
}
