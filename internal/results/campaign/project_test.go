package campaign

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/walraslab/walraslab/harness"
	"github.com/walraslab/walraslab/internal/results/store"
)

// The sweep has runs that are solved, approximate, cut off and skipped.
const (
	sweep = `name = "sweep"
[[case]]
name = "home"
economy = "home.toml"
set = { "consumer.ann.endowment.corn" = [1, 2, 3] }
[[case]]
family = "exchange"
size = 4
seed = [1, 2]
[[method]]
name = "exact"
[[method]]
name = "scarf"
solver = "scarf"
grid = [20, 40]
[[method]]
name = "cut off"
solver = "scarf"
max_steps = 2
[[method]]
name = "allocation"
model = "allocation"
`
	sweepRuns, homeRuns = 25, 15

	home = `goods = ["corn", "wine"]
[[consumer]]
name = "ann"
type = "cobb-douglas"
weights = { corn = 0.3, wine = 0.7 }
endowment = { corn = 1 }
[[consumer]]
name = "bob"
type = "cobb-douglas"
weights = { corn = 0.6, wine = 0.4 }
endowment = { wine = 5 }
`
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A project is a user's folder: sweep.toml, home.toml and the result in out.
type project struct {
	t   *testing.T
	dir string
}

func newProject(t *testing.T) project {
	p := project{t, t.TempDir()}
	p.write("sweep.toml", sweep)
	p.write("home.toml", home)
	return p
}

func (p project) path(name string) string { return filepath.Join(p.dir, name) }

func (p project) write(name, text string) {
	must(p.t, os.MkdirAll(filepath.Dir(p.path(name)), 0o777))
	must(p.t, os.WriteFile(p.path(name), []byte(text), 0o666))
}

func (p project) edit(name, old, new string) {
	p.t.Helper()
	text, err := os.ReadFile(p.path(name))
	if err != nil || !strings.Contains(string(text), old) {
		p.t.Fatalf("%s has no %q (%v)", name, old, err)
	}
	p.write(name, strings.Replace(string(text), old, new, 1))
}

func (p project) campaign(options ...func(*Campaign)) *Campaign {
	p.t.Helper()
	plan, err := harness.Load(p.path("sweep.toml"))
	must(p.t, err)
	c := &Campaign{Plan: plan, Dir: p.path("out"), Workers: 1, Provenance: store.Provenance{Build: "first", Time: time.Now()}}
	for _, option := range options {
		option(c)
	}
	return c
}

func workers(n int) func(*Campaign)  { return func(c *Campaign) { c.Workers = n } }
func shard(i, n int) func(*Campaign) { return func(c *Campaign) { c.Shard = Shard{i, n} } }
func secondBuild(c *Campaign)        { c.Provenance.Build = "second" }
func force(c *Campaign)              { c.Force = true }

// run runs the campaign, and checks how many runs it really had to make.
func (p project) run(want int, options ...func(*Campaign)) *Outcome {
	p.t.Helper()
	c := p.campaign(options...)
	reusable, err := c.Reusable(p.t.Context())
	must(p.t, err)
	var calls atomic.Int64
	c.Progress = func(done, _ int) { calls.Add(int64(min(done, 1))) }
	outcome, err := c.Run(p.t.Context())
	must(p.t, err)
	if made := int(calls.Load()); made != want || outcome.Reused != c.Len()-want || reusable != outcome.Reused {
		p.t.Fatalf("made %d runs, reused %d and foresaw reusing %d; want %d made of %d", made, outcome.Reused, reusable, want, c.Len())
	}
	return outcome
}

// interrupt cancels a campaign when it has made n runs.
func (p project) interrupt(n int, options ...func(*Campaign)) {
	p.t.Helper()
	ctx, cancel := context.WithCancel(p.t.Context())
	defer cancel()
	c := p.campaign(options...)
	c.Progress = func(done, _ int) {
		if done == n {
			cancel()
		}
	}
	if _, err := c.Run(ctx); !errors.Is(err, context.Canceled) {
		p.t.Fatalf("the interrupted campaign returned %v", err)
	}
}

func (p project) stored() (rows []harness.Row) {
	p.t.Helper()
	result, err := store.Open(p.path("out"))
	must(p.t, err)
	defer result.Close()
	for row, err := range result.Rows() {
		must(p.t, err)
		rows = append(rows, row)
	}
	return rows
}

// direct makes the project's runs with no journal, store or workers.
func (p project) direct() (rows []harness.Row) {
	plan := p.campaign().Plan
	for i := range plan.Len() {
		row, err := plan.Run(i).Execute(p.t.Context())
		must(p.t, err)
		rows = append(rows, row)
	}
	return rows
}

// expect checks the stored rows in everything but the length of their times.
func (p project) expect(want []harness.Row) {
	p.t.Helper()
	got := p.stored()
	if len(got) != len(want) {
		p.t.Fatalf("%d rows, want %d", len(got), len(want))
	}
	for i := range got {
		clear(got[i].Times)
		clear(want[i].Times)
		if a, b := fmt.Sprintf("%+v", got[i]), fmt.Sprintf("%+v", want[i]); a != b {
			p.t.Fatalf("row %d is\n%s, want\n%s", i, a, b)
		}
	}
}
