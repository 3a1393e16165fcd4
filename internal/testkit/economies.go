// Package testkit holds what the tests of several packages share: economies to
// try, and a check of answers that has no code in common with the solvers.
package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/input/lookup"
)

// Builtin returns a built-in economy.
func Builtin(t testing.TB, name string) *economy.Economy {
	t.Helper()
	data, err := lookup.BuiltIn(name)
	if err != nil {
		t.Fatal(err)
	}
	return Parse(t, string(data))
}

// Parse returns the economy that a file's text describes.
func Parse(t testing.TB, text string) *economy.Economy {
	t.Helper()
	e, err := economy.Parse("test.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// A Temper says how hard a random economy is.
type Temper int

const (
	// Mild economies have positive elasticities and one equilibrium, most of the time.
	Mild Temper = iota
	// Rough ones add fixed proportions, so that many goods are free and many producers idle.
	Rough
	// Extreme ones have elasticities from 0 to 60, and amounts of very different sizes.
	Extreme
	// Tied ones have small whole numbers and repeated producers.
	Tied
)

var elasticities = [][]float64{
	Mild:    {0.5, 0.9, 1.5, 2, 4},
	Rough:   {0, 0.2, 0.5, 0.9, 1.5, 4},
	Extreme: {0, 0.02, 0.1, 0.5, 2, 8, 20, 60},
	Tied:    {0, 0.5, 2},
}

// Random returns a small closed economy with any of the features that a file
// can have. Every producer needs a factor, of which everybody owns some, so it
// has an equilibrium.
func Random(temper Temper, seed uint64) *economy.Economy {
	d := random{rand.New(rand.NewPCG(seed, uint64(temper))), temper}
	e := &economy.Economy{}
	for i := range 2 + d.IntN(9) {
		e.Goods = append(e.Goods, fmt.Sprint("g", i))
	}
	if d.IntN(3) == 0 {
		e.PublicGoods = []string{"water"}
	}
	goods := slices.Concat(e.Goods, e.PublicGoods)
	factors := goods[:1+d.IntN(len(e.Goods))]
	for _, good := range goods[len(factors):] {
		for way := range 1 + d.IntN(3) {
			p := d.producer(good, factors, goods, way == 0)
			for range 1 + d.IntN(2)*int(temper/Tied) {
				p.Name = fmt.Sprint("p", len(e.Producers))
				e.Producers = append(e.Producers, p)
			}
		}
	}
	for t := range 1 + d.IntN(4) {
		e.Consumers = append(e.Consumers, d.consumer(fmt.Sprint("c", t), factors, goods))
	}
	return e.Clone() // repeated producers must not share their bundles
}

type random struct {
	*rand.Rand
	temper Temper
}

func (d random) amount() float64 {
	switch d.temper {
	case Tied:
		return float64(1 + d.IntN(3))
	case Extreme:
		return math.Exp(2 * d.NormFloat64())
	}
	return math.Exp(d.NormFloat64())
}

func (d random) elasticity() float64 { return pick(d, elasticities[d.temper]) }

func pick[T any](d random, from []T) T { return from[d.IntN(len(from))] }

func (d random) producer(output string, factors, goods []string, fromFactors bool) economy.Producer {
	p := economy.Producer{Form: economy.CES, Output: output, Scale: d.amount(), Elasticity: d.elasticity()}
	kind := d.IntN(4)
	// Close substitutes could do without the factor, and so make something from nothing.
	if fromFactors || kind == 0 && p.Elasticity > 1 {
		goods = factors
	}
	p.Inputs = economy.Bundle{pick(d, factors): d.amount()}
	for range d.IntN(3) {
		if good := pick(d, goods); good != output {
			p.Inputs[good] = d.amount()
		}
	}
	switch kind {
	case 0:
		return p
	case 1:
		sum := 0.0
		for _, good := range goods {
			sum += p.Inputs[good]
		}
		for good := range p.Inputs {
			p.Inputs[good] /= sum
		}
		p.Form, p.Elasticity = economy.CobbDouglas, 0
		return p
	}
	net := economy.Bundle{output: p.Scale}
	for good, amount := range p.Inputs {
		net[good] = -amount
	}
	if joint := pick(d, goods); d.IntN(3) == 0 && !slices.Contains(factors, joint) {
		net[joint] = d.amount()
	}
	return economy.Producer{Form: economy.Activity, Net: net}
}

func (d random) consumer(name string, factors, goods []string) economy.Consumer {
	c := economy.Consumer{Name: name, Form: economy.CES, Elasticity: d.elasticity(), Weights: economy.Bundle{}, Endowment: economy.Bundle{}}
	if d.IntN(4) == 0 {
		c.Form, c.Elasticity = economy.CobbDouglas, 0
	}
	c.Weights[pick(d, goods)] = d.amount()
	for _, good := range goods {
		if d.temper == Mild || d.IntN(2) == 0 {
			c.Weights[good] = d.amount()
		}
	}
	for _, good := range factors {
		c.Endowment[good] = d.amount()
	}
	if d.IntN(4) == 0 {
		c.TaxRate = 0.3
	}
	return c
}

// Generate returns an economy of a family.
func Generate(t testing.TB, f generate.Family, size int, seed uint64) *economy.Economy {
	t.Helper()
	e, err := generate.New(f, size, seed)
	if err != nil {
		t.Fatal(err)
	}
	return e
}
