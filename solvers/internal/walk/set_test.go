package walk

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/walraslab/walraslab/internal/testkit/seeded"
)

func TestReplaceFollowsLemma5(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		top := rapid.SliceOfN(rapid.IntRange(-5, 5), 2, 70).Draw(t, "top")
		n := len(top)
		want := make([][]int, n)
		for j := range want {
			want[j] = slices.Clone(top)
			want[j][j]--
		}
		s := NewSet(top)
		for _, j := range rapid.SliceOfN(rapid.IntRange(0, n-1), 1, 40).Draw(t, "vertices") {
			for i := range n {
				want[j][i] = want[(j+n-1)%n][i] + want[(j+1)%n][i] - want[j][i]
			}
			s.Replace(j)
		}
		for j := range n {
			if got := s.Vertex(make([]int, n), j); !slices.Equal(got, want[j]) {
				t.Fatalf("vertex %d is %v, want %v", j, got, want[j])
			}
		}
	})
}
