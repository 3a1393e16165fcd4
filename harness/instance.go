package harness

import (
	"context"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/internal/options"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/equilibria"
	"github.com/walraslab/walraslab/solvers/policy"
)

// gradingTime is the least time allowed for the solves that grade a run, so
// that a tight timeout on the methods does not cost their error columns.
const gradingTime = 10 * time.Minute

// An instance is one economy of a case, with what all its runs share.
type instance struct {
	caseDef *caseDef
	values  []Setting
	closed  bool

	build     sync.Once
	economy   *economy.Economy
	err       error
	reference *equilibria.Reference

	solving sync.Mutex
	noTrade *solvers.Result
	warning string
	before  *policy.Benchmark
}

// instances keeps the ones in use, the most recent last.
type instances struct {
	sync.Mutex
	recent []*instance
}

// instance returns the run's economy, or that economy without trade.
func (r Run) instance(closed bool) *instance {
	values := r.values
	if closed { // which a sweep over the world leaves the same
		values = slices.DeleteFunc(slices.Clone(values), func(s Setting) bool {
			return strings.HasPrefix(strings.TrimPrefix(s.Name, scalePrefix), "world.")
		})
	}
	in := r.plan.instances.find(r.caseDef, values, closed)
	in.build.Do(func() {
		if in.economy, in.err = in.caseDef.original(values); in.err == nil {
			in.economy, in.err = in.caseDef.vary(in.economy, values)
		}
		if in.err == nil {
			if closed {
				in.economy = options.Closed(in.economy)
			}
			in.reference = equilibria.NewReference(in.economy)
		}
	})
	return in
}

func (s *instances) find(c *caseDef, values []Setting, closed bool) *instance {
	s.Lock()
	defer s.Unlock()
	var in *instance
	same := func(in *instance) bool {
		return in.caseDef == c && in.closed == closed && slices.Equal(in.values, values)
	}
	if i := slices.IndexFunc(s.recent, same); i >= 0 {
		in = s.recent[i]
		s.recent = slices.Delete(s.recent, i, i+1)
	} else {
		in = &instance{caseDef: c, values: values, closed: closed}
	}
	if s.recent = append(s.recent, in); len(s.recent) > 4*runtime.NumCPU() {
		s.recent = slices.Delete(s.recent, 0, 1)
	}
	return in
}

func (in *instance) distance(ctx context.Context, result *solvers.Result, limit time.Duration) equilibria.Distance {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	return in.reference.Distance(ctx, result)
}

// baseline solves a closed instance, once. It is nil if the context has ended.
func (in *instance) baseline(ctx context.Context, limit time.Duration) (*solvers.Result, string) {
	in.solving.Lock()
	defer in.solving.Unlock()
	if in.noTrade == nil {
		in.noTrade, in.warning, _ = options.NoTrade(ctx, in.economy, limit)
	}
	return in.noTrade, in.warning
}

// benchmark returns the economy before its policy, or nil if it has no benchmark or the context has ended.
func (in *instance) benchmark(ctx context.Context, limit time.Duration) *policy.Benchmark {
	in.solving.Lock()
	defer in.solving.Unlock()
	if in.before == nil && policy.HasBenchmark(in.economy) {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		in.before, _ = policy.NewBenchmark(ctx, in.economy)
	}
	return in.before
}
