package names

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

func TestAnIndexAgreesWithASearchOfItsNames(t *testing.T) {
	name := rapid.StringMatching("[ab]{0,2}[12]?")
	rapid.Check(t, func(t *rapid.T) {
		given := rapid.SliceOfN(name, 0, 2*mostSearched).Draw(t, "names")
		index := NewIndex(len(given))
		var distinct []string
		for _, name := range given {
			if index.Has(name) || name == "" {
				index.Skip()
			} else {
				index.Add(name)
				distinct = append(distinct, name)
			}
		}
		sought := name.Draw(t, "sought")
		want := slices.Index(given, sought)
		for _, x := range []Index{index, IndexOf(given[:len(given)/2], given[len(given)/2:])} {
			if got, ok := x.Find(sought); ok != (want >= 0 && sought != "") || ok && (got != want || x.Name(got) != sought) {
				t.Errorf("Find gave %d, %t, and a search %d", got, ok, want)
			}
		}
		if index.Len() != len(given) || !slices.Equal(index.All(), distinct) {
			t.Errorf("%d numbers, for %q", index.Len(), index.All())
		}
	})
}
