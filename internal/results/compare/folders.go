package compare

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/walraslab/walraslab/internal/results/store"
)

// A Pair is an experiment's two folders. One is empty where that side lacks it.
type Pair struct{ Name, Old, New string }

// Folders pairs the results in two folders, each of which is a result or holds
// results. Two results are paired whatever their names; one result is paired
// with its namesake alone.
func Folders(before, after string) ([]Pair, error) {
	old, err := results(before)
	if err != nil {
		return nil, err
	}
	now, err := results(after)
	if err != nil {
		return nil, err
	}
	oldIsOne, newIsOne := store.Exists(before), store.Exists(after)
	if oldIsOne && newIsOne {
		return []Pair{{old[0].name, before, after}}, nil
	}
	var pairs []Pair
	for _, r := range old {
		if partner := find(now, r.name); partner != "" || !newIsOne {
			pairs = append(pairs, Pair{r.name, r.dir, partner})
		}
	}
	if len(pairs) == 0 {
		return nil, fmt.Errorf("%s holds no result of %q to compare %s with", before, now[0].name, after)
	}
	for _, r := range now {
		if !oldIsOne && find(old, r.name) == "" {
			pairs = append(pairs, Pair{r.name, "", r.dir})
		}
	}
	return pairs, nil
}

type result struct{ name, dir string }

func find(results []result, name string) (dir string) {
	for _, r := range results {
		if r.name == name {
			return r.dir
		}
	}
	return ""
}

// results lists at least one result: dir itself, or those directly inside it.
func results(dir string) ([]result, error) {
	if store.Exists(dir) {
		h, err := store.ReadHeader(dir)
		return []result{{h.Experiment, dir}}, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("%s is not a folder of results: %w", dir, err)
	}
	var found []result
	for _, entry := range entries {
		if sub := filepath.Join(dir, entry.Name()); store.Exists(sub) {
			found = append(found, result{entry.Name(), sub})
		}
	}
	if found == nil {
		return nil, fmt.Errorf("%s holds no result: neither it nor a folder in it has a runs.parquet", dir)
	}
	return found, nil
}
