package economy_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/walraslab/walraslab/economy"
)

func TestSupply(t *testing.T) {
	const (
		bob      = `{name="bob", type="cobb-douglas", weights={x=1}, endowment={x=1}}`
		wantsZ   = `{name="ann", type="leontief", weights={z=1}, endowment={x=1}}`
		ownsNone = `{name="ann", type="leontief", weights={z=1}}`
		ownsY    = `{name="ann", type="leontief", weights={z=1}, endowment={y=1}}`
		zFromY   = `{name="mill", type="activity", net={x=-1, y=-1, z=1}}`
		refused  = `consumer "ann": wants "z", which `
	)
	for _, c := range []struct{ why, consumers, producers, more, want string }{
		{"no source", wantsZ + "," + bob, "", "", refused + "nobody owns, makes or imports"},
		{"alone", wantsZ, "", "", refused},
		{"nobody owns anything", ownsNone, "", "", refused},
		{"the maker lacks an input", wantsZ + "," + bob, zFromY, "", `producer "mill" needs "y", which nobody owns`},
		{"a longer chain", wantsZ + "," + bob, zFromY + `,{name="mine", type="cobb-douglas", output="y", inputs={w=1}}`, "",
			`needs "y", which in turn depends on "w", which nobody owns`},
		{"importing lacks an input", wantsZ + "," + bob, "", "world = {prices={x=1, z=1}, import_costs={z={y=1}}}", `importing it needs "y"`},
		{"her money has value", `{name="ann", type="leontief", weights={z=1}, money=1},` + bob, "", "world = {prices={x=1}}", refused},
		{"she receives taxes", strings.Replace(bob, "}}", "}, tax_rate=0.1}", 1) + "," + ownsNone, "", "", refused},
		{"a producer values her good", ownsY + "," + bob, `{name="p", type="activity", net={y=-1, x=1}}`, "", refused},
		{"a public good that only he owns", `{name="ann", type="ces", elasticity=2, weights={x=1, air=1}, endowment={x=1}},` +
			`{name="bob", type="leontief", weights={air=1}, endowment={air=1}}`, "", `public_goods = ["air"]`, `consumer "ann": wants "air"`},

		{"she owns nothing", ownsNone + "," + bob, "", "", ""},
		{"what she owns can be free", ownsY + "," + bob, "", "", ""},
		{"what she owns can be in surplus", ownsY + "," + bob, `{name="p", type="activity", net={y=-1, x=-1, w=1}}`, "", ""},
		{"tax takes all her income", `{name="ann", type="leontief", weights={z=1}, endowment={x=1}, tax_rate=1},` + bob, "", "", ""},
		{"her money has no world", `{name="ann", type="leontief", weights={z=1}, money=1},` + bob, "", "", ""},
		{"her weight is zero", `{name="ann", type="leontief", weights={x=1, z=0}, endowment={x=1}}`, "", "", ""},
		{"only an idle producer needs it", bob, zFromY, "", ""},
		{"an input is imported", wantsZ, zFromY, "world = {prices={x=1, y=1}}", ""},
		{"another maker can run", wantsZ, zFromY + `,{name="p", type="activity", net={x=-2, z=1}}`, "", ""},
		{"two makers feed each other", wantsZ, zFromY + `,{name="p", type="activity", net={x=-1, z=-1, y=3}}`, "", ""},
		{"a public good that she owns", `{name="ann", type="leontief", weights={air=1, x=1}, endowment={air=1, x=1}},` + bob,
			"", `public_goods = ["air"]`, ""},
	} {
		text := fmt.Sprintf("goods = ['w', 'x', 'y', 'z']\nconsumer = [%s]\nproducer = [%s]\n%s", c.consumers, c.producers, c.more)
		_, err := economy.Parse("r.toml", []byte(text))
		if (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v, want %q", c.why, err, c.want)
		}
	}
}

// The equilibria are found by trying small whole prices and levels.
func TestAnEconomyWithAnEquilibriumIsNeverRefused(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var refused, solvable int
	for range 4000 {
		e := tinyEconomy(r)
		err, solved := e.Check(), hasSmallEquilibrium(e)
		if err != nil && solved {
			t.Fatalf("%v\n%s", err, e.TOML())
		} else if err != nil {
			refused++
		} else if solved {
			solvable++
		}
	}
	if refused < 400 || solvable < 400 {
		t.Errorf("only %d refused and %d solvable economies were tried", refused, solvable)
	}
}

func tinyEconomy(r *rand.Rand) *economy.Economy {
	e := &economy.Economy{Goods: []string{"x", "y", "z"}}
	some := func() string { return e.Goods[r.IntN(3)] }
	for _, name := range []string{"ann", "bob"} {
		e.Consumers = append(e.Consumers, economy.Consumer{Name: name, Form: economy.CES,
			Elasticity: []float64{0, 0, 0.5, 1, 2}[r.IntN(5)], TaxRate: []float64{0, 0, 0.5, 1}[r.IntN(4)],
			Weights: economy.Bundle{some(): 1, some(): 1}, Endowment: economy.Bundle{some(): float64(r.IntN(3))}})
	}
	e.Producers = []economy.Producer{{Name: "p", Form: economy.Activity,
		Net: economy.Bundle{some(): 1, some(): -1, some(): -float64(r.IntN(2))}}}
	return e
}

func hasSmallEquilibrium(e *economy.Economy) bool {
	for k := range 81 {
		prices := economy.Bundle{"x": float64(k % 3), "y": float64(k / 3 % 3), "z": float64(k / 9 % 3)}
		if isEquilibrium(e, prices, float64(k/27)) {
			return true
		}
	}
	return false
}

func isEquilibrium(e *economy.Economy, p economy.Bundle, level float64) bool {
	value := func(b economy.Bundle) float64 { return p["x"]*b["x"] + p["y"]*b["y"] + p["z"]*b["z"] }
	ann, bob, net := e.Consumers[0], e.Consumers[1], e.Producers[0].Net
	tax := ann.TaxRate * value(ann.Endowment)
	incomes := []float64{value(ann.Endowment) - tax, value(bob.Endowment) + tax}
	if value(net) > 0 || level*value(net) < 0 || incomes[0]+incomes[1] == 0 {
		return false
	}
	for _, good := range e.Goods {
		surplus := ann.Endowment[good] + bob.Endowment[good] + level*net[good]
		for i, c := range e.Consumers {
			surplus -= demand(c, good, p, incomes[i])
		}
		if !(surplus > -1e-9) { // by Walras' law, a good in surplus is then free
			return false
		}
	}
	return true
}

// demand is NaN or infinite where the consumer would take any amount.
func demand(c economy.Consumer, good string, p economy.Bundle, income float64) float64 {
	var index float64
	for g, weight := range c.Weights {
		index += weight * math.Pow(p[g], 1-c.Elasticity)
	}
	switch {
	case math.IsInf(index, 1) || index == 0:
		return math.NaN()
	case c.Weights[good] == 0:
		return 0
	case income == 0 && c.Elasticity <= 1:
		for g := range c.Weights {
			if p[g] > 0 {
				return 0
			}
		}
	}
	return c.Weights[good] * income / (math.Pow(p[good], c.Elasticity) * index)
}
