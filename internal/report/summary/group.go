package summary

import (
	"cmp"
	"slices"
)

// A Group is the items that share a key.
type Group[K comparable, T any] struct {
	Key   K
	Items []T
}

// GroupBy groups items, in the order in which their keys first appear.
func GroupBy[K comparable, T any](items []T, key func(T) K) (groups []Group[K, T]) {
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		i, seen := index[k]
		if !seen {
			i, index[k] = len(groups), len(groups)
			groups = append(groups, Group[K, T]{Key: k})
		}
		groups[i].Items = append(groups[i].Items, item)
	}
	return groups
}

// ascending groups runs by a number, in its order.
func ascending(runs []*Run, x func(*Run) float64) []Group[float64, *Run] {
	groups := GroupBy(runs, x)
	slices.SortFunc(groups, func(a, b Group[float64, *Run]) int { return cmp.Compare(a.Key, b.Key) })
	return groups
}

// Case and VariantOf are keys for [GroupBy].
func Case(r *Run) string        { return r.Problem.Case }
func VariantOf(r *Run) *Variant { return r.Variant }

func problemOf(r *Run) *Problem { return r.Problem }

func same[T any](x T) T { return x }

func distinct[K comparable, T any](items []T, key func(T) K) (keys []K) {
	seen := map[K]bool{}
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	return keys
}

func each[T, U any](items []T, f func(T) U) []U {
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

func where[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Join merges neighbouring groups, under the middle key, until no more than
// limit are left.
func Join[K comparable](groups []Group[K, *Run], limit int) (joined []Group[K, *Run]) {
	for chunk := range slices.Chunk(groups, max(1, (len(groups)+limit-1)/limit)) {
		g := Group[K, *Run]{Key: chunk[len(chunk)/2].Key}
		for _, part := range chunk {
			g.Items = append(g.Items, part.Items...)
		}
		joined = append(joined, g)
	}
	return joined
}

// Spread keeps at most limit items, evenly spaced from the first to the last.
func Spread[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	kept := make([]T, limit)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/(limit-1)]
	}
	return kept
}
