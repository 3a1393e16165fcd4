package search

import (
	"strconv"

	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers/internal/market"
)

// mostListed is the number of names after which the rest are counted.
const mostListed = 9

// Chosen lists some of the names in a sentence.
func Chosen(names []string, chosen []int) string {
	quoted := make([]string, len(chosen))
	for k, i := range chosen {
		quoted[k] = strconv.Quote(names[i])
	}
	return text.List(quoted, mostListed)
}

// ProducerNames lists producers in a sentence.
func ProducerNames(s *market.System, producers []int) string {
	names := make([]string, len(s.Producers))
	for j := range names {
		names[j] = s.Producers[j].Name
	}
	return Chosen(names, producers)
}
