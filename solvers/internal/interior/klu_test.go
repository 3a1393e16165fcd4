package interior

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
	"github.com/walraslab/walraslab/solvers/internal/sparse"
)

// BenchmarkStepAgainstKLU sets the median time of a whole Newton step, evaluations
// included, against KLU's median time to factor the matrices of a few of those steps.
func BenchmarkStepAgainstKLU(b *testing.B) {
	klu := filepath.Join(b.TempDir(), "klu")
	if out, err := exec.Command("gcc", "-O2", "testdata/klu.c", "-o", klu, "-lklu").CombinedOutput(); err != nil {
		b.Skipf("this needs gcc and SuiteSparse: %v\n%s", err, out)
	}
	for _, family := range []generate.Family{generate.Growth, generate.Generations, generate.Regions} {
		for _, size := range []int{4000, 40_000} {
			b.Run(fmt.Sprintf("family=%s/markets=%d", family, size), func(b *testing.B) {
				e, err := generate.New(family, size, 1)
				if err != nil {
					b.Fatal(err)
				}
				var ours, theirs []float64
				for b.Loop() {
					steps, matrices := timeSteps(b, market.New(e))
					ours = append(ours, steps...)
					for _, matrix := range matrices {
						theirs = append(theirs, timeKLU(b, klu, matrix))
					}
				}
				slices.Sort(ours)
				slices.Sort(theirs)
				step, factor := ours[len(ours)/2], theirs[len(theirs)/2]
				b.ReportMetric(1e3*step, "step-ms")
				b.ReportMetric(1e3*factor, "klu-ms")
				b.ReportMetric(step/factor, "ratio")
			})
		}
	}
}

// timeSteps solves a system, and returns each step's seconds and the matrices of steps 1, 2, 4, 8 and so on.
func timeSteps(b *testing.B, s *market.System) (seconds []float64, matrices [][]byte) {
	var m *Method
	var began time.Time
	trace := func(step search.Step) {
		if last := step.Number - 1; last > 0 {
			seconds = append(seconds, time.Since(began).Seconds())
			if last&(last-1) == 0 {
				matrices = append(matrices, listEntries(m.linear.SparseMatrix()))
			}
		}
		began = time.Now()
	}
	m = New(search.Problem{System: s, Tolerance: 1e-10, Trace: trace}, math.MaxInt64)
	defer m.Release()
	if !m.Solve(b.Context()) {
		b.Fatal("it is not solved")
	}
	return seconds, matrices
}

// listEntries writes a matrix as klu.c reads it.
func listEntries(m *sparse.Matrix) []byte {
	var entries []byte
	count := 0
	m.Visit(func(row, column int, value float64) {
		entries, count = fmt.Appendln(entries, row, column, value), count+1
	})
	return append(fmt.Appendln(nil, m.Size(), count), entries...)
}

// timeKLU returns KLU's seconds, or infinity if its pivots cause so much fill that it passes the limit.
func timeKLU(b *testing.B, klu string, matrix []byte) (seconds float64) {
	const limit = 10 * time.Second
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	command := exec.CommandContext(ctx, klu)
	command.Stdin = bytes.NewReader(matrix)
	out, err := command.Output()
	if ctx.Err() != nil {
		return math.Inf(1)
	}
	if err == nil {
		_, err = fmt.Sscan(string(out), &seconds)
	}
	if err != nil {
		b.Fatal(err)
	}
	return seconds
}
