package search

import (
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/solvers/internal/market"
)

// Chosen lists some of the names in a sentence.
func Chosen(names []string, chosen []int) string {
	quoted := make([]string, len(chosen))
	for k, i := range chosen {
		quoted[k] = strconv.Quote(names[i])
	}
	return List(quoted)
}

// ProducerNames lists producers in a sentence.
func ProducerNames(s *market.System, producers []int) string {
	names := make([]string, len(s.Producers))
	for j := range names {
		names[j] = s.Producers[j].Name
	}
	return Chosen(names, producers)
}

// List joins items as a sentence does: "a, b and c". It cuts a long list short.
func List(items []string) string {
	const most = 10
	if len(items) > most {
		items = append(items[:most-1:most-1], strconv.Itoa(len(items)-most+1)+" more")
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
