package market

// settleIncomes works out the total endowment and each consumer's claims.
func (s *System) settleIncomes(t *Tally) {
	s.Endowment = make([]float64, len(s.Markets))
	holdings := make([]Sparse, len(s.Consumers))
	for i := range s.Consumers {
		holdings[i] = s.Consumers[i].Endowment
		holdings[i].AddTo(s.Endowment, 1)
	}
	shares := s.moneyShares()
	taxed := 0.0
	for i, claims := range s.afterTax(t, holdings) {
		c := &s.Consumers[i]
		c.Claims, c.tradeShare = claims, shares[i]*(1-c.taxRate)
		taxed += shares[i] * c.taxRate
	}
	s.Consumers[s.government].tradeShare += taxed
}

// afterTax moves each consumer's tax rate of their bundle to the government.
// A tax on income is the same tax on whatever yields the income.
func (s *System) afterTax(t *Tally, bundles []Sparse) []Sparse {
	net := make([]Sparse, len(bundles))
	for i, bundle := range bundles {
		net[i] = bundle
		if rate := s.Consumers[i].taxRate; rate > 0 && i != s.government {
			t.AddSparse(bundle, 1-rate)
			net[i] = t.Take()
		}
	}
	for i, bundle := range bundles {
		if rate := s.Consumers[i].taxRate; i == s.government {
			t.AddSparse(bundle, 1)
		} else if rate > 0 {
			t.AddSparse(bundle, rate)
		}
	}
	net[s.government] = t.Take()
	return net
}

// Money returns the consumers' total.
func (s *System) Money() float64 {
	total := 0.0
	for i := range s.Consumers {
		total += s.Consumers[i].Money
	}
	return total
}

// moneyShares returns each consumer's part of the money, equal if there is none.
func (s *System) moneyShares() []float64 {
	total := s.Money()
	shares := make([]float64, len(s.Consumers))
	for i := range shares {
		shares[i] = 1 / float64(len(shares))
		if total > 0 {
			shares[i] = s.Consumers[i].Money / total
		}
	}
	return shares
}
