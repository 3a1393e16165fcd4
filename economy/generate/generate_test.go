package generate

import (
	"crypto/sha256"
	"fmt"
	"math"
	"strings"
	"testing"
)

// Published results name economies by family, size and seed, so these digests
// must never change.
func TestEconomiesNeverChange(t *testing.T) {
	digests := map[Family]string{
		Exchange:    "3064ceea1ffb02bc",
		Complements: "899ee1bf98b1f2ba",
		Activity:    "ade317c2735fbf68",
		Regional:    "3976dfbde195a0a9",
		Units:       "6b85301bca5a6902",
		Trading:     "23c1eac4f6cdb6ae",
		Growth:      "7ef6b736a75feb20",
		Generations: "e00f07802747dbaa",
		Regions:     "28baab9dedacbce8",
		Chain:       "4353fadabc41c6fb",
		Applied:     "67ab29a0ad7a6fe6",
		Bads:        "6e72b3c23bbbba4d",
	}
	for _, f := range Families() {
		h := sha256.New()
		for _, size := range []int{max(3, recipes[f].minSize), 10, 100} {
			for _, seed := range []uint64{0, 1, 2, math.MaxUint64} {
				e, err := New(f, size, seed)
				if err != nil {
					t.Fatal(err)
				}
				if f > Trading {
					h.Write(e.TOML())
				}
				fmt.Fprintln(h, e.Markets())
				for _, p := range e.Producers {
					fmt.Fprintln(h, p.Name, int(p.Form), p.Net, p.Output, p.Inputs, p.Scale, p.Elasticity)
				}
				for _, c := range e.Consumers {
					fmt.Fprintln(h, c.Name, int(c.Form), c.Weights, c.Elasticity, c.Endowment, c.Money)
				}
				if e.World != nil {
					fmt.Fprintln(h, e.World.Prices, e.World.ExportCaps)
				}
			}
		}
		if got := fmt.Sprintf("%x", h.Sum(nil)[:8]); got != digests[f] {
			t.Errorf("%s has digest %s, want %s", f, got, digests[f])
		}
	}
}

func TestLargestEconomiesAreValid(t *testing.T) {
	for _, f := range Families() {
		e, err := New(f, min(recipes[f].maxSize, 20_000), 1)
		if err != nil || e.Check() != nil {
			t.Errorf("%s: %v, %v", f, err, e.Check())
		}
	}
}

func TestBadRequests(t *testing.T) {
	for _, c := range []struct {
		family Family
		size   int
		want   string
	}{
		{0, 10, "unknown family"},
		{Bads + 1, 10, "unknown family"},
		{Exchange, 1, "sizes from 2 to 5000, not 1"},
		{Regional, -4, "sizes from 3 to 5000, not -4"},
		{Units, math.MaxInt, "sizes from 3 to 5000"},
	} {
		if _, err := New(c.family, c.size, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("New(%v, %d) gives error %v, want %q", c.family, c.size, err, c.want)
		}
	}
}

func TestFamilyNames(t *testing.T) {
	for _, f := range Families() {
		text, err := f.MarshalText()
		var back Family
		if err != nil || back.UnmarshalText([]byte(strings.ToUpper(string(text)))) != nil || back != f {
			t.Errorf("%v comes back as %v", f, back)
		}
	}
	if err := new(Family).UnmarshalText([]byte("region")); err == nil || !strings.Contains(err.Error(), "regional") {
		t.Errorf("the error %v does not list the families", err)
	}
}
