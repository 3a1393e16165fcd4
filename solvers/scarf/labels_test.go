package scarf

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/walraslab/walraslab/economy"
	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/experiments"
	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/simplicial"
	"github.com/walraslab/walraslab/solvers/internal/vec"
	"github.com/walraslab/walraslab/solvers/internal/walk"
)

// gridSystems have every kind of agent, and sizes either side of the kernels' widths.
func gridSystems(t *testing.T) map[string]*market.System {
	systems := make(map[string]*market.System)
	for _, name := range []string{"table-1", "table-2b", "scarf-hansen-14", "scarf-1960", "shoven-whalley", "mwg-15b6-three"} {
		data, _ := experiments.Economy(name)
		e, err := economy.Parse(name, data)
		if err != nil {
			t.Fatal(err)
		}
		systems[name] = market.New(e)
	}
	// The allocation model's two closures, with more sales than some can pay for.
	region := systems["table-2b"]
	sales := linear.Vector{Index: []int{0, 3}, Value: []float64{6, 9}}
	sums := linear.NewAccumulator(region.Size())
	funded, unfunded := region.WithConsumers(slices.Clone(region.Consumers), sums), region.WithConsumers(slices.Clone(region.Consumers), sums)
	funded.Consumers[0].Debts, unfunded.Outside = sales, make([]float64, len(region.Markets))
	sales.AddTo(unfunded.Outside, 1)
	systems["funded"], systems["unfunded"] = funded, unfunded
	for _, family := range []generate.Family{generate.Exchange, generate.Complements, generate.Activity, generate.Regional, generate.Units, generate.Trading} {
		for _, size := range []int{8, 21, 67} {
			e, err := generate.New(family, size, 1)
			if err != nil {
				t.Fatal(err)
			}
			systems[fmt.Sprint(family, size)] = market.New(e)
		}
	}
	return systems
}

// traceLabels returns a walk's first labels, each followed by its source.
func traceLabels(t *testing.T, s *market.System, size int, each func(*walk.Step)) (labels []float64) {
	problem := gridProblem(simplicial.New(s), size)
	problem.Trace = func(step *walk.Step) {
		labels = append(append(labels, step.Label...), float64(step.Source))
		each(step)
	}
	plan := walk.Plan{Size: size, Limits: make([]float64, len(s.Markets)), Strategy: walk.Refine, Box: 2, Corner: walk.Nearest, MaxSteps: 3000}
	if out := plan.Search(t.Context(), problem); out.End != walk.Found && out.End != walk.StepLimit {
		t.Fatalf("the walk's end is %d", out.End)
	}
	return labels
}

func TestTablesLabelAsThePointDoes(t *testing.T) {
	const size = 1_000_000
	for name, s := range gridSystems(t) {
		if !fitsTables(s, size) {
			t.Errorf("%s does not fit the tables", name)
		}
		plain := newPointLabels(simplicial.New(s))
		traceLabels(t, s, size, func(step *walk.Step) {
			if step.Source < 0 {
				return
			}
			plain.Start(step.Set, step.Size)
			source, want := plain.Label(step.Vertex)
			near := func(x, y float64) bool { return math.Abs(x-y) <= 1e-11*math.Abs(y) }
			if source != step.Source || !slices.EqualFunc(step.Label, want[:len(step.Label)], near) {
				t.Fatalf("%s at %v: label %d %v, want %d %v", name, plain.prices, step.Source, step.Label, source, want)
			}
		})
	}
}

// The labels are the same to the last bit among kernels that fuse multiplication
// and addition. Portable Go does not where the build may not assume it.
func TestEveryProcessorTakesTheSameWalk(t *testing.T) {
	defer func(was vec.Level) { vec.CPU = was }(vec.CPU)
	nearOne := []float64{1 + 0x1p-30, 1 - 0x1p-30} // not constants, whose product would be exact
	portableFuses := vec.MulAdd(nearOne[0], nearOne[1], -1) != 0
	for name, s := range gridSystems(t) {
		var last []float64
		for k, level := range vec.Levels() {
			vec.CPU = level
			labels := traceLabels(t, s, 1_000_000, func(*walk.Step) {})
			same := func(x, y float64) bool {
				return x == y || k == 1 && !portableFuses && math.Abs(x-y) <= 1e-13*math.Abs(y)
			}
			if k > 0 && !slices.EqualFunc(labels, last, same) {
				t.Errorf("%s: the labels with %v differ from those with %v", name, level, vec.Levels()[k-1])
			}
			last = labels
		}
	}
}
