package campaign

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/walraslab/walraslab/harness"
	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

func (p project) merge(count int) error {
	merger, err := NewMerger(p.path("out"), count, false)
	if err == nil {
		_, err = merger.Merge(p.t.Context())
	}
	return err
}

func (p project) refusesMerge(want string) {
	p.t.Helper()
	if err := p.merge(0); err == nil || !strings.Contains(err.Error(), want) {
		p.t.Fatalf("merge returned %v, want %q", err, want)
	}
}

func TestThreeMergedShardsGiveTheSameRows(t *testing.T) {
	p := newProject(t)
	p.refusesMerge("holds no shards")
	p.run(8, shard(1, 3), workers(4))
	p.refusesMerge("(2 of 3): 0/3, 2/3")
	p.run(8, shard(0, 3))
	p.interrupt(4, shard(2, 3))
	p.refusesMerge("(1 of 3): 2/3")
	if pending, _ := p.campaign().Pending(t.Context(), 3); !slices.Equal(pending, []int{2}) {
		t.Errorf("pending %v", pending)
	}
	p.run(5, shard(2, 3))
	must(t, p.merge(0))
	p.expect(p.direct())

	// Another split, and the whole, find everything made.
	p.run(0, shard(0, 2))
	p.refusesMerge("different splits")
	must(t, p.merge(3))
	p.run(0)

	must(t, p.campaign().Reserve([]int{1}, 3))
	if err := p.merge(3); err == nil {
		t.Error("a shard that waits to be run again was merged")
	}
}

func TestWholeRunFinishesWhatShardsBegan(t *testing.T) {
	p := newProject(t)
	p.run(8, shard(0, 3))
	p.interrupt(2, shard(1, 3))
	p.run(sweepRuns - 10)
	p.expect(p.direct())
}

func TestMoreShardsThanRuns(t *testing.T) {
	p := newProject(t)
	p.write("sweep.toml", "[[case]]\neconomy = \"home.toml\"\n[[method]]\nname = \"exact\"\n")
	p.run(1, shard(0, 2))
	p.run(0, shard(1, 2))
	must(t, p.merge(0))
	p.expect(p.direct())
}

func TestUnlikeShardsAreRefused(t *testing.T) {
	p := newProject(t)
	p.run(13, shard(0, 2))
	p.run(12, shard(1, 2), secondBuild)
	p.refusesMerge("different builds")
	p.run(13, shard(0, 2), secondBuild)

	p.edit("sweep.toml", "seed = [1, 2]", "seed = 1")
	p.run(sweepRuns - 5)
	p.refusesMerge("a later result")
	_, err := NewMerger(p.path("out"), 0, true)
	must(t, err)
	p.run(0, shard(0, 2))
	p.refusesMerge("different definitions")
	// The other shard's runs are all stored, so it needs no job.
	if pending, err := p.campaign().Pending(t.Context(), 2); pending != nil || err != nil {
		t.Errorf("pending %v, %v", pending, err)
	}
	must(t, p.merge(0))
}

func TestShardsDivideThePlanEvenly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		runs, count := rapid.IntRange(0, 200).Draw(t, "runs"), rapid.IntRange(1, 30).Draw(t, "shards")
		seen := map[int]bool{}
		for index := range count {
			s := Shard{index, count}
			if extra := s.len(runs) - runs/count; extra != 0 && extra != 1 {
				t.Fatalf("shard %v has %d runs", s, s.len(runs))
			}
			for k := range s.len(runs) {
				i := s.run(k)
				if seen[i] || i >= runs || owner(i, count) != index || i/count != k {
					t.Fatalf("run %d of shard %v is run %d of the plan", k, s, i)
				}
				seen[i] = true
			}
		}
		if len(seen) != runs {
			t.Fatalf("the shards hold %d runs", len(seen))
		}
	})
}

func TestQueueOrdersRowsInBoundedMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order := []int{0, 1, 2, 3, 4, 5, 6, 7}
		row := func(k int) (*harness.Row, error) { return &harness.Row{Markets: k}, nil }
		var written []int
		const room = 2
		q := &queue{waiting: map[int]*harness.Row{}, room: room * weight(new(harness.Row)), recall: row,
			write: func(r *harness.Row) error { written = append(written, r.Markets); return nil }}
		for _, k := range rapid.Permutation(order).Draw(t, "order") {
			r, _ := row(k)
			q.put(k, r)
			held := 0
			for _, r := range q.waiting {
				if r != nil {
					held++
				}
			}
			if held > room {
				t.Fatalf("%d rows wait in memory", held)
			}
		}
		if !slices.Equal(written, order) {
			t.Fatalf("written in the order %v", written)
		}
	})
}

// A field that is added to Row and not to the codec fails here.
func TestJournalRecordsEveryField(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Make[harness.Row]().Draw(t, "row")
		got := decodeRow(appendRow(nil, &want))
		for field, value := range reflect.ValueOf(&want).Elem().Fields() {
			if field.Type.Kind() == reflect.Slice && value.Len() == 0 {
				value.SetZero()
			}
		}
		if !reflect.DeepEqual(*got, want) {
			t.Fatalf("decoded as %+v", got)
		}
	})
}
