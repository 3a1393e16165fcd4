package campaign

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	shardsDir = "shards"
	// MaxShards is far more than any scheduler runs at once.
	MaxShards = 100_000
)

// A Shard is one of Count parts of a plan, numbered from 0. The zero Shard is
// the whole plan.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, errIndex := strconv.Atoi(index)
	n, errCount := strconv.Atoi(count)
	switch {
	case errIndex != nil || errCount != nil:
		return Shard{}, fmt.Errorf("shard %q is not of the form I/N, such as 0/4", text)
	case n < 1 || n > MaxShards:
		return Shard{}, fmt.Errorf("shard %q: the number of shards must be from 1 to %d", text, MaxShards)
	case i < 0 || i >= n:
		return Shard{}, fmt.Errorf("shard %q: shards count from 0, so the first is 0/%d and the last %d/%[2]d", text, n, n-1)
	}
	return Shard{i, n}, nil
}

// String is "I/N", or empty for the whole plan.
func (s Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// run is the place in the plan of the shard's k-th run. Runs are dealt like
// cards, but each round starts one shard later: otherwise, with two methods
// and two shards, one shard would get all of the slower method.
func (s Shard) run(k int) int {
	n := max(s.Count, 1)
	return k*n + (s.Index+n-k%n)%n
}

// owner is the inverse of run: the shard, of count, that has the plan's i-th
// run as its run i/count.
func owner(i, count int) int { return (i + i/count) % count }

// len is the shard's share of a plan of so many runs.
func (s Shard) len(runs int) int {
	rounds := runs / max(s.Count, 1)
	if s.run(rounds) < runs {
		return rounds + 1
	}
	return rounds
}

func (s Shard) dir(experiment string) string {
	if s.Count == 0 {
		return experiment
	}
	return filepath.Join(experiment, shardsDir, fmt.Sprintf("%d-of-%d", s.Index, s.Count))
}

// findShards lists the shards that have a folder, finished or not.
func findShards(experiment string) []Shard {
	var shards []Shard
	entries, _ := os.ReadDir(filepath.Join(experiment, shardsDir)) // usually absent
	for _, entry := range entries {
		s, err := ParseShard(strings.Replace(entry.Name(), "-of-", "/", 1))
		if err == nil && filepath.Base(s.dir(experiment)) == entry.Name() {
			shards = append(shards, s)
		}
	}
	return shards
}

// forcedFile marks a folder whose runs are all being made again. Until the new
// result is in place, nothing stored before counts, however often work is interrupted.
const forcedFile = ".forced"

func forced(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, forcedFile))
	return err == nil
}

func markForced(dir string) error { return os.WriteFile(filepath.Join(dir, forcedFile), nil, 0o666) }

// unfinished reports whether a campaign began in dir and has not ended.
func unfinished(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, journalFile))
	return err == nil
}
