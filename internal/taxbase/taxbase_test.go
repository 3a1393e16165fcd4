package taxbase

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheIndexAgreesWithAScanOfTheTaxes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	names := []string{"a", "b", "c", "d"}
	some := func() []string {
		return slices.DeleteFunc(slices.Clone(names), func(string) bool { return random.IntN(3) > 0 })
	}
	covers := func(list []string, name string) bool { return len(list) == 0 || slices.Contains(list, name) }
	var index Index
	var agents, goods [][]string
	for tax := range 200 {
		agents, goods = append(agents, some()), append(goods, some())
		index.Add(tax, agents[tax], goods[tax])
	}
	for _, agent := range names {
		for _, good := range names {
			var want []int
			for tax := range agents {
				if covers(agents[tax], agent) && covers(goods[tax], good) {
					want = append(want, tax)
				}
			}
			if got := index.On(agent, good); !slices.Equal(got, want) {
				t.Errorf("%s, %s: got %v, want %v", agent, good, got, want)
			}
		}
	}
}
