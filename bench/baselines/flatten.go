package main

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/walraslab/walraslab/economy"
)

// flatten writes a closed economy with no income tax as the dense rows of
// numbers that economy.h reads.
func flatten(e *economy.Economy) []byte {
	const everybody = -1
	// row spreads a bundle over the markets. Of a public good's markets, a
	// consumer has only their own.
	row := func(b economy.Bundle, owner int) (dense []float64) {
		for _, good := range e.Goods {
			dense = append(dense, b[good])
		}
		for _, good := range e.PublicGoods {
			for t := range e.Consumers {
				if owner == t || owner == everybody {
					dense = append(dense, b[good])
				} else {
					dense = append(dense, 0)
				}
			}
		}
		return dense
	}
	var out bytes.Buffer
	line := func(parts ...[]float64) {
		for _, x := range slices.Concat(parts...) {
			fmt.Fprint(&out, x, " ")
		}
		out.WriteByte('\n')
	}

	fmt.Fprintln(&out, len(e.Markets()), len(e.Producers), len(e.Consumers))
	for _, p := range e.Producers {
		net := p.Net
		if p.Form != economy.Activity {
			net = economy.Bundle{p.Output: 1}
		}
		line([]float64{elasticity(p.Form, p.Elasticity), cmp.Or(p.Scale, 1)}, row(net, everybody), row(p.Inputs, everybody))
	}
	for t, c := range e.Consumers {
		line([]float64{elasticity(c.Form, c.Elasticity)}, row(c.Weights, t), row(c.Endowment, t))
	}
	return out.Bytes()
}

// elasticity is how the C programs tell the forms apart.
func elasticity(form economy.Form, ces float64) float64 {
	switch form {
	case economy.Activity:
		return -1
	case economy.Leontief:
		return 0
	case economy.CobbDouglas:
		return 1
	}
	return ces
}
