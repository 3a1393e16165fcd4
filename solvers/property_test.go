package solvers_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/auto"
)

// A change alters an economy, and returns what theory says that it does to the
// price of each market and to everybody's utility: NaN if it says nothing.
type change func(*rand.Rand, *economy.Economy) (priceFactor func(market string) float64, utilityFactor float64)

func unchanged(string) float64 { return 1 }

func TestAnswersChangeOnlyAsTheorySays(t *testing.T) {
	for name, apply := range map[string]change{"reorder": reorder, "units": changeUnits, "split": split, "scale": scale} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(100) {
				e := testkit.Random(testkit.Mild, seed)
				if seed < 3 {
					e = testkit.Builtin(t, []string{"table-2a", "table-2b-capped", "table-3"}[seed])
				}
				e.Government = e.Consumers[len(e.Consumers)-1].Name
				before := exact(t, e)
				priceFactor, utilityFactor := apply(rand.New(rand.NewPCG(seed, 0)), e)
				compare(t, seed, before, exact(t, e), priceFactor, utilityFactor)
			}
		})
	}
}

func compare(t *testing.T, seed uint64, before, after *solvers.Result, priceFactor func(string) float64, utilityFactor float64) {
	sum := 0.0
	for _, p := range before.Prices {
		sum += p.Value * priceFactor(p.Name)
	}
	for _, p := range before.Prices {
		got := after.Prices.Of(p.Name)
		if want := p.Value * priceFactor(p.Name) / sum; !scalar.EqualWithinRel(got, want, 1e-8) {
			t.Errorf("seed %d: %s costs %v, want %v", seed, p.Name, got, want)
		}
	}
	for _, c := range before.Consumers {
		got := after.Consumers[slices.IndexFunc(after.Consumers, func(w solvers.Welfare) bool { return w.Name == c.Name })].Utility
		if want := c.Utility * utilityFactor; !math.IsNaN(want) && !scalar.EqualWithinRel(got, want, 1e-8) {
			t.Errorf("seed %d: %s has utility %v, want %v", seed, c.Name, got, want)
		}
	}
}

func shuffle[T any](random *rand.Rand, s []T) {
	random.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
}

func reorder(random *rand.Rand, e *economy.Economy) (func(string) float64, float64) {
	shuffle(random, e.Goods)
	shuffle(random, e.Producers)
	shuffle(random, e.Consumers)
	return unchanged, 1
}

func scale(random *rand.Rand, e *economy.Economy) (func(string) float64, float64) {
	factor := math.Pow(10, 18*random.Float64()-9)
	for t := range e.Consumers {
		e.Consumers[t].Money *= factor
		multiply(e.Consumers[t].Endowment, factor)
	}
	if e.World != nil {
		multiply(e.World.ExportCaps, factor)
	}
	return unchanged, factor
}

func multiply(b economy.Bundle, factor float64) {
	for good := range b {
		b[good] *= factor
	}
}

// split halves the first consumer. A public good would have one more user, so
// it is the same economy only without one.
func split(_ *rand.Rand, e *economy.Economy) (func(string) float64, float64) {
	if len(e.PublicGoods) > 0 {
		return unchanged, 1
	}
	multiply(e.Consumers[0].Endowment, 0.5)
	half := e.Clone().Consumers[0]
	half.Name = "half"
	e.Consumers = append(e.Consumers, half)
	return unchanged, math.NaN()
}

// changeUnits counts one good in a unit that is k times smaller.
func changeUnits(random *rand.Rand, e *economy.Economy) (func(string) float64, float64) {
	good, k := e.Goods[random.IntN(len(e.Goods))], math.Pow(10, 12*random.Float64()-6)
	times := func(b economy.Bundle, factor float64) {
		if _, ok := b[good]; ok {
			b[good] *= factor
		}
	}
	for j := range e.Producers {
		p := &e.Producers[j]
		times(p.Net, k)
		if p.Form == economy.CES {
			times(p.Inputs, math.Pow(k, 1-p.Elasticity))
		} else if p.Form == economy.CobbDouglas {
			p.Scale /= math.Pow(k, p.Inputs[good])
		}
		if p.Output == good {
			p.Scale = cmp.Or(p.Scale, 1) * k
		}
	}
	for _, c := range e.Consumers {
		times(c.Endowment, k)
		if c.Form == economy.CES {
			times(c.Weights, math.Pow(k, 1-c.Elasticity))
		}
	}
	if e.World != nil {
		times(e.World.Prices, 1/k)
	}
	return func(market string) float64 {
		if market == good {
			return 1 / k
		}
		return 1
	}, math.NaN() // a Cobb-Douglas utility has the goods' units
}

// An activity and its reverse can grow together until they swamp the residual.
// The reverse may also make something from nothing, which leaves no answer.
func TestUndoingAnActivityKeepsLevelsModest(t *testing.T) {
	solved := 0
	for seed := range uint64(1500) {
		e := testkit.Random(testkit.Extreme, seed)
		j := slices.IndexFunc(e.Producers, func(p economy.Producer) bool { return p.Form == economy.Activity })
		if j < 0 {
			continue
		}
		undo := economy.Producer{Name: "undo", Form: economy.Activity, Net: economy.Bundle{}}
		for good, amount := range e.Producers[j].Net {
			undo.Net[good] = -amount
		}
		e.Producers = append(e.Producers, undo)
		if r := solve(t, e, auto.Solver{}); r.Status == solvers.Solved {
			solved++
			if strings.Contains(strings.Join(r.Warnings, " "), "turns over") {
				t.Errorf("seed %d: %q", seed, r.Warnings)
			}
		}
	}
	if solved < 500 {
		t.Errorf("only %d economies were solved", solved)
	}
}
