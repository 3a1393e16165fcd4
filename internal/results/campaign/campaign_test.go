package campaign

import (
	"fmt"
	"os"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/solvers"
)

func TestWorkersDoNotChangeTheRows(t *testing.T) {
	for _, n := range []int{1, 2, 64} {
		p := newProject(t)
		outcome := p.run(sweepRuns, workers(n))
		p.expect(p.direct())
		want := map[solvers.Status]int{solvers.Solved: 5, solvers.Approximate: 10, solvers.StepLimit: 5, solvers.Skipped: 5}
		if !reflect.DeepEqual(outcome.Statuses, want) {
			t.Errorf("statuses %v, want %v", outcome.Statuses, want)
		}
	}
}

func TestOnlyWhatChangedIsMadeAgain(t *testing.T) {
	p := newProject(t)
	p.run(sweepRuns)
	first := p.stored()
	p.run(0)
	must(t, os.Remove(p.path("out/bench.txt"))) // which is written again, with the tables
	if outcome := p.run(0); outcome.Statuses[solvers.StepLimit] != 5 || !reflect.DeepEqual(p.stored(), first) {
		t.Errorf("reuse changed the rows, their times or the count of failures: %v", outcome.Statuses)
	}
	_, err := os.Stat(p.path("out/bench.txt"))
	must(t, err)
	for _, edit := range []struct {
		file, old, new string
		made           int
	}{
		{"sweep.toml", "[[case]]", "# a comment\n[[case]]", 0},
		{"home.toml", "[[consumer]]", "# a comment\n[[consumer]]", 0},
		{"sweep.toml", "[20, 40]", "[40, 20]", 0},
		{"sweep.toml", "[40, 20]", "[30, 20]", 5},
		{"home.toml", "wine = 5", "wine = 6", homeRuns},
		{"sweep.toml", "seed = [1, 2]", "seed = 2", 0},
		{"sweep.toml", `name = "sweep"`, `name = "renamed"`, 0},
		{"sweep.toml", `name = "renamed"`, "repeats = 2", sweepRuns - 5},
	} {
		p.edit(edit.file, edit.old, edit.new)
		p.run(edit.made, workers(3))
		p.expect(p.direct())
	}
	p.run(sweepRuns-5, force)
	p.run(sweepRuns-5, secondBuild)
}

func TestInterruptionKeepsTheLastResultAndTheFinishedRuns(t *testing.T) {
	p := newProject(t)
	p.run(sweepRuns)
	old := p.direct()
	p.edit("home.toml", "wine = 5", "wine = 6")
	p.interrupt(4)
	p.interrupt(3)
	p.expect(old)
	p.run(homeRuns - 7)
	p.expect(p.direct())

	p.interrupt(4, force)
	p.run(sweepRuns, secondBuild)
}

func TestTornJournalLosesOnlyItsTail(t *testing.T) {
	for name, tear := range map[string]func([]byte) []byte{
		"cut":     func(data []byte) []byte { return data[:len(data)-3] },
		"garbled": func(data []byte) []byte { data[len(data)-3] ^= 1; return data },
		"zeroed":  func(data []byte) []byte { return append(data[:len(data)-30], make([]byte, 4096)...) },
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t)
			p.interrupt(6)
			data, err := os.ReadFile(p.path("out/" + journalFile))
			must(t, err)
			p.write("out/"+journalFile, string(tear(data)))
			p.interrupt(2) // these must be found behind the mended tail
			p.run(sweepRuns - 5 - 2)
			p.expect(p.direct())
		})
	}
}

func TestTimeoutIsTriedAgain(t *testing.T) {
	p := newProject(t)
	p.write("sweep.toml", "timeout = \"2ms\"\n[[case]]\neconomy = \"table-1\"\n[[method]]\nsolver = \"scarf\"\ngrid = 10000000\n")
	for range 2 {
		if outcome := p.run(1); outcome.Statuses[solvers.Timeout] != 1 {
			t.Fatalf("statuses %v", outcome.Statuses)
		}
	}
}

