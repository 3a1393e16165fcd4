package search

import "strconv"

// Chosen lists some of the names in a sentence.
func Chosen(names []string, chosen []int) string {
	quoted := make([]string, len(chosen))
	for k, i := range chosen {
		quoted[k] = strconv.Quote(names[i])
	}
	return List(quoted)
}