func TestDamagedResultIsMadeAgain(t *testing.T) {
	p := newProject(t)
	p.run(sweepRuns)
	must(t, os.Truncate(p.path("out/values.parquet"), 500))
	if outcome := p.run(sweepRuns); len(outcome.Warnings) != 2 || !strings.Contains(outcome.Warnings[0], "damaged") || !strings.Contains(outcome.Warnings[1], "is kept in") {
		t.Errorf("warnings %q", outcome.Warnings)
	}
	p.expect(p.direct())
}

func TestSecondWriterIsRefused(t *testing.T) {
	p := newProject(t)
	first, second := p.campaign(), p.campaign(force)
	var err error
	first.Progress = func(done, _ int) {
		if done == 3 {
			_, err = second.Run(t.Context())
		}
	}
	_, errFirst := first.Run(t.Context())
	must(t, errFirst)
	if err == nil || !strings.Contains(err.Error(), "another process") {
		t.Errorf("the second writer got %v", err)
	}
	p.expect(p.direct())
}

func TestFolderAloneRunsAgain(t *testing.T) {
	p := newProject(t)
	p.run(sweepRuns)
	want := p.direct()
	must(t, os.Remove(p.path("home.toml")))
	plan, err := harness.Load(p.path("out/" + harness.SnapshotFile))
	must(t, err)
	_, err = (&Campaign{Plan: plan, Dir: p.path("out"), Force: true}).Run(t.Context())
	must(t, err)
	p.expect(want)
}

func TestUsersFilesSurvive(t *testing.T) {
	p := newProject(t)
	p.write("out/experiment.toml", sweep)
	if err := p.campaign().Check(); err == nil || !strings.Contains(err.Error(), "would replace it") {
		t.Errorf("a definition in the result's place: %v", err)
	}
	must(t, os.Remove(p.path("out/experiment.toml")))

	mine := []string{"out/notes.txt", "out/runs.csv", "out/economies/mine.toml"}
	for _, name := range mine {
		p.write(name, "mine")
	}
	p.run(sweepRuns)
	p.edit("sweep.toml", "name = \"home\"\neconomy = \"home.toml\"\nset = { \"consumer.ann.endowment.corn\" = [1, 2, 3] }\n[[case]]\n", "")
	if outcome := p.run(0); len(outcome.Warnings) != 2 || !strings.Contains(outcome.Warnings[1], "runs.csv") {
		t.Errorf("warnings %q say nothing of the stale export", outcome.Warnings)
	}
	for _, name := range mine {
		if text, _ := os.ReadFile(p.path(name)); string(text) != "mine" {
			t.Errorf("%s is now %q", name, text)
		}
	}
	if left, _ := os.ReadDir(p.path("out/economies")); len(left) != 1 {
		t.Errorf("the economy that left the definition is still in %v", left)
	}
}

func TestRepeatsAreMadeOneAtATimeAndListedInBenchText(t *testing.T) {
	p := newProject(t)
	p.write("sweep.toml", `repeats = 3
[[case]]
name = "a b/c=d"
economy = "home.toml"
[[method]]
name = "exact"
tolerance = [1e-8, 1e-10]
[[method]]
solver = "scarf"
max_steps = 2
`)
	c := p.campaign(workers(8))
	var busy atomic.Int64
	c.Progress = func(int, int) {
		if busy.Add(1) > 1 {
			t.Error("two workers are running")
		}
		time.Sleep(10 * time.Millisecond)
		busy.Add(-1)
	}
	_, err := c.Run(t.Context())
	must(t, err)

	var got, want []string
	for i, tolerance := range []string{"1e-08", "1e-10"} {
		for _, elapsed := range p.stored()[i].Times {
			want = append(want, fmt.Sprintf("Run [/case=a%%20b%%2Fc%%3Dd /method=exact /tolerance=%s -1] %.9f", tolerance, elapsed.Seconds()))
		}
	}
	for files := (benchfmt.Files{Paths: []string{p.path("out/bench.txt")}}); files.Scan(); {
		result := files.Result().(*benchfmt.Result)
		base, parts := result.Name.Parts()
		seconds, _ := result.Value("sec/op")
		got = append(got, fmt.Sprintf("%s %s %.9f", base, parts, seconds))
	}
	if len(want) != 6 || !reflect.DeepEqual(got, want) {
		t.Errorf("bench.txt holds\n%q, want\n%q", got, want)
	}
}
